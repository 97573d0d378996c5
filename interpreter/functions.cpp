#include "interpreter/functions.h"

#include <utility>

namespace whyrel::interpreter {
namespace {

constexpr std::size_t kMostSubsetMembers = 5;

template <typename Key>
std::optional<FunctionId> entry_of(const std::map<Key, FunctionId>& constants, Key key) {
  return constants.contains(key) ? std::optional(constants.at(key)) : std::nullopt;
}

Value take_apart(const ir::DataOperation& form, const Value& operand) {
  const auto* data = operand.as<Data>();
  if (data == nullptr) return {};
  if (form.kind == ir::DataOperation::Kind::Test) return {data->constructor == form.constructor};
  return data->constructor == form.constructor ? data->fields.at(form.field) : Value{};
}

std::vector<Value> subsets(const Heap& heap) {
  std::vector<Region> regions{{}, {kNull}};
  std::size_t members = 0;
  for (const auto& entry : heap.objects) {
    const std::size_t extended = ++members <= kMostSubsetMembers ? regions.size() : 1;
    for (std::size_t i = 0; i < extended; ++i) {
      regions.push_back(regions[i]);
      regions.back().insert(entry.first);
    }
  }
  std::vector<Value> values{{heap.allocated()}};
  for (Region& region : regions) values.emplace_back().form = std::move(region);
  return values;
}

}  // namespace

Truth quantify(Quantity quantity, const Domain& domain, const std::function<Truth(const Value&)>& test) {
  const Truth decisive = truth(quantity == Quantity::Exists);
  Truth result = domain.complete ? negation(decisive) : Truth::Unknown;
  for (const Value& value : domain.values) {
    const Truth found = test(value);
    if (found == decisive) return found;
    if (found == Truth::Unknown) result = found;
  }
  return result;
}

Functions::Bindings Functions::bind(const ir::Function& function, const std::vector<Value>& arguments) {
  Bindings bindings;
  for (std::size_t i = 0; i < arguments.size(); ++i) bindings[function.parameters.at(i)] = arguments[i];
  return bindings;
}

Value Functions::call(const ir::Function& function, const ir::Expr& expr, const std::vector<Value>& arguments) {
  Bindings bindings = bind(function, arguments);
  return evaluate(expr, bindings);
}

Truth Functions::precondition(FunctionId id, const std::vector<Value>& arguments) {
  const ir::Function& function = program_.logic.functions[id];
  return function.precondition ? truth_of(call(function, function.precondition, arguments)) : Truth::True;
}

Value Functions::apply(FunctionId id, const std::vector<Value>& arguments) {
  const ir::Function& function = program_.logic.functions[id];
  if (function.closure) {
    // To apply a closure is to copy those within it, level by level.
    constexpr std::size_t kMostCaptured = 48;
    const Value made{Closure{function.result.sort_id(), id, arguments}};
    return count_parts(made) <= kMostCaptured ? made : Value{};
  }
  if (const auto* closure = function.lookup == ir::Lookup::Application ? arguments.at(0).as<Closure>() : nullptr)
    return apply(*closure, arguments.at(1));
  if (!function.body) return oracle_.interpret ? oracle_.interpret(id, arguments) : Value{};
  if (function.admission && precondition(id, arguments) != Truth::True) return {};
  return call(function, function.body, arguments);
}

Value Functions::apply(const Closure& closure, const Value& argument) {
  const ir::ClosureBody& body = program_.logic.functions[closure.maker].closure.value();
  Bindings bindings{{body.binders.back(), argument}};
  for (std::size_t i = 0; i < closure.captured.size(); ++i) bindings[body.binders.at(i)] = closure.captured[i];
  return evaluate(body.value, bindings);
}

std::vector<Value> Functions::evaluate_all(const std::vector<ir::Expr>& exprs, Bindings& bindings) {
  std::vector<Value> values;
  values.reserve(exprs.size());
  for (const ir::Expr& expr : exprs) values.push_back(evaluate(expr, bindings));
  return values;
}

// A value is a tree, so one that is built from shared parts can be exponentially large.
Value Functions::unless_too_large(Value made) {
  if (count_parts(made) <= most_parts_) return made;
  fuel_.spend(most_parts_);
  return {};
}

Domain Functions::domain(const ir::Binder& binder, const Bindings& bindings) const {
  std::vector<Value> hints;
  for (const auto& entry : bindings) hints.push_back(entry.second);
  Domain found = samples(binder->type, {}, hints);
  // A theory's references are not those of a heap.
  found.complete = found.complete && !binder->type.holds_references();
  return found;
}

Truth Functions::quantified(const ir::Quantifier& form, std::size_t next, Bindings& bindings) {
  if (next == form.binders.size()) return truth_of(evaluate(form.body, bindings));
  if (fuel_.exhausted()) return Truth::Unknown;
  return quantify(form.quantity, domain(form.binders[next], bindings), [&](const Value& value) {
    bindings[form.binders[next]] = value;
    return quantified(form, next + 1, bindings);
  });
}

void Functions::narrow(const ir::Quantifier& form, std::size_t next, Bindings& bindings, std::vector<Range>& parts) {
  if (next == form.binders.size()) return narrow(form.body, bindings, parts);
  if (fuel_.exhausted()) return;
  const Domain candidates = domain(form.binders[next], bindings);
  for (const Value& value : candidates.values) {
    bindings[form.binders[next]] = value;
    narrow(form, next + 1, bindings, parts);
  }
}

void Functions::narrow(const ir::Expr& formula, Bindings& bindings, std::vector<Range>& parts) {
  if (!formula || truth_of(evaluate(formula, bindings)) != Truth::False) return;
  if (std::ranges::count(parts, formula->range) == 0) parts.push_back(formula->range);
  std::visit(Overloaded{
                 [&](const ir::Operation& form) {
                   if (form.op == Op::Implies) narrow(form.operands[1], bindings, parts);
                   if (form.op != Op::And) return;
                   for (const ir::Expr& operand : form.operands) narrow(operand, bindings, parts);
                 },
                 [&](const ir::Quantifier& form) {
                   if (form.quantity == Quantity::Forall) narrow(form, 0, bindings, parts);
                 },
                 [&](const ir::Let& form) { narrow(form.body, bindings, parts); },  // Evaluation has bound it.
                 [&](const ir::Apply& form) {
                   const ir::Function& function = program_.logic.functions[form.function];
                   Bindings inner = bind(function, evaluate_all(form.arguments, bindings));
                   if (!function.admission) narrow(function.body, inner, parts);
                 },
                 [](const auto&) {},
             },
             formula->form);
}

std::vector<Range> Functions::false_parts(const ir::Function& function, const ir::Expr& formula,
                                          const std::vector<Value>& arguments) {
  Bindings bindings = bind(function, arguments);
  std::vector<Range> parts;
  narrow(formula, bindings, parts);
  return parts;
}

Value Functions::evaluate(const ir::Expr& expr, Bindings& bindings) {
  const Budget::Step step(fuel_);
  if (!step.allowed()) return {};
  return std::visit(
      Overloaded{
          [](const ir::UnitValue&) { return Value{UnitValue{}}; },
          [](const ir::Null&) { return Value{kNull}; },
          [](const ir::Boolean& form) { return Value{form.value}; },
          [](const ir::Integer& form) { return Value{Integer(form.digits, 10)}; },
          [&](const ir::Bound& form) { return bindings[form.binder]; },
          [&](const ir::Operation& form) {
            std::vector<Value> operands;
            for (const ir::Expr& operand : form.operands) {
              if (!short_circuits(form.op, operands)) operands.push_back(evaluate(operand, bindings));
            }
            return operate(form.op, operands);
          },
          [&](const ir::Conditional& form) {
            const Truth condition = truth_of(evaluate(form.condition, bindings));
            if (condition == Truth::Unknown) return Value{};
            return evaluate(condition == Truth::True ? form.then : form.otherwise, bindings);
          },
          [&](const ir::Apply& form) { return apply(form.function, evaluate_all(form.arguments, bindings)); },
          [&](const ir::DataOperation& form) {
            std::vector<Value> operands = evaluate_all(form.operands, bindings);
            if (form.kind != ir::DataOperation::Kind::Construct) return take_apart(form, operands.at(0));
            return unless_too_large({Data{form.sort, form.constructor, std::move(operands)}});
          },
          [&](const ir::Quantifier& form) { return value_of(quantified(form, 0, bindings)); },
          [&](const ir::Let& form) {
            bindings[form.binder] = evaluate(form.value, bindings);
            return evaluate(form.body, bindings);
          },
          // A theory's inductive predicates are not decided, and nothing else occurs in a theory.
          [](const auto&) { return Value{}; },
      },
      expr->form);
}

Value Functions::default_value(const Type& type, std::optional<FunctionId> constant) {
  if (!constant && type.kind != Type::Kind::Named) return small_values(type, {}, 0).values.front();
  if (!constant) constant = entry_of(program_.defaults, type.sort_id());
  return constant ? apply(*constant, {}) : Value{};
}

Value Functions::default_field(FieldId field) {
  return default_value(program_.layout.fields[field].type, entry_of(program_.field_defaults, field));
}

Value Functions::default_element(FieldId slots) {
  return default_value(program_.layout.fields[slots].type.element(), entry_of(program_.element_defaults, slots));
}

// The first is the default, except for a named sort.
Domain Functions::small_values(const Type& type, const Heap& heap, unsigned depth) const {
  Domain domain;
  std::vector<Value>& values = domain.values;
  switch (type.kind) {
    case Type::Kind::Unit:
      return {{{UnitValue{}}}, true};
    case Type::Kind::Bool:
      return {{{false}, {true}}, true};
    case Type::Kind::Int:
      for (const int value : {0, 1, -1, 2, -2, 3}) values.push_back({Integer(value)});
      break;
    case Type::Kind::Reference:
    case Type::Kind::Object:
      domain = {{{kNull}}, true};
      for (const auto& entry : heap.objects) {
        if (has_type({entry.first}, type, heap)) values.push_back({entry.first});
      }
      break;
    case Type::Kind::Region:
      return {subsets(heap), false};
    case Type::Kind::Array:
      values.emplace_back().form = Array{};
      for (const Value& each : small_values(type.element(), heap, depth).values) values.push_back({Array{each}});
      break;
    case Type::Kind::Named: {
      const auto& constructors = program_.logic.sorts[type.sort_id()].constructors;
      domain.complete = !constructors.empty();
      for (std::uint32_t i = 0; i < constructors.size(); ++i) {
        Data data{type.sort_id(), i, {}};
        for (const Type& field : constructors[i].fields) {
          const Domain parts = depth > 0 ? small_values(field, heap, depth - 1) : Domain{};
          if (!parts.values.empty()) data.fields.push_back(parts.values.back());
          domain.complete = false;
        }
        if (data.fields.size() == constructors[i].fields.size()) values.push_back({std::move(data)});
      }
      break;
    }
  }
  return domain;
}

Domain Functions::samples(const Type& type, const Heap& heap, const std::vector<Value>& hints) const {
  Domain domain = small_values(type, heap, 2);
  if (domain.complete) return domain;
  for (const std::vector<Value>* source : {&oracle_.hints, &hints}) {
    for (const Value& hint : *source) {
      const auto same = [&](const Value& value) { return equal(value, hint) == Truth::True; };
      if (hint.known() && has_type(hint, type, heap) && std::ranges::none_of(domain.values, same)) {
        domain.values.push_back(hint);
      }
    }
  }
  return domain;
}

}  // namespace whyrel::interpreter
