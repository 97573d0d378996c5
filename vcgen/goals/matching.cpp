#include "vcgen/goals/matching.h"

#include <algorithm>

#include "vcgen/logic/triggers.h"

namespace whyrel::vcgen {
namespace {

using smt::Kind;

bool extend_match(const smt::Store& store, const Terms& variables, Term pattern, Term term, smt::Substitution& values) {
  const smt::Node& a = store[pattern];
  const smt::Node& b = store[term];
  if (a.sort != b.sort) return false;
  if (std::ranges::count(variables, pattern) != 0) return values.emplace(pattern, term).first->second == term;
  if (std::ranges::find_first_of(a.free, variables) == a.free.end()) return pattern == term;
  if (a.kind != Kind::Apply || b.kind != Kind::Apply || a.function != b.function) return false;
  return std::ranges::equal(a.arguments, b.arguments,
                            [&](Term part, Term other) { return extend_match(store, variables, part, other, values); });
}

// The applications in a formula that lie under none of its quantifiers, and are small enough to match.
Terms outer_applications(const Background& background, Term formula) {
  Terms found;
  for_each_subterm(background.store(), formula, [&](Term term) {
    if (can_trigger(background, term)) found.push_back(term);
    return !smt::is_quantifier(background.store()[term]);
  });
  return found;
}

}  // namespace

Term open_universals(smt::Store& store, Term formula, Terms& variables) {
  while (store[formula].kind == Kind::Forall) {
    const smt::Opened opened = store.open(formula);
    variables.insert(variables.end(), opened.variables.begin(), opened.variables.end());
    formula = opened.body;
  }
  return formula;
}

Term at_any_values(smt::Store& store, Term universal) {
  Terms constants;
  for (const Term variable : store[universal].variables)
    constants.push_back(store.fresh_constant("any", store[variable].sort));
  return store.instantiate(universal, constants);
}

std::optional<smt::Substitution> match(const smt::Store& store, const Terms& variables, Term pattern, Term term) {
  smt::Substitution values;
  if (!extend_match(store, variables, pattern, term, values) || values.size() != variables.size()) return std::nullopt;
  return values;
}

std::optional<Term> with_instances(Background& background, Implication claim) {
  constexpr std::size_t kMostAdded = 16;
  smt::Store& store = background.store();
  const Term premises = store.conjunction(claim.premises);
  if (store[premises].height == 0) return std::nullopt;
  const Terms targets = outer_applications(background, claim.conclusion);
  Normalizer normalizer(background);
  Terms instances;
  for (const Term piece : normalizer.pieces(premises)) {
    Terms variables;
    const Term body = open_universals(store, piece, variables);
    if (variables.empty()) continue;
    for (const Term pattern : outer_applications(background, body)) {
      for (const Term target : targets) {
        const std::optional<smt::Substitution> values = match(store, variables, pattern, target);
        if (!values || instances.size() == kMostAdded) continue;
        const Term instance = store.substitute(body, *values);
        if (std::ranges::count(instances, instance) == 0) instances.push_back(instance);
      }
    }
  }
  if (instances.empty()) return std::nullopt;
  claim.premises.push_back(store.conjunction(instances));
  return claim.closed(store);
}

}  // namespace whyrel::vcgen
