#include "vcgen/goals/goals.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "vcgen/goals/induction.h"

namespace whyrel::vcgen {

using Mode = ir::Assert::Mode;
using smt::Store;

Goal Goals::describe(const ir::Obligation& obligation, const Conjunct& conjunct) {
  Goal goal{obligation, conjunct.range};
  goal.events = out_.trace.events.size();
  goal.obligation.hints.clear();
  std::vector<Related>& related = goal.obligation.related;
  related.insert(related.end(), conjunct.unfolded.begin(), conjunct.unfolded.end());
  if (const auto* agreement = std::get_if<ir::AgreeOn>(&conjunct.expr->form)) {
    goal.obligation.message +=
        fmt::format(", for the field `{}`", encoder_.program.layout.fields[agreement->field].name);
  }
  if (obligation.hints.empty()) return goal;
  // The hints about what the conjunct reads. A `let` around it may have done the reading, so look at its terms.
  std::set<smt::Function> mentioned;
  Terms parts = conjunct.claim.premises;
  parts.push_back(conjunct.claim.conclusion);
  for (const Term part : parts) {
    for_each_subterm(encoder_.store, part, [&](Term term) {
      if (encoder_.store[term].kind == smt::Kind::Apply) mentioned.insert(encoder_.store[term].function);
      return true;
    });
  }
  const std::set<ir::Variable> reads = encoder_.reads.of(conjunct.expr);
  for (const ir::Hint& hint : obligation.hints) {
    const Version version = conjunct.scope.state.find(hint.variable);
    if (reads.contains(hint.variable) || (version && mentioned.contains(encoder_.heap.symbol_of(version)))) {
      related.push_back(hint.remark);
    }
  }
  return goal;
}

// The definitions that the claims need stay in the context. The lemmas about this state serve only these claims.
void Goals::with_facts(const State& state, const Terms& claims, const std::function<void()>& body) {
  Hypotheses& hypotheses = encoder_.hypotheses;
  if (std::ranges::all_of(claims, [](Term claim) { return claim == Store::kTrue; })) {
    body();
    return;
  }
  for (const Term claim : claims) hypotheses.query(claim);
  const Terms facts = facts_.in(state);
  hypotheses.tentatively([&] {
    for (const Term fact : facts) hypotheses.assume(fact);
    body();
  });
}

// Any one of `ways` shows the goal. The first is the goal itself.
void Goals::add(Goal goal, const Terms& ways, std::optional<std::uint32_t> group) {
  Hypotheses& hypotheses = encoder_.hypotheses;
  if (ways.front() != Store::kTrue) {
    const bool is_proof = goal.obligation.role == ir::Role::Proof;
    const bool needs_answer = is_proof || goal.obligation.role == ir::Role::Proviso;
    smt::Task task{.effort = needs_answer ? smt::Effort::Full : smt::Effort::Quick, .group = group};
    for (const Term way : ways) hypotheses.tentatively([&] { task.alternatives.push_back(hypotheses.query(way)); });
    if (is_proof) {
      Terms reserves = encoder_.functions.refills();
      std::ranges::copy(encoder_.inductives.reserves(), std::back_inserter(reserves));
      hypotheses.tentatively([&] {
        for (const Term reserve : reserves) hypotheses.assume(reserve);
        if (!reserves.empty()) task.alternatives.push_back(hypotheses.query(ways.front()));
      });
    }
    goal.task = out_.problem.tasks.size();
    out_.problem.tasks.push_back(std::move(task));
  }
  out_.goals.push_back(std::move(goal));
}

void Goals::check_conjuncts(const ir::Assert& assertion, const State& state) {
  Hypotheses& hypotheses = encoder_.hypotheses;
  const std::vector<Conjunct> conjuncts = split(encoder_, assertion.formula, Scope::in(state));
  Terms claims;
  for (const Conjunct& conjunct : conjuncts)
    claims.push_back(hypotheses.remainder(conjunct.claim.closed(encoder_.store)));
  with_facts(state, claims, [&] {
    ++groups_;
    for (std::size_t i = 0; i < conjuncts.size(); ++i) {
      Terms ways{claims[i]};
      if (assertion.mode == Mode::Induction && claims[i] != Store::kTrue) {
        // Each way is a whole induction, so conjuncts that are proved by different ones never rely on each other.
        std::ranges::copy(induction_schemes(encoder_, claims[i]), std::back_inserter(ways));
        if (conjuncts.size() > 1) {
          const Term whole = encoder_.term(assertion.formula, Scope::in(state));
          std::ranges::copy(induction_schemes(encoder_, whole), std::back_inserter(ways));
        }
      }
      const auto group = assertion.mode == Mode::Grouped ? std::optional(groups_) : std::nullopt;
      add(describe(assertion.obligation, conjuncts[i]), ways, group);
    }
  });
}

void Goals::check(const ir::Assert& assertion, const State& state) {
  const ir::Role role = assertion.obligation.role;
  if (role != ir::Role::Vacuity && role != ir::Role::Unreachable) {
    check_conjuncts(assertion, state);
    return;
  }
  const Scope scope = Scope::in(state);
  const Term claim =
      assertion.mode == Mode::DeadPremises
          ? encoder_.store.negation(some_premises_hold(encoder_, split(encoder_, assertion.formula, scope)))
          : encoder_.term(assertion.formula, scope);
  if (assertion.mode == Mode::DeadPremises && claim == Store::kFalse) return;
  encoder_.hypotheses.tentatively([&] {
    if (role == ir::Role::Vacuity && claim == Store::kFalse) encoder_.hypotheses.seed_instances();
    add({assertion.obligation, assertion.formula->range}, {claim}, std::nullopt);
  });
}

}  // namespace whyrel::vcgen
