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
  void add(Goal goal, const Terms& ways, const Terms& lemmas, std::optional<std::uint32_t> group);
  smt::Query query(const Terms& hypotheses, Term claim);

  Encoder& encoder_;
  Facts& facts_;
  Conditions& out_;
  std::uint32_t groups_ = 0;
};

}  // namespace whyrel::vcgen
