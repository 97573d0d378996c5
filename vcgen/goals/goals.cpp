#include "vcgen/goals/goals.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "vcgen/goals/conjectures.h"
#include "vcgen/goals/induction.h"
#include "vcgen/goals/matching.h"
#include "vcgen/goals/residues.h"
#include "vcgen/goals/witnesses.h"
#include "vcgen/logic/products.h"

namespace whyrel::vcgen {

using Mode = ir::Assert::Mode;
using smt::Store;

namespace {

bool has_integers(const Store& store, Term formula) {
  bool found = false;
  for_each_subterm(store, formula, [&](Term term) {
    found = found || store[term].sort == Store::kInt;
    return !found;
  });
  return found;
}

}  // namespace

Goal Goals::describe(const ir::Obligation& obligation, const Conjunct& conjunct) {
  Goal goal = goal_for(encoder_.program, obligation, conjunct);
  goal.events = out_.trace.events.size();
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
      goal.remarks.push_back(hint.remark);
    }
  }
  return goal;
}

// Gives each task that there is one more alternative: its claim under further hypotheses.
void Goals::add_alternatives(const Terms& extra, const Terms& claims, const Tasks& tasks) {
  Hypotheses& hypotheses = encoder_.hypotheses;
  hypotheses.tentatively([&] {
    for (const Term hypothesis : extra) hypotheses.assume(hypothesis);
    for (std::size_t i = 0; i < claims.size(); ++i) {
      if (!tasks[i]) continue;
      hypotheses.tentatively(
          [&] { out_.problem.tasks[*tasks[i]].alternatives.push_back(hypotheses.query(claims[i])); });
    }
  });
}

// The definitions that the claim needs stay in the context, for later goals to share.
std::optional<std::size_t> Goals::add(Goal goal, Term claim, std::optional<std::uint32_t> group) {
  const smt::Query direct = encoder_.hypotheses.query(claim);
  if (direct.claim != Store::kTrue) {
    const smt::Effort effort = goal.obligation.role == ir::Role::Proof ? smt::Effort::Full : smt::Effort::Quick;
    goal.task = out_.problem.tasks.size();
    out_.problem.tasks.push_back({{direct}, effort, group});
  }
  return out_.goals.emplace_back(std::move(goal)).task;
}

// Each scheme is a whole induction, so conjuncts that are proved by different ones never rely on each other.
void Goals::add_inductions(const Terms& lemmas, Term claim, std::optional<Term> whole, std::size_t task) {
  Terms schemes = induction_schemes(encoder_, claim);
  if (whole) std::ranges::copy(induction_schemes(encoder_, *whole), std::back_inserter(schemes));
  if (schemes.empty()) return;
  add_alternatives(lemmas, schemes, Tasks(schemes.size(), task));

  constexpr std::size_t kMostWithGuesses = 2;
  Terms guesses = conjectures(encoder_);
  if (guesses.empty()) return;
  std::ranges::copy(lemmas, std::back_inserter(guesses));
  schemes.resize(std::min(schemes.size(), kMostWithGuesses));
  add_alternatives(guesses, schemes, Tasks(schemes.size(), task));
}

// The lemma reads no state, so it can be encoded anew, with symbols of its own and nothing but the restated facts.
void Goals::add_pointwise(const ir::Expr& lemma, const Tasks& tasks, Pointwise::Members members) {
  Encoder own(out_.problem, encoder_.program, encoder_.procedure, encoder_.functions.withheld());
  Pointwise pointwise(own, stateless_facts(own), members);
  own.functions.restate_equations([&](Term equation) { return pointwise.definition(equation); });
  const Facts facts(own, options_.skip_trusted, [&](Term fact) { return pointwise.fact(fact); });
  own.hypotheses.note_incomplete();
  const std::vector<Conjunct> conjuncts = split(own, lemma, Scope{});
  for (std::size_t i = 0; i < tasks.size(); ++i) {
    if (!tasks[i]) continue;
    const Term claim = pointwise.claim(conjuncts.at(i).claim.closed(own.store));
    own.hypotheses.tentatively(
        [&] { out_.problem.tasks[*tasks[i]].alternatives.push_back(own.hypotheses.query(claim)); });
  }
  if (pointwise.has_skipped_members()) add_pointwise(lemma, tasks, Pointwise::Members::Compared);
}

