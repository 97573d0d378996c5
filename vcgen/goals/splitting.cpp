#include "vcgen/goals/splitting.h"

#include <utility>

#include "vcgen/ir/build.h"

namespace whyrel::vcgen {
namespace {

// Theory definitions are not bounded by the front end's limit on expansion, so only this many are entered.
constexpr std::size_t kMostFunctionsEntered = 32;

class Splitter {
 public:
  explicit Splitter(Encoder& encoder) : encoder_(encoder) {}

  std::vector<Conjunct> take() { return std::move(out_); }

  void visit(const ir::Expr& expr, const Scope& scope, Range range) {
    if (expr->range.known() && in_function_ == 0) range = expr->range;
    const ir::Logic& logic = encoder_.program.logic;
    const auto* operation = std::get_if<ir::Operation>(&expr->form);
    const auto* all = std::get_if<ir::Quantifier>(&expr->form);
    const auto* use = std::get_if<ir::PredicateUse>(&expr->form);
    const auto* call = std::get_if<ir::Apply>(&expr->form);
    if (operation != nullptr && operation->op == Op::And) {
      for (const ir::Expr& operand : operation->operands) visit(operand, scope, range);
    } else if (operation != nullptr && operation->op == Op::Implies) {
      claim_.premises.push_back(encoder_.term(operation->operands[0], scope));
      visit(operation->operands[1], scope, range);
      claim_.premises.pop_back();
    } else if (all != nullptr && all->quantity == Quantity::Forall) {
      visit(all->body, encoder_.bind_fresh(all->binders, scope, claim_.variables), range);
      claim_.variables.resize(claim_.variables.size() - all->binders.size());
    } else if (const auto* let = std::get_if<ir::Let>(&expr->form)) {
      visit(let->body, scope.with(let->binder, encoder_.value(let->value, scope)), range);
    } else if (const auto* at = std::get_if<ir::At>(&expr->form)) {
      visit(at->value, encoder_.at(at->label, scope), range);
    } else if (use != nullptr && logic.predicates[use->predicate].body) {
      const ir::Predicate& predicate = logic.predicates[use->predicate];
      if (expr->range.known()) unfolded_.push_back({expr->range, "through this use of a predicate"});
      visit(predicate.body, encoder_.bind(predicate.parameters, use->arguments, scope), range);
      if (expr->range.known()) unfolded_.pop_back();
    } else if (call != nullptr && is_compound(logic.functions[call->function]) && ++entered_ <= kMostFunctionsEntered) {
      const ir::Function& function = logic.functions[call->function];
      // The application stays as a premise, for the facts that it triggers. If it is true there is nothing to show.
      claim_.premises.push_back(encoder_.store.negation(encoder_.term(expr, scope)));
      ++in_function_;
      visit(function.body, encoder_.bind(function.parameters, call->arguments, scope), range);
      --in_function_;
      claim_.premises.pop_back();
    } else {
      claim_.conclusion = encoder_.term(expr, scope);
      out_.push_back({claim_, expr, scope, range, unfolded_});
    }
  }

 private:
  static bool is_compound(const ir::Function& function) {
    if (!function.body || function.admission) return false;
    const auto* operation = std::get_if<ir::Operation>(&function.body->form);
    return operation != nullptr && operation->op == Op::And;
  }

  Encoder& encoder_;
  Implication claim_;
  std::vector<Related> unfolded_;
  std::size_t entered_ = 0;
  std::size_t in_function_ = 0;
  std::vector<Conjunct> out_;
};

}  // namespace

std::vector<Conjunct> split(Encoder& encoder, const ir::Expr& formula, const Scope& scope) {
  Splitter splitter(encoder);
  splitter.visit(formula, scope, {});
  return splitter.take();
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
