#include "vcgen/goals/splitting.h"

#include <set>
#include <string>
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

  // `range` is what to underline, and `part` the innermost range, which may lie in a theory's function.
  void visit(const ir::Expr& expr, const Scope& scope, Range range, Range part) {
    if (expr->range.known()) part = expr->range;
    if (in_function_ == 0) range = part;
    const auto enter = [&](const ir::Expr& inner, const Scope& where, Range through = {}) {
      path_.push_back(through);
      visit(inner, where, range, part);
      path_.pop_back();
    };
    const ir::Logic& logic = encoder_.program.logic;
    const auto* operation = std::get_if<ir::Operation>(&expr->form);
    const auto* all = std::get_if<ir::Quantifier>(&expr->form);
    const auto* use = std::get_if<ir::PredicateUse>(&expr->form);
    const auto* call = std::get_if<ir::Apply>(&expr->form);
    if (operation != nullptr && operation->op == Op::And) {
      const std::vector<ir::Expr>& operands = operation->operands;
      const bool is_both =
          operands.size() == 2 && operands[0]->range.known() && operands[0]->range == operands[1]->range;
      for (std::size_t i = 0; i < operands.size(); ++i) {
        const Position half = i == 0 ? expr->range.begin : expr->range.end;
        enter(operands[i], scope, is_both ? Range{expr->range.file, half, half} : Range{});
      }
    } else if (operation != nullptr && operation->op == Op::Implies) {
      claim_.premises.push_back(encoder_.term(operation->operands[0], scope));
      enter(operation->operands[1], scope);
      claim_.premises.pop_back();
    } else if (all != nullptr && all->quantity == Quantity::Forall) {
      enter(all->body, encoder_.bind_fresh(all->binders, scope, claim_.variables));
      claim_.variables.resize(claim_.variables.size() - all->binders.size());
    } else if (const auto* let = std::get_if<ir::Let>(&expr->form)) {
      enter(let->body, scope.with(let->binder, encoder_.value(let->value, scope)));
    } else if (const auto* at = std::get_if<ir::At>(&expr->form)) {
      enter(at->value, encoder_.at(at->label, scope));
    } else if (use != nullptr && logic.predicates[use->predicate].body) {
      const ir::Predicate& predicate = logic.predicates[use->predicate];
      if (expr->range.known()) unfolded_.push_back({expr->range, "through this use of a predicate"});
      enter(predicate.body, encoder_.bind(predicate.parameters, use->arguments, scope), expr->range);
      if (expr->range.known()) unfolded_.pop_back();
    } else if (call != nullptr && is_compound(logic.functions[call->function]) && ++entered_ <= kMostFunctionsEntered) {
      const ir::Function& function = logic.functions[call->function];
      // The application stays as a premise, for the facts that it triggers. If it is true there is nothing to show.
      claim_.premises.push_back(encoder_.store.negation(encoder_.term(expr, scope)));
      ++in_function_;
      enter(function.body, encoder_.bind(function.parameters, call->arguments, scope), expr->range);
      --in_function_;
      claim_.premises.pop_back();
    } else {
      claim_.conclusion = encoder_.term(expr, scope);
      out_.push_back({claim_, expr, scope, range, unfolded_, path_to(expr, part)});
    }
  }

 private:
  std::vector<Range> path_to(const ir::Expr& conjunct, Range part) const {
    std::vector<Range> path = path_;
    if (const auto* agreement = std::get_if<ir::AgreeOn>(&conjunct->form))
      path.push_back(encoder_.program.layout.fields[agreement->field].range);
    path.push_back(part);
    std::erase_if(path, [](Range range) { return !range.known(); });
    return path;
  }

  static bool is_compound(const ir::Function& function) {
    if (!function.body || function.admission) return false;
    const auto* operation = std::get_if<ir::Operation>(&function.body->form);
    return operation != nullptr && operation->op == Op::And;
  }

  Encoder& encoder_;
  Implication claim_;
  std::vector<Related> unfolded_;
  std::vector<Range> path_;
  std::size_t entered_ = 0;
  std::size_t in_function_ = 0;
  std::vector<Conjunct> out_;
};

}  // namespace

std::vector<Conjunct> split(Encoder& encoder, const ir::Expr& formula, const Scope& scope) {
  Splitter splitter(encoder);
  splitter.visit(formula, scope, {}, {});
  return splitter.take();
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
