// Quantifiers. A variable over infinitely many values is decided only by a witness, or where the formula confines it to
// a short interval or to the solutions of an equation or an inductive predicate, or only tests it for equality.
#include <set>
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

// A formula that only tests an integer variable for equality, with stored values and with other such variables, cannot
// tell apart the integers that are none of those values. So one of them stands for all.
class Comparands {
 public:
  Comparands(const Expr& formula, const Scope& scope) : formula_(formula), scope_(scope) {}

  // Incomplete if the formula does more with the variable.
  Domain representatives(const typed::Symbol& variable) {
    if (!add_comparands_of(variable)) return {};
    numbers_.insert(numbers_.empty() ? Integer(0) : Integer(*numbers_.rbegin() + 1));
    Domain domain{.complete = true};
    for (const Integer& number : numbers_) domain.values.push_back({number});
    return domain;
  }

 private:
  static const Expr& bare(const Expr& expr) {
    const auto* sided = std::get_if<typed::OnSide>(&expr->form);
    return sided != nullptr ? bare(sided->value) : expr;
  }

  static bool reads(const Expr& expr, const typed::Symbol& variable) {
    const auto* read = std::get_if<typed::SymbolRead>(&expr->form);
    return read != nullptr && read->symbol == variable;
  }

  static bool is_equality(const Expr& expr) {
    const auto* operation = std::get_if<typed::Operation>(&expr->form);
    return operation != nullptr ? operation->op == Op::Equal || operation->op == Op::NotEqual
                                : std::holds_alternative<typed::Agree>(expr->form);
  }

  bool add_comparands_of(const typed::Symbol& variable) {
    return !variables_.insert(variable).second || add_comparands(formula_, variable);
  }

  bool add_comparands(const Expr& expr, const typed::Symbol& variable) {
    const auto* let = std::get_if<typed::Let>(&expr->form);
    if (reads(expr, variable) ||
        (let != nullptr && std::ranges::count(let->bindings, variable, &typed::Binding::symbol) != 0))
      return false;
    std::vector<Expr> parts;
    typed::for_each_child(expr, [&](const Expr& part) { parts.push_back(bare(part)); });
    const auto is_variable = [&](const Expr& part) { return reads(part, variable); };
    const bool is_test = is_equality(expr) && std::ranges::any_of(parts, is_variable);
    return std::ranges::all_of(parts, [&](const Expr& part) {
      return is_test ? is_variable(part) || (add_comparands(part, variable) && add_values(part))
                     : add_comparands(part, variable);
    });
  }

  // Adds all that the term may stand for, on either side, now or on entry.
  bool add_values(const Expr& term) {
    if (const auto* read = std::get_if<typed::SymbolRead>(&term->form)) {
      const typed::Symbol& symbol = read->symbol;
      if (!scope_.variables->contains(symbol))
        return symbol->kind == typed::SymbolInfo::Kind::Bound && add_comparands_of(symbol);
      add(scope_.variables->at(symbol));
      if (scope_.entry_variables != nullptr && scope_.entry_variables->contains(symbol))
        add(scope_.entry_variables->at(symbol));
      return true;
    }
    if (const auto* literal = std::get_if<typed::Integer>(&term->form)) {
      numbers_.emplace(literal->digits, 10);
      return true;
    }
    const auto* field = std::get_if<typed::FieldRead>(&term->form);
    const auto* global = std::get_if<typed::GlobalRead>(&term->form);
    for (const State* state : {scope_.state, scope_.old().state}) {
      for (const Side side : kSides) {
        const Heap& heap = state->heaps[side];
        if (global != nullptr && heap.globals.contains(global->global)) add(heap.globals.at(global->global));
        for (const auto& [reference, object] : heap.objects) {
          if (field != nullptr && object.fields.contains(field->field)) add(object.fields.at(field->field));
        }
      }
    }
    return field != nullptr || global != nullptr;
  }

  void add(const Value& value) {
    if (const auto* number = value.as<Integer>()) numbers_.insert(*number);
  }

  const Expr& formula_;
  const Scope& scope_;
  std::set<typed::Symbol> variables_;
  std::set<Integer> numbers_;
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
  Domain found = candidates(binding.symbol, binding.side.value_or(scope.side), form.body,
                            form.quantity == Quantity::Exists, scope);
  if (found.complete || binding.symbol->type != Type::integer()) return found;
  Domain few = Comparands(form.body, scope).representatives(binding.symbol);
  return few.complete ? std::move(few) : std::move(found);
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
