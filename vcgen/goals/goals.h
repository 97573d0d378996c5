// Turns assertions into goals and tasks.
#pragma once

#include "vcgen/conditions.h"
#include "vcgen/goals/facts.h"
#include "vcgen/goals/splitting.h"

namespace whyrel::vcgen {

class Goals {
 public:
  Goals(Encoder& encoder, Facts& facts, Conditions& out) : encoder_(encoder), facts_(facts), out_(out) {}

  // Adds the goals that the assertion holds in `state`. It assumes nothing.
  void check(const ir::Assert& assertion, const State& state);

 private:
  void check_conjuncts(const ir::Assert& assertion, const State& state);
  Goal describe(const ir::Obligation& obligation, const Conjunct& conjunct);
  std::optional<std::size_t> add(Goal goal, Term claim, std::optional<std::uint32_t> group);
  void add_alternatives(const Terms& extra, const Terms& claims, const std::vector<std::optional<std::size_t>>& tasks);
  void add_guided(const Terms& lemmas, Term claim, const State& state, std::size_t task);
  void add_inductions(const Terms& lemmas, Term claim, std::optional<Term> whole, std::size_t task);

  Encoder& encoder_;
  Facts& facts_;
  Conditions& out_;
  std::uint32_t groups_ = 0;
};

}  // namespace whyrel::vcgen
