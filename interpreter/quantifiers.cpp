// Quantifiers. A variable over infinitely many values is decided only by a witness, or where the formula confines it to
// a short interval or to the solutions of an equation or an inductive predicate.
#include <utility>

#include "frontend/typed/walk.h"
#include "interpreter/formulas.h"

namespace whyrel::interpreter {
namespace {

using typed::Expr;

constexpr int kWidestInterval = 10'000;

// Finds bounds outside which an integer variable cannot matter. Variables that have no value yet evaluate to unknown,
// so a bound that has a value does not depend on them.
class Bounds {
 public:
  struct Interval {
    std::optional<Integer> low;
    std::optional<Integer> high;
  };

  explicit Bounds(Evaluator& evaluator) : evaluator_(evaluator) {}

  // Learns what follows if the formula has the value `expected`.
  void learn(const Expr& formula, bool expected, const Scope& scope) {
    if (const auto* sided = std::get_if<typed::OnSide>(&formula->form)) {
      learn(sided->value, expected, scope.on(sided->side));
    } else if (const auto* let = std::get_if<typed::Let>(&formula->form)) {
      learn_within(let->bindings, let->body, expected, scope);
    } else if (const auto* inner = std::get_if<typed::Quantifier>(&formula->form)) {
      if (expected == (inner->quantity == Quantity::Exists)) learn(inner->body, expected, scope);
    } else if (const auto* agreement = std::get_if<typed::Agree>(&formula->form)) {
      if (!expected || agreement->values.left->type != Type::integer()) return;
      const auto on = [&](Side side) {
        return typed::make(typed::OnSide{side, agreement->values[side]}, Type::integer());
      };
      learn_operation({Op::Equal, {on(Side::Left), on(Side::Right)}}, true, scope);
    } else if (const auto* operation = std::get_if<typed::Operation>(&formula->form)) {
      learn_operation(*operation, expected, scope);
    }
  }

  Interval of(const typed::Symbol& symbol) { return intervals_[symbol]; }

 private:
  void learn_within(std::span<const typed::Binding> bindings, const Expr& body, bool expected, const Scope& scope) {
    if (bindings.empty()) return learn(body, expected, scope);
    const typed::Binding& first = bindings.front();
    const Binding bound(scope, first.symbol, evaluator_.value(first.value, scope.on(first.side)));
    learn_within(bindings.subspan(1), body, expected, scope);
  }

  void learn_operation(const typed::Operation& form, bool expected, const Scope& scope) {
    const std::vector<Expr>& operands = form.operands;
    if (form.op == Op::Not) return learn(operands[0], !expected, scope);
    if (form.op == (expected ? Op::And : Op::Or)) {
      for (const Expr& operand : operands) learn(operand, expected, scope);
    } else if (form.op == Op::Implies && !expected) {
      learn(operands[0], true, scope);
      learn(operands[1], false, scope);
    } else if (form.op == (expected ? Op::Equal : Op::NotEqual) && operands[0]->type == Type::integer()) {
      order(operands[0], operands[1], 0, scope);
      order(operands[1], operands[0], 0, scope);
    } else if (form.op >= Op::Less && form.op <= Op::GreaterEqual) {
      const bool ascending = (form.op == Op::Less || form.op == Op::LessEqual) == expected;
      const bool strict = (form.op == Op::Less || form.op == Op::Greater) == expected;
      order(operands[ascending ? 0 : 1], operands[ascending ? 1 : 0], strict ? 1 : 0, scope);
    }
  }

  // smaller + gap <= larger
  void order(const Expr& smaller, const Expr& larger, int gap, const Scope& scope) {
    Interval below;
    Interval above;
    Interval& lower = interval(smaller, scope, below);
    Interval& upper = interval(larger, scope, above);
    if (upper.high && (!lower.high || *lower.high > *upper.high - gap)) lower.high = *upper.high - gap;
    if (lower.low && (!upper.low || *upper.low < *lower.low + gap)) upper.low = *lower.low + gap;
  }

  Interval& interval(const Expr& expr, const Scope& scope, Interval& spare) {
    if (const auto* sided = std::get_if<typed::OnSide>(&expr->form)) {
      return interval(sided->value, scope.on(sided->side), spare);
    }
    const Value value = evaluator_.value(expr, scope);
    if (const auto* number = value.as<Integer>()) return spare = {*number, *number};
    const auto* variable = std::get_if<typed::SymbolRead>(&expr->form);
    return variable != nullptr ? intervals_[variable->symbol] : spare;
  }