// A quick task for each case of the likeliest inductions.
std::vector<TriedInduction> Goals::add_cases(const Terms& lemmas, const Conjunct& conjunct) {
  constexpr std::size_t kMostReported = 3;
  Hypotheses& hypotheses = encoder_.hypotheses;
  std::vector<TriedInduction> tried;
  for (const auto& [subject, cases] : induction_cases(encoder_, conjunct)) {
    if (tried.size() == kMostReported || std::ranges::count(tried, subject, &TriedInduction::subject) != 0) continue;
    tried.push_back({subject});
    for (const auto& [name, claim] : cases) {
      if (claim == Store::kTrue) continue;
      const std::size_t task = out_.problem.tasks.size();
      tried.back().cases.push_back({name, task});
      hypotheses.tentatively([&, claim = claim] {
        smt::Query query = hypotheses.query(claim);
        query.exact = false;
        out_.problem.tasks.push_back({{query}, smt::Effort::Quick});
      });
      if (!lemmas.empty()) add_alternatives(lemmas, {claim}, {task});
    }
  }
  return tried;
}

// Element by element, by induction, and with instances of its premises.
void Goals::add_for_lemma(const ir::Assert& assertion, const State& state, const std::vector<Conjunct>& conjuncts,
                          const Terms& lemmas, const Terms& claims, const Tasks& tasks) {
  if (encoder_.reads.of(assertion.formula).empty() && has_extensional_sort(encoder_))
    add_pointwise(assertion.formula, tasks, Pointwise::Members::Opaque);
  const auto whole =
      tasks.size() > 1 ? std::optional(encoder_.term(assertion.formula, Scope::in(state))) : std::nullopt;
  const std::size_t first_goal = out_.goals.size() - tasks.size();
  for (std::size_t i = 0; i < tasks.size(); ++i) {
    if (!tasks[i]) continue;
    add_inductions(lemmas, claims[i], whole, *tasks[i]);
    if (const std::optional<Term> helped = with_instances(encoder_.background, conjuncts[i].claim))
      add_alternatives({}, {*helped}, {tasks[i]});
    if (options_.induction_cases) out_.goals[first_goal + i].inductions = add_cases(lemmas, conjuncts[i]);
  }
}

// With witnesses for its existentials, and by cases.
void Goals::add_guided(const Terms& lemmas, Term claim, const State& state, std::size_t task) {
  Hypotheses& hypotheses = encoder_.hypotheses;
  hypotheses.tentatively([&] {
    if (const std::optional<Term> stronger = with_witnesses(encoder_, claim, state))
      add_alternatives(lemmas, {*stronger}, {task});
  });
  if (const std::optional<Term> cases = by_cases(encoder_.store, claim)) add_alternatives({}, {*cases}, {task});
}

// With more theorems about division. An effect that speaks of no integer has no use for them.
void Goals::add_arithmetic(const Terms& lemmas, const Terms& claims, Tasks tasks, ir::GoalKind kind) {
  Hypotheses& hypotheses = encoder_.hypotheses;
  Store& store = encoder_.store;
  if (hypotheses.nonlinear_terms().empty()) return;
  const Expansion expand = [&](Term term) { return encoder_.functions.expanded(encoder_.background.meaning(term)); };
  const bool is_effect = kind == ir::GoalKind::ReadEffect || kind == ir::GoalKind::WriteEffect;
  for (std::size_t i = 0; i < tasks.size(); ++i) {
    if (tasks[i] && is_effect && !has_integers(store, claims[i])) tasks[i].reset();
    if (!tasks[i]) continue;
    Term claim = claims[i];
    while (store[claim].kind == smt::Kind::Forall) claim = at_any_values(store, claim);
    Terms roots = hypotheses.nonlinear_terms();
    roots.push_back(claim);
    const Terms residues = residue_theorems(store, roots, expand);
    if (!residues.empty()) add_alternatives(residues, {claim}, {tasks[i]});
  }
  if (std::ranges::none_of(tasks, [](const auto& task) { return task.has_value(); })) return;
  Terms theorems = congruence_theorems(store, hypotheses.nonlinear_terms());
  if (theorems.empty()) return;
  std::ranges::copy(lemmas, std::back_inserter(theorems));
  add_alternatives(theorems, claims, tasks);
}

