#include "vcgen/goals/goals.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <ranges>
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
  const auto* agreement = std::get_if<ir::AgreeOn>(&conjunct.expr->form);
  if (agreement != nullptr && obligation.role == ir::Role::Proof) {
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

smt::Query Goals::query(const Terms& hypotheses, Term claim) {
  smt::Query built;
  encoder_.hypotheses.tentatively([&] {
    for (const Term hypothesis : hypotheses) encoder_.hypotheses.assume(hypothesis);
    built = encoder_.hypotheses.query(claim);
  });
  return built;
}

// Any one of `ways` shows the goal. The first is the goal itself, which is tried with more and more help.
void Goals::add(Goal goal, const Terms& ways, const Terms& lemmas, std::optional<std::uint32_t> group) {
  smt::Query direct = query({}, ways.front());
  if (direct.claim != Store::kTrue) {
    const bool is_proof = goal.obligation.role == ir::Role::Proof;
    smt::Task task{.effort = is_proof ? smt::Effort::Full : smt::Effort::Quick, .group = group};
    direct.exact = direct.exact && lemmas.empty();
    task.alternatives.push_back(direct);
    if (!lemmas.empty()) task.alternatives.push_back(query(lemmas, ways.front()));
    for (const Term way : ways | std::views::drop(1)) task.alternatives.push_back(query(lemmas, way));
    if (is_proof) {
      Terms help = encoder_.functions.refills();
      std::ranges::copy(encoder_.inductives.reserves(), std::back_inserter(help));
      if (!help.empty()) task.alternatives.push_back(query(help, ways.front()));
    }
    goal.task = out_.problem.tasks.size();
    out_.problem.tasks.push_back(std::move(task));
  }
  out_.goals.push_back(std::move(goal));
}

void Goals::check_conjuncts(const ir::Assert& assertion, const State& state) {
  Hypotheses& hypotheses = encoder_.hypotheses;
  facts_.assume_axioms(state);
  const std::vector<Conjunct> conjuncts = split(encoder_, assertion.formula, Scope::in(state));
  Terms claims;
  for (const Conjunct& conjunct : conjuncts) {
    claims.push_back(hypotheses.remainder(conjunct.claim.closed(encoder_.store)));
    hypotheses.query(claims.back());  // The definitions that it needs stay in the context, for later goals to share.
  }
  const bool is_trivial = std::ranges::all_of(claims, [](Term claim) { return claim == Store::kTrue; });
  const Terms lemmas = is_trivial ? Terms{} : facts_.lemmas(state);
  const auto group = assertion.mode == Mode::Grouped ? std::optional(groups_) : std::nullopt;
  groups_ += group || is_trivial ? 0 : 1;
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
    add(describe(assertion.obligation, conjuncts[i]), ways, lemmas, group);
  }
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
    if (role == ir::Role::Unreachable) facts_.assume_axioms(state);
    if (role == ir::Role::Vacuity && claim == Store::kFalse) encoder_.hypotheses.seed_instances();
    add({assertion.obligation, assertion.formula->range}, {claim}, {}, std::nullopt);
  });
}

}  // namespace whyrel::vcgen
