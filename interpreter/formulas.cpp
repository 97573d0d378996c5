#include "interpreter/formulas.h"

#include <utility>

#include "frontend/typed/walk.h"

namespace whyrel::interpreter {
namespace {

Value read(const typed::Symbol& symbol, const Scope& scope) {
  using enum typed::SymbolInfo::Kind;
  const bool at_entry = scope.in_old && symbol->kind != Bound && symbol->kind != Local;
  const Variables& variables = at_entry ? *scope.entry_variables : *scope.variables;
  const auto found = variables.find(symbol);
  return found == variables.end() ? Value{} : found->second;
}

Value or_unknown(const Value* value) { return value != nullptr ? *value : Value{}; }

Value of_class(const Value& region, ClassId id, const Heap& heap) {
  if (region.as<Region>() == nullptr) return {};
  Region members;
  for (const Reference member : *region.as<Region>()) {
    // Within `old`, an object may not exist yet.
    if (member != kNull && !heap.objects.contains(member)) return {};
    if (heap.has_class(member, id)) members.insert(member);
  }
  return {std::move(members)};
}

Value type_test(const Value& region, const std::vector<ClassId>& classes, const Heap& heap) {
  if (region.as<Region>() == nullptr) return {};
  return {std::ranges::all_of(*region.as<Region>(), [&](Reference member) {
    return member == kNull || std::ranges::any_of(classes, [&](ClassId id) { return heap.has_class(member, id); });
  })};
}

Truth agree_on(const State& state, Side side, const Value& region, std::optional<FieldId> only) {
  if (region.as<Region>() == nullptr) return Truth::Unknown;
  Truth result = Truth::True;
  for (const Reference member : *region.as<Region>()) {
    if (member == kNull) continue;
    const auto object = state.heaps[side].objects.find(member);
    if (object == state.heaps[side].objects.end()) return Truth::Unknown;
    const std::optional<Reference> partner = state.partner(side, member);
    for (const auto& [field, mine] : object->second.fields) {
      if (only && field != *only) continue;
      if (!partner) return Truth::False;
      const Value theirs = or_unknown(state.heaps[other(side)].field({*partner}, field));
      result = both(result, side == Side::Left ? agree(state, mine, theirs) : agree(state, theirs, mine));
    }
  }
  return result;
}

}  // namespace

Value Evaluator::image(const Value& region, std::optional<FieldId> field, const Heap& heap) const {
  if (region.as<Region>() == nullptr) return {};
  Region found;
  for (const Reference member : *region.as<Region>()) {
    if (member == kNull) continue;
    const auto object = heap.objects.find(member);
    if (object == heap.objects.end()) return {};
    for (const auto& [id, held] : object->second.fields) {
      const bool counts = (!field || id == *field) && program_.layout.fields[id].type.holds_references();
      if (counts && !collect_references(held, found)) return {};
    }
  }
  return {std::move(found)};
}

Value Evaluator::with_values(Bindings bindings, const Scope& scope, const std::function<Value()>& body) {
  if (bindings.empty()) return body();
  const typed::Binding& first = bindings.front();
  const Binding bound(scope, first.symbol, value(first.value, scope.on(first.side)));
  return with_values(bindings.subspan(1), scope, body);
}

Value Evaluator::value(const typed::Expr& expr, const Scope& scope) {
  const Budget::Step step(functions_.fuel());
  if (!step.allowed()) return {};
  const auto of_sides = [&](const BySide<typed::Expr>& sides) {
    return combine(expr, {value(sides.left, scope.on(Side::Left)), value(sides.right, scope.on(Side::Right))}, scope);
  };
  return std::visit(Overloaded{
                        [&](const typed::Old& form) { return value(form.value, scope.old()); },
                        [&](const typed::OnSide& form) { return value(form.value, scope.on(form.side)); },
                        [&](const typed::Agree& form) { return of_sides(form.values); },
                        [&](const typed::AgreeOn& form) { return of_sides(form.regions); },
                        [&](const typed::Quantifier& form) { return value_of(quantified(form, form.bindings, scope)); },
                        [&](const typed::Let& form) {
                          return with_values(form.bindings, scope, [&] { return value(form.body, scope); });
                        },
                        [&](const auto&) {
                          const auto* operation = std::get_if<typed::Operation>(&expr->form);
                          std::vector<Value> parts;
                          typed::for_each_child(expr, [&](const typed::Expr& part) {
                            if (operation == nullptr || !short_circuits(operation->op, parts))
                              parts.push_back(value(part, scope));
                          });
                          return combine(expr, parts, scope);
                        },
                    },
                    expr->form);
}

Value Evaluator::combine(const typed::Expr& expr, const std::vector<Value>& parts, const Scope& scope) {
  const Heap& heap = scope.heap();
  return std::visit(
      Overloaded{
          [](const typed::UnitValue&) { return Value{UnitValue{}}; },
          [](const typed::Null&) { return Value{kNull}; },
          [](const typed::Boolean& form) { return Value{form.value}; },
          [](const typed::Integer& form) { return Value{Integer(form.digits, 10)}; },
          [&](const typed::SymbolRead& form) { return read(form.symbol, scope); },
          [&](const typed::GlobalRead& form) { return heap.globals.at(form.global); },
          [&](const typed::Alloc&) { return Value{heap.allocated()}; },
          [&](const typed::FieldRead& form) { return or_unknown(heap.field(parts.at(0), form.field)); },
          [&](const typed::IndexRead& form) {
            const FieldId id = program_.layout.classes[form.object->type.class_id()].array->slots;
            const Value* slots = heap.field(parts.at(0), id);
            return or_unknown(slots != nullptr ? element(*slots, parts.at(1)) : nullptr);
          },
          [&](const typed::Image& form) { return image(parts.at(0), form.field, heap); },
          [&](const typed::OfClass& form) { return of_class(parts.at(0), form.id, heap); },
          [&](const typed::TypeTest& form) { return type_test(parts.at(0), form.classes, heap); },
          [&](const typed::Operation& form) { return operate(form.op, parts); },
          [&](const typed::Conditional&) {
            const Truth condition = truth_of(parts.at(0));
            return condition == Truth::Unknown ? Value{} : parts.at(condition == Truth::True ? 1 : 2);
          },
          [&](const typed::Apply& form) { return functions_.apply(form.function, parts); },
          [&](const typed::PredicateUse& form) { return value_of(predicate(form.predicate, parts, scope)); },
          [&](const typed::Agree&) { return value_of(agree(*scope.state, parts.at(0), parts.at(1))); },
          [&](const typed::AgreeOn& form) {
            return value_of(both(agree_on(*scope.state, Side::Left, parts.at(0), form.field),
                                 agree_on(*scope.state, Side::Right, parts.at(1), form.field)));
          },
          [](const auto&) { return Value{}; },
      },
      expr->form);
}

Variables Evaluator::parameters(const typed::Predicate& predicate, const std::vector<Value>& arguments) {
  Variables variables;
  for (std::size_t i = 0; i < arguments.size(); ++i) variables[predicate.parameters.at(i).symbol] = arguments[i];
  return variables;
}

Truth Evaluator::predicate(typed::PredicateId id, const std::vector<Value>& arguments, const Scope& scope) {
  const typed::Predicate& definition = program_.predicates[id];
  if (!definition.body) return inductive({id, arguments}, scope);
  Variables variables = parameters(definition, arguments);
  return holds(definition.body, {scope.state, &variables, scope.side});
}

}  // namespace whyrel::interpreter
