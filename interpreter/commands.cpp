// Expressions in code, and unary commands.
#include <algorithm>
#include <functional>
#include <utility>

#include "frontend/typed/walk.h"
#include "interpreter/machine.h"

namespace whyrel::interpreter {
namespace {

Truth compares(Op op, const Value& first, const Value& second) { return truth_of(operate(op, {first, second})); }
Truth not_negative(const Value& value) { return compares(Op::GreaterEqual, value, {Integer(0)}); }

}  // namespace

void Machine::require_object(const Expr& expr, const Value& object, Side side) {
  const Truth exists = compares(Op::NotEqual, object, {kNull});
  if (exists == Truth::True) return;
  require({Kind::NullDereference, top().at, "null is dereferenced", side}, exists, {observation(expr, side, object)});
}

void Machine::require_index(const Expr& expr, const Value& array, const Value& index, Side side) {
  if (element(array, index) != nullptr) return;
  const Value length = operate(Op::Length, {array});
  const Observation seen = observation(expr, side, index);
  const Observation limit{"the length", seen.side, length};
  require({Kind::IndexInRange, top().at, "the index is negative", side, {Part::NotNegative}}, not_negative(index),
          {seen});
  require({Kind::IndexInRange, top().at, "the index is too large", side, {Part::Smaller}},
          compares(Op::Less, index, length), {seen, limit});
}

void Machine::check_safety(const Expr& expr, const std::vector<Value>& parts, Side side) {
  const auto check_operation = [&](const typed::Operation& form) {
    if (form.op == Op::Get || form.op == Op::Set) require_index(form.operands[1], parts[0], parts[1], side);
    if (form.op == Op::Make) {
      require({Kind::ArraySize, top().at, "the size is negative", side}, not_negative(parts[0]),
              {observation(form.operands[0], side, parts[0])});
    }
    if (form.op != Op::Divide && form.op != Op::Modulo) return;
    if (const Truth defined = compares(Op::NotEqual, parts[1], {Integer(0)}); defined != Truth::True) {
      require({Kind::DivisionByZero, top().at, "the divisor is zero", side}, defined,
              {observation(form.operands[1], side, parts[1])});
    }
  };
  std::visit(Overloaded{
                 [&](const typed::FieldRead& form) { require_object(form.object, parts[0], side); },
                 [&](const typed::IndexRead& form) {
                   require_object(form.object, parts[0], side);
                   const FieldId slots = program_.layout.classes[form.object->type.class_id()].array->slots;
                   require_index(form.index, *state_.heaps[side].field(parts[0], slots), parts[1], side);
                 },
                 [&](const typed::Operation& form) { check_operation(form); },
                 [&](const typed::Apply& form) {
                   const Truth holds = evaluator_.functions().precondition(form.function, parts);
                   if (holds == Truth::True) return;
                   std::vector<Observation> values;
                   values.reserve(parts.size());
                   for (std::size_t i = 0; i < parts.size(); ++i) {
                     values.push_back(observation(form.arguments[i], side, parts[i]));
                   }
                   check({Kind::Precondition, expr->range, "the function's precondition is false", side}, holds,
                         std::move(values));
                 },
                 [](const auto&) {},
             },
             expr->form);
}

Value Machine::evaluate(const Expr& expr, Side side) {
  if (auto done = top().evaluated.extract({expr.get(), side})) return std::move(done.mapped());
  const Budget::Step step(steps_);
  tick(step, top().at);
  if (const auto* form = std::get_if<typed::Conditional>(&expr->form))
    return evaluate(decide(evaluate(form->condition, side), form->condition->range) ? form->then : form->otherwise,
                    side);
  const auto* operation = std::get_if<typed::Operation>(&expr->form);
  const bool lazy = operation != nullptr && (operation->op == Op::And || operation->op == Op::Or);
  std::vector<Value> parts;
  const auto add = [&](const Expr& part) {
    if (lazy && !parts.empty()) decide(parts.back(), expr->range);
    if (operation == nullptr || !short_circuits(operation->op, parts)) parts.push_back(evaluate(part, side));
  };
  typed::for_each_child(expr, std::cref(add));
  if (const auto* form = std::get_if<typed::MethodCall>(&expr->form)) return call(*form, parts, side, expr->range);
  check_safety(expr, parts, side);
  perform_reads(expr, parts, side);
  Value value = evaluator_.combine(expr, parts, scope(side));
  if (std::holds_alternative<typed::Apply>(expr->form)) {
    const Truth well_formed = truth(has_type(value, expr->type, state_.heaps[side]));
    require({Kind::WellFormedValue, top().at, "the function gives a dangling reference", side}, well_formed);
  }
  return value;
}

bool Machine::test(const Expr& guard, Side side) {
  const bool taken = decide(evaluate(guard, side), guard->range);
  if (stack_.size() == 1 && outcome_.branches.size() < kMostEvents) {
    outcome_.branches.push_back({guard->range, top().relational ? std::optional(side) : std::nullopt, taken});
  }
  return taken;
}

void Machine::declare(const typed::Symbol& local, Side side, Range range) {
  const Type& type = local->type;
  const bool arbitrary = local->extern_default || type.kind == Type::Kind::Array || type.kind == Type::Kind::Named;
  top().variables[local] =
      arbitrary ? choose({Choice::Kind::Declaration, range, side, type}) : evaluator_.functions().default_value(type);
  top().in_scope[side].push_back(local);
}

void Machine::assign(const typed::Target& target, Value value, Side side) {
  if (const auto* variable = std::get_if<typed::SymbolRead>(&target->form)) {
    top().variables[variable->symbol] = std::move(value);
    return;
  }
  const GlobalId global = std::get<typed::GlobalRead>(target->form).global;
  write({Access::Mode::Write, global}, side, state_.heaps[side].globals.at(global), std::move(value));
}

void Machine::store(const Value& object, FieldId field, Value value, Side side) {
  const Reference reference = *object.as<Reference>();
  write({Access::Mode::Write, Access::Slot{reference, field}}, side,
        state_.heaps[side].objects.at(reference).fields.at(field), std::move(value));
}

void Machine::allocate(const typed::New& form, Side side, Range range) {
  const Class& declared = program_.layout.classes[form.id];
  Functions& functions = evaluator_.functions();
  Object object{form.id};
  for (const FieldId id : declared.fields) object.fields[id] = functions.default_field(id);
  if (form.length) {
    const Value length = evaluate(form.length, side);
    require({Kind::ArraySize, range, "the size is negative", side}, not_negative(length),
            {observation(form.length, side, length)});
    const Value blank = functions.default_element(declared.array->slots);
    object.fields[declared.array->length] = length;
    object.fields[declared.array->slots] = operate(Op::Make, {length, blank});
  }
  perform({Access::Mode::Write, typed::AllocLocation{}}, side);
  Reference fresh = state_.unused();
  if (options_.oracle.choose) {
    const auto chosen = options_.oracle.choose({Choice::Kind::Allocation, range, side, Type::object(form.id)}, state_);
    const Reference* wanted = chosen ? chosen->as<Reference>() : nullptr;
    const Heap& opposite = state_.heaps[other(side)];
    if (wanted != nullptr && *wanted != kNull && !state_.heaps[side].objects.contains(*wanted) &&
        (!opposite.objects.contains(*wanted) || opposite.has_class(*wanted, form.id))) {
      fresh = *wanted;
    }
  }
  state_.heaps[side].objects.emplace(fresh, std::move(object));
  assign(form.target, {fresh}, side);
}

Value Machine::measure(const std::optional<typed::Clause>& variant, Side side) {
  return variant ? evaluator_.value(variant->formula, scope(side)) : Value{};
}

// Runs one iteration, which must decrease the variant if there is one. That was `before` ahead of the guard's test.
void Machine::iterate(const std::optional<typed::Clause>& variant, const Value& before, Side side, Range range,
                      const std::function<void()>& body) {
  if (!variant) {
    check({Kind::Termination, range, "the right side iterates, and the loop has no variant", side},
          truth(!must_terminate(side)));
    return body();
  }
  check({Kind::Variant, variant->range, "the variant is negative", side, {Part::NotNegative}}, not_negative(before),
        {{"the variant", std::nullopt, before}});
  body();
  const Value after = measure(variant, side);
  check({Kind::Variant, variant->range, "the variant has not decreased", side, {Part::Smaller}},
        compares(Op::Less, after, before),
        {{"the variant before", std::nullopt, before}, {"the variant after", std::nullopt, after}});
}

void Machine::loop(const typed::While& form, Side side, Range range) {
  const auto invariants = [&](Kind kind) {
    for (const typed::Clause& invariant : form.invariants) {
      check({kind, invariant.range, "the invariant", side}, invariant.formula, scope(side));
    }
    check_loop_effects(form.effects, kind, side);
  };
  repeat(range, side, invariants, [&] {
    const Value before = measure(form.variant, side);
    if (!test(form.guard, side)) return false;
    iterate(form.variant, before, side, range, [&] { execute(form.body, side); });
    return true;
  });
}

void Machine::execute(const typed::Block& block, Side side) {
  const std::size_t outer = top().in_scope[side].size();
  for (const typed::Command& command : block) execute(command, side);
  top().in_scope[side].resize(outer);
}

void Machine::execute(const typed::Command& command, Side side) {
  const Range range = command.range;
  const Budget::Step step(steps_);
  tick(step, range);
  top().at = range;
  std::visit(Overloaded{
                 [&](const typed::Assign& form) { assign(form.target, evaluate(form.value, side), side); },
                 [&](const typed::FieldAssign& form) {
                   const Value object = evaluate(form.object, side);
                   Value value = evaluate(form.value, side);
                   require_object(form.object, object, side);
                   store(object, form.field, std::move(value), side);
                 },
                 [&](const typed::IndexAssign& form) {
                   const Value object = evaluate(form.object, side);
                   const Value index = evaluate(form.index, side);
                   const Value value = evaluate(form.value, side);
                   require_object(form.object, object, side);
                   const FieldId slots = program_.layout.classes[form.object->type.class_id()].array->slots;
                   const Value& array = *state_.heaps[side].field(object, slots);
                   require_index(form.index, array, index, side);
                   store(object, slots, operate(Op::Set, {array, index, value}), side);
                 },
                 [&](const typed::New& form) { allocate(form, side, range); },
                 [&](const typed::Call& form) { evaluate(form.call, side); },
                 [&](const typed::Havoc& form) {
                   assign(form.target, choose({Choice::Kind::Havoc, range, side, form.target->type}), side);
                 },
                 [&](const typed::Declare& form) { declare(form.symbol, side, range); },
                 [&](const typed::If& form) { execute(test(form.guard, side) ? form.then : form.otherwise, side); },
                 [&](const typed::While& form) { loop(form, side, range); },
                 [&](const typed::Assert& form) {
                   check({Kind::Assertion, range, "the assertion", side}, form.formula, scope(side));
                 },
                 [&](const typed::Assume& form) {
                   if (must_terminate(side))
                     check({Kind::RightAssume, range, "the assumption", side}, form.formula, scope(side));
                   assume(range, "the assumption", evaluator_.holds(form.formula, scope(side)));
                 },
             },
             command.form);
}

}  // namespace whyrel::interpreter