  Evaluator& evaluator_;
  std::map<typed::Symbol, Interval> intervals_;
};

}  // namespace

void Evaluator::add_neighbours(const Value& value, std::vector<Value>& hints) {
  hints.push_back(value);
  if (const auto* number = value.as<Integer>()) {
    hints.push_back({Integer(*number - 1)});
    hints.push_back({Integer(*number + 1)});
  }
  if (const auto* data = value.as<Data>()) hints.insert(hints.end(), data->fields.begin(), data->fields.end());
}

std::vector<Value> Evaluator::hints_from(const Expr& formula, const Scope& scope) {
  if (const auto* sided = std::get_if<typed::OnSide>(&formula->form)) {
    return hints_from(sided->value, scope.on(sided->side));
  }
  std::vector<Value> hints;
  if (formula->type != Type::boolean()) {
    add_neighbours(value(formula, scope), hints);
    if (hints.front().known()) return hints;
  }
  const bool two_sided =
      std::holds_alternative<typed::Agree>(formula->form) || std::holds_alternative<typed::AgreeOn>(formula->form);
  Side next = Side::Left;
  typed::for_each_child(formula, [&](const Expr& part) {
    const std::vector<Value> found = hints_from(part, two_sided ? scope.on(std::exchange(next, Side::Right)) : scope);
    hints.insert(hints.end(), found.begin(), found.end());
  });
  return hints;
}

Truth Evaluator::admits(const typed::Binding& binding, const Value& candidate, const Scope& scope) {
  const Scope own = scope.on(binding.side);
  const Type& type = binding.symbol->type;
  if (!candidate.known()) return Truth::Unknown;
  if (!has_type(candidate, type, own.heap())) return type.is_reference() ? Truth::False : Truth::Unknown;
  if (!binding.symbol->nullable && equal(candidate, {kNull}) == Truth::True) return Truth::False;
  return binding.value ? truth_of(operate(Op::Member, {candidate, value(binding.value, own)})) : Truth::True;
}

Domain Evaluator::candidates(const typed::Symbol& variable, Side side, const Expr& formula, bool expected,
                             const Scope& scope) {
  const Type& type = variable->type;
  const Heap& heap = scope.state->heaps[side];
  if (type.is_reference() || type == Type::boolean()) return functions_.samples(type, heap);
  Domain solved = solutions(variable, formula, expected, scope);
  if (solved.complete) return solved;
  if (type == Type::integer()) {
    Bounds bounds(*this);
    // The second round carries bounds back along a chain such as `0 <= i < j < n`.
    for (int round = 0; round < 2; ++round) bounds.learn(formula, expected, scope);
    if (const auto [low, high] = bounds.of(variable); low && high && *high - *low < kWidestInterval) {
      Domain interval{.complete = true};
      for (Integer number = *low; number <= *high; ++number) interval.values.push_back({number});
      functions_.fuel().spend(interval.values.size());
      return interval;
    }
  }
  std::vector<Value> hints = hints_from(formula, scope);
  hints.insert(hints.end(), solved.values.begin(), solved.values.end());
  return functions_.samples(type, heap, hints);
}

Domain Evaluator::domain(const typed::Quantifier& form, const typed::Binding& binding, const Scope& scope) {
  return candidates(binding.symbol, binding.side.value_or(scope.side), form.body, form.quantity == Quantity::Exists,
                    scope);
}

Truth Evaluator::quantified(const typed::Quantifier& form, Bindings rest, const Scope& scope) {
  if (rest.empty()) return holds(form.body, scope);
  if (functions_.fuel().exhausted()) return Truth::Unknown;
  const typed::Binding& binding = rest.front();
  const bool universal = form.quantity == Quantity::Forall;
  const Domain range = domain(form, binding, scope);
  // What holds of an unknown value holds of every value.
  if (!range.complete && quantified(form, rest.subspan(1), scope) == truth(universal)) return truth(universal);
  return quantify(form.quantity, range, [&](const Value& candidate) {
    const Truth admitted = admits(binding, candidate, scope);
    if (admitted == Truth::False) return truth(universal);
    const Binding bound(scope, binding.symbol, candidate);
    const Truth body = quantified(form, rest.subspan(1), scope);
    return universal ? either(negation(admitted), body) : both(admitted, body);
  });
}

}  // namespace whyrel::interpreter
