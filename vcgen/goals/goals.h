// Turns assertions into goals and tasks.
#pragma once

#include "vcgen/conditions.h"
#include "vcgen/goals/facts.h"
#include "vcgen/goals/pointwise.h"
#include "vcgen/goals/splitting.h"

namespace whyrel::vcgen {

class Goals {
 public:
  Goals(Encoder& encoder, Facts& facts, const Options& options, Conditions& out)
      : encoder_(encoder), facts_(facts), options_(options), out_(out) {}

  // Adds the goals that the assertion holds in `state`. It assumes nothing.
  void check(const ir::Assert& assertion, const State& state);

 private:
  // For each conjunct of an assertion, its task if it has one.
  using Tasks = std::vector<std::optional<std::size_t>>;

  void check_conjuncts(const ir::Assert& assertion, const State& state);
  Goal describe(const ir::Obligation& obligation, const Conjunct& conjunct);
  std::optional<std::size_t> add(Goal goal, Term claim, std::optional<std::uint32_t> group);
  void add_alternatives(const Terms& extra, const Terms& claims, const Tasks& tasks);
  void add_guided(const Terms& lemmas, Term claim, const State& state, std::size_t task);
  void add_arithmetic(const Terms& lemmas, const Terms& claims, Tasks tasks, ir::GoalKind kind);
  void add_for_lemma(const ir::Assert& assertion, const State& state, const std::vector<Conjunct>& conjuncts,
                     const Terms& lemmas, const Terms& claims, const Tasks& tasks);
  void add_pointwise(const ir::Expr& lemma, const Tasks& tasks, Pointwise::Members members);
  std::vector<TriedInduction> add_cases(const Terms& lemmas, const Conjunct& conjunct);
  void add_inductions(const Terms& lemmas, Term claim, std::optional<Term> whole, std::size_t task);

  Encoder& encoder_;
  Facts& facts_;
  const Options& options_;
  Conditions& out_;
  std::uint32_t groups_ = 0;
};

}  // namespace whyrel::vcgen