// A conjunct is tried alone, then with more lemmas, with guidance, by induction, with more fuel, and with the rules.
void Goals::check_conjuncts(const ir::Assert& assertion, const State& state) {
  facts_.assume_axioms(state);
  const std::vector<Conjunct> conjuncts = split(encoder_, assertion.formula, Scope::in(state));
  const auto group = assertion.mode == Mode::Grouped ? std::optional(groups_) : std::nullopt;
  Terms claims;
  Tasks tasks;
  for (const Conjunct& conjunct : conjuncts) {
    claims.push_back(encoder_.hypotheses.remainder(conjunct.claim.closed(encoder_.store)));
    tasks.push_back(add(describe(assertion.obligation, conjunct), claims.back(), group));
  }
  if (std::ranges::none_of(tasks, [](const auto& task) { return task.has_value(); })) return;
  groups_ += group ? 0 : 1;

  const Terms lemmas = facts_.lemmas(state);
  if (!lemmas.empty()) add_alternatives(lemmas, claims, tasks);
  for (std::size_t i = 0; i < tasks.size(); ++i) {
    if (!tasks[i]) continue;
    if (!lemmas.empty()) out_.problem.tasks[*tasks[i]].alternatives.front().exact = false;
    if (assertion.obligation.role == ir::Role::Proof) add_guided(lemmas, claims[i], state, *tasks[i]);
  }
  if (assertion.obligation.role == ir::Role::Proof) add_arithmetic(lemmas, claims, tasks, assertion.obligation.kind);
  if (assertion.mode == Mode::Induction) add_for_lemma(assertion, state, conjuncts, lemmas, claims, tasks);
  if (assertion.obligation.role != ir::Role::Proof || group) return;
  Terms reserves = encoder_.functions.refills();
  std::ranges::copy(encoder_.inductives.reserves(), std::back_inserter(reserves));
  if (reserves.empty()) return;
  std::ranges::copy(lemmas, std::back_inserter(reserves));
  add_alternatives(reserves, claims, tasks);
  Terms rules = encoder_.inductives.introductions();
  if (rules.empty()) return;
  std::ranges::copy(lemmas, std::back_inserter(rules));
  add_alternatives(rules, claims, tasks);
}

void Goals::check(const ir::Assert& assertion, const State& state) {
  const ir::Role role = assertion.obligation.role;
  if (is_split(role)) {
    check_conjuncts(assertion, state);
    return;
  }
  const Scope scope = Scope::in(state);
  const Term claim =
      assertion.mode == Mode::DeadPremises
          ? encoder_.store.negation(some_premises_hold(encoder_, split(encoder_, assertion.formula, scope)))
          : encoder_.term(assertion.formula, scope);
  Goal goal{assertion.obligation, assertion.formula->range};
  if (assertion.mode == Mode::DeadPremises && claim == Store::kFalse) {
    out_.goals.emplace_back(std::move(goal)).is_false = true;
    return;
  }
  encoder_.hypotheses.tentatively([&] {
    if (role == ir::Role::Unreachable) facts_.assume_axioms(state);
    if (role != ir::Role::Unreachable && claim == Store::kFalse) encoder_.hypotheses.seed_instances();
    add(std::move(goal), claim, std::nullopt);
  });
}

}  // namespace whyrel::vcgen
