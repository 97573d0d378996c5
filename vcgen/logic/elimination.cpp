#include "vcgen/logic/elimination.h"

#include <algorithm>
#include <optional>
#include <utility>

namespace whyrel::vcgen {
namespace {

using smt::Kind;

bool mentions(const smt::Store& store, Term term, Term variable) {
  return std::ranges::binary_search(store[term].free, variable);
}

// The value of `variable` that makes `side` equal `value`, where the variable occurs once in a sum.
std::optional<Term> solve(smt::Store& store, Term variable, Term side, Term value) {
  if (mentions(store, value, variable) || !mentions(store, side, variable)) return std::nullopt;
  if (side == variable) return value;
  const smt::Node& node = store[side];
  if (node.kind == Kind::Negate) return solve(store, variable, node.arguments[0], store.arithmetic(node.kind, {value}));
  if (node.kind != Kind::Add && node.kind != Kind::Subtract) return std::nullopt;
  const Term a = node.arguments[0];
  const Term b = node.arguments[1];
  const bool adds = node.kind == Kind::Add;
  if (mentions(store, a, variable)) {
    return solve(store, variable, a, store.arithmetic(adds ? Kind::Subtract : Kind::Add, {value, b}));
  }
  return solve(store, variable, b, store.arithmetic(Kind::Subtract, adds ? Terms{value, a} : Terms{a, value}));
}

// The two sides of a literal that denies an equation.
std::optional<std::pair<Term, Term>> denied_equation(const Background& background, Term literal) {
  const smt::Store& store = background.store();
  if (store[literal].kind != Kind::Not) return std::nullopt;
  const smt::Node& atom = store[store[literal].arguments[0]];
  const bool is_equation =
      atom.kind == Kind::Equal ||
      (atom.kind == Kind::Apply && background.traits(atom.function).role == Traits::Role::Equality);
  if (!is_equation) return std::nullopt;
  return std::pair{atom.arguments[0], atom.arguments[1]};
}

// `C(a, b) <> t` is `not is-C(t) or a <> C.0(t) or b <> C.1(t)`.
std::optional<Terms> take_apart(smt::Store& store, const Terms& variables, Term made, Term whole) {
  const smt::Node& node = store[made];
  if (node.kind != Kind::Apply || store[node.function].role != smt::FunctionInfo::Role::Constructor)
    return std::nullopt;
  const auto is_inside = [&](Term v) { return mentions(store, made, v) && !mentions(store, whole, v); };
  if (std::ranges::none_of(variables, is_inside)) return std::nullopt;
  const auto constructor = std::ranges::find(store[node.sort].constructors, node.function, &smt::Constructor::make);
  Terms literals{store.negation(store.apply(constructor->test, {whole}))};
  for (std::size_t i = 0; i < node.arguments.size(); ++i) {
    literals.push_back(store.differ(node.arguments[i], store.apply(constructor->selectors[i], {whole})));
  }
  return literals;
}

bool substitute_solution(smt::Store& store, Clause& clause, std::size_t index, Term a, Term b, bool sums) {
  for (const Term variable : clause.variables) {
    for (const auto& [side, value] : {std::pair{a, b}, std::pair{b, a}}) {
      if (!sums && side != variable) continue;
      const std::optional<Term> solution = solve(store, variable, side, value);
      if (!solution) continue;
      clause.literals.erase(clause.literals.begin() + static_cast<std::ptrdiff_t>(index));
      for (Term& literal : clause.literals) literal = store.substitute(literal, {{variable, *solution}});
      std::erase(clause.variables, variable);
      return true;
    }
  }
  return false;
}

// Whether putting a compound term for a variable would spoil the triggers of the rest: `f(x)` can be matched, while
// `f(y + 1)` cannot.
bool spoils_triggers(const smt::Store& store, const Clause& clause, Term a, Term b) {
  if (store[a].sort != smt::Store::kInt) return false;
  const auto is_compound = [&](Term t) { return store[t].kind != Kind::Variable && store[t].kind != Kind::Apply; };
  if (!is_compound(a) && !is_compound(b)) return false;
  return std::ranges::count_if(clause.variables,
                               [&](Term v) { return mentions(store, a, v) || mentions(store, b, v); }) > 1;
}

}  // namespace

bool eliminate_variable(const Background& background, Clause& clause) {
  smt::Store& store = background.store();
  for (const bool sums : {false, true}) {
    for (std::size_t index = 0; index < clause.literals.size(); ++index) {
      const auto equation = denied_equation(background, clause.literals[index]);
      if (!equation) continue;
      const auto [a, b] = *equation;
      if (sums && spoils_triggers(store, clause, a, b)) continue;
      if (substitute_solution(store, clause, index, a, b, sums)) return true;
      auto parts = take_apart(store, clause.variables, a, b);
      if (!parts) parts = take_apart(store, clause.variables, b, a);
      if (!parts) continue;
      clause.literals[index] = store.disjunction(*parts);
      return true;
    }
  }
  return false;
}

}  // namespace whyrel::vcgen
