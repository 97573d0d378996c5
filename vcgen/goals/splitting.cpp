#include "vcgen/goals/splitting.h"

#include <set>
#include <string>
#include <utility>

#include "vcgen/ir/build.h"

namespace whyrel::vcgen {
namespace {

class Splitter {
 public:
  Splitter(Encoder& encoder, Scope scope) : encoder_(encoder), scope_(std::move(scope)) {}

  void enter(const ir::Expr& outer, const std::function<void()>& inside) {
    const Scope scope = scope_;
    const std::size_t variables = claim_.variables.size();
    const std::size_t premises = claim_.premises.size();
    scope_ = within(outer, scope);
    inside();
    scope_ = scope;
    claim_.variables.resize(variables);
    binders_.resize(variables);
    claim_.premises.resize(premises);
  }

  Conjunct conclude(Part part) {
    claim_.conclusion = encoder_.term(part.expr, scope_);
    return {std::move(part), claim_, scope_, binders_};
  }

 private:
  Scope within(const ir::Expr& outer, const Scope& scope) {
    const ir::Logic& logic = encoder_.program.logic;
    if (const auto* all = std::get_if<ir::Quantifier>(&outer->form)) {
      binders_.insert(binders_.end(), all->binders.begin(), all->binders.end());
      return encoder_.bind_fresh(all->binders, scope, claim_.variables);
    }
    if (const auto* let = std::get_if<ir::Let>(&outer->form))
      return scope.with(let->binder, encoder_.value(let->value, scope));
    if (const auto* at = std::get_if<ir::At>(&outer->form)) return encoder_.at(at->label, scope);
    if (const auto* use = std::get_if<ir::PredicateUse>(&outer->form))
      return encoder_.bind(logic.predicates[use->predicate].parameters, use->arguments, scope);
    if (const auto* call = std::get_if<ir::Apply>(&outer->form)) {
      // The application stays as a premise, for the facts that it triggers. If it is true there is nothing to show.
      claim_.premises.push_back(encoder_.store.negation(encoder_.term(outer, scope)));
      return encoder_.bind(logic.functions[call->function].parameters, call->arguments, scope);
    }
    claim_.premises.push_back(encoder_.term(std::get<ir::Operation>(outer->form).operands[0], scope));
    return scope;
  }

  Encoder& encoder_;
  Scope scope_;
  Implication claim_;
  std::vector<ir::Binder> binders_;
};

}  // namespace

std::vector<Conjunct> split(Encoder& encoder, const ir::Expr& formula, const Scope& scope) {
  Splitter splitter(encoder, scope);
  std::vector<Conjunct> conjuncts;
  for_each_part(
      encoder.program, formula, [&](Part part) { conjuncts.push_back(splitter.conclude(std::move(part))); },
      std::bind_front(&Splitter::enter, &splitter));
  return conjuncts;
}

std::optional<Term> by_cases(smt::Store& store, Term claim) {
  using smt::Kind;
  constexpr std::size_t kMostDigits = 9;
  if (store[claim].kind != Kind::Forall || store[claim].variables.size() != 1) return std::nullopt;
  const smt::Opened opened = store.open(claim);
  const Term variable = opened.variables.front();
  std::set<std::int64_t> values;
  for_each_subterm(store, opened.body, [&](Term term) {
    const smt::Node& node = store[term];
    if (node.kind != Kind::Equal || node.arguments[0] != variable) return !node.free.empty();
    const smt::Node& value = store[node.arguments[1]];
    if (value.kind == Kind::Integer && value.digits.size() <= kMostDigits) values.insert(std::stoll(value.digits));
    return false;
  });
  if (values.size() <= kLongestPlainRun || *values.rbegin() - *values.begin() > 4 * std::ssize(values))
    return std::nullopt;
  const Term outside = store.disjunction({store.arithmetic(Kind::Less, {variable, store.integer(*values.begin())}),
                                          store.arithmetic(Kind::Less, {store.integer(*values.rbegin()), variable})});
  Terms cases{store.forall({variable}, store.implies(outside, opened.body))};
  for (std::int64_t value = *values.begin(); value <= *values.rbegin(); ++value)
    cases.push_back(store.substitute(opened.body, {{variable, store.integer(value)}}));
  return store.conjunction(cases);
}

Term some_premises_hold(Encoder& encoder, const std::vector<Conjunct>& conjuncts) {
  Terms cases;
  for (const Conjunct& conjunct : conjuncts) {
    if (ir::is_constant(conjunct.expr, false)) return smt::Store::kTrue;
    cases.push_back(encoder.store.exists(conjunct.claim.variables, encoder.store.conjunction(conjunct.claim.premises)));
  }
  return cases.empty() ? smt::Store::kTrue : encoder.store.disjunction(cases);
}

}  // namespace whyrel::vcgen
