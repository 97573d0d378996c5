// Expressions in code, which unlike formulas can fail, read locations and call methods.
#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>
#include <type_traits>

#include "frontend/lowering/code/code.h"
#include "frontend/typed/walk.h"
#include "vcgen/ir/build.h"

namespace whyrel::frontend::lowering {
namespace {

using ir::Expr;
using ir::GoalKind;

Expr not_negative(const Expr& value) { return ir::operation(Op::LessEqual, {ir::integer(0), value}, value->range); }

// Whether the value of the expression may lie in a temporary.
bool needs_temporary(const typed::Expr& expr) {
  bool found = false;
  typed::for_each_within(expr, [&](const typed::Expr& part) {
    const auto* image = std::get_if<typed::Image>(&part->form);
    found = found || (image != nullptr && !image->field) || std::holds_alternative<typed::MethodCall>(part->form);
  });
  return found;
}

}  // namespace

void Code::check_not_null(const Expr& object, std::string_view use, Side side) {
  out_.check(ir::operation(Op::NotEqual, {object, ir::null()}, object->range),
             out_.obligation(GoalKind::NullDereference, fmt::format("the object whose {} is not null", use), side));
}

void Code::check_index(const Expr& index, const Expr& length, Side side) {
  out_.check(not_negative(index), out_.obligation(GoalKind::IndexInRange, "the index is not negative", side,
                                                  {ir::Aspect::Part::NotNegative}));
  out_.check(ir::operation(Op::Less, {index, length}, index->range),
             out_.obligation(GoalKind::IndexInRange, "the index is less than the array's length", side,
                             {ir::Aspect::Part::Smaller}));
}

void Code::check_size(const Expr& size, Side side) {
  out_.check(not_negative(size), out_.obligation(GoalKind::ArraySize, "the array's size is not negative", side));
}

ArrayFields Code::check_element(const Expr& object, const Expr& index, Side side) {
  const ArrayFields fields = context_.layout.classes[object->type.class_id()].array.value();
  check_not_null(object, "element is used", side);
  check_index(index, read_field(context_, fields.length, side, object), side);
  return fields;
}

// Holds a value that a later call could change.
Expr Code::keep(const Expr& value, Side side) {
  const ir::Variable kept = out_.temporary(value->type, side);
  out_.emit(ir::Assign{kept, value});
  return ir::make(ir::Read{kept}, value->type, value->range);
}

std::vector<Expr> Code::evaluate(const std::vector<typed::Expr>& exprs, Side side) {
  std::size_t up_to_last_call = exprs.size();
  while (up_to_last_call > 0 && !typed::calls_method(exprs[up_to_last_call - 1])) --up_to_last_call;
  std::vector<Expr> values;
  for (const typed::Expr& expr : exprs) {
    const Expr value = evaluate(expr, side);
    values.push_back(values.size() + 1 < up_to_last_call ? keep(value, side) : value);
  }
  return values;
}

// An operand's checks and calls happen only if the operands before it leave the outcome open. Its temporaries are
// set only then, so its value is handed out in one that is always set.
Expr Code::evaluate_short_circuit(const typed::Operation& form, Side side) {
  const auto is_open = [&](const Expr& so_far) { return form.op == Op::And ? so_far : ir::negation(so_far); };
  const bool is_kept = std::ranges::any_of(form.operands, needs_temporary);
  std::vector<Expr> values;
  for (const typed::Expr& operand : form.operands) {
    if (values.empty()) {
      const Expr first = evaluate(operand, side);
      values.push_back(is_kept ? keep(first, side) : first);
      continue;
    }
    const Expr open = is_open(values.size() == 1 ? values.front() : ir::operation(form.op, values));
    std::vector<AlignedCall>* const aligned = std::exchange(aligned_, nullptr);
    ir::Block steps = out_.nested([&] {
      const Expr value = evaluate(operand, side);
      if (is_kept) {
        out_.emit(ir::Assign{std::get<ir::Read>(values.front()->form).variable, value});
      } else {
        values.push_back(value);
      }
    });
    aligned_ = aligned;
    if (!steps.empty()) out_.emit(ir::Branch{open, std::move(steps), {}});
  }
  return values.size() == 1 ? values.front() : ir::operation(form.op, values);
}

// As above, for the two arms.
Expr Code::evaluate_conditional(const typed::Conditional& form, const Type& type, Side side) {
  const Expr condition = evaluate(form.condition, side);
  std::optional<ir::Variable> kept;
  if (needs_temporary(form.then) || needs_temporary(form.otherwise)) {
    kept = out_.temporary(type, side);
    out_.emit(ir::Havoc{{{*kept}}});
  }
  ir::Conditional value{condition};
  const auto take = [&](const typed::Expr& arm, Expr& into) {
    into = evaluate(arm, side);
    if (kept) out_.emit(ir::Assign{*kept, into});
  };
  branch(
      condition, [&] { take(form.then, value.then); }, [&] { take(form.otherwise, value.otherwise); });
  return kept ? out_.read(*kept) : ir::make(std::move(value), type);
}

Expr Code::evaluate_operation(const typed::Operation& form, const typed::Expr& expr, Side side) {
  if ((form.op == Op::And || form.op == Op::Or) && !form.operands.empty()) return evaluate_short_circuit(form, side);
  const std::vector<Expr> operands = evaluate(form.operands, side);
  if (form.op == Op::Divide || form.op == Op::Modulo) {
    out_.check(ir::operation(Op::NotEqual, {operands[1], ir::integer(0)}, operands[1]->range),
               out_.obligation(GoalKind::DivisionByZero, "the divisor is not zero", side));
  }
  if (form.op == Op::Get || form.op == Op::Set)
    check_index(operands[1], ir::operation(Op::Length, {operands[0]}), side);
  if (form.op == Op::Make) check_size(operands[0], side);
  return ir::make(ir::Operation{form.op, operands}, expr->type);
}

Expr Code::evaluate_image(const typed::Image& form, Side side) {
  Expr region = evaluate(form.region, side);
  const std::vector<FieldId> fields = fields_of(context_, region, form.field);
  if (!form.field) region = keep(region, side);
  std::vector<Expr> images;
  for (const FieldId id : fields) {
    if (!context_.layout.fields[id].type.holds_references()) continue;
    access_.read_all(ir::Variable::field(id, side), region);
    images.push_back(ir::make(ir::Image{ir::Variable::field(id, side), region}, Type::region()));
  }
  return ir::union_of(images);
}

// A theory knows nothing of the heap, so a reference that it gives must be shown to keep the state well formed.
Expr Code::evaluate_apply(const typed::Apply& form, const Type& type, Side side) {
  const std::vector<Expr> arguments = evaluate(form.arguments, side);
  const ir::Function& function = context_.out.logic.functions[form.function];
  const auto known_as = context_.program.function_names.find(form.function);
  const std::string name = known_as != context_.program.function_names.end() ? known_as->second : function.name;
  if (function.precondition) {
    Expr required = function.precondition;
    for (std::size_t i = 0; i < arguments.size(); ++i)
      required = ir::let(function.parameters[i], arguments[i], required);
    out_.check(required, out_.obligation(GoalKind::Precondition, fmt::format("the precondition of `{}` holds", name),
                                         side, {.callee = name}));
  }
  Expr value = ir::make(ir::Apply{form.function, arguments}, type);
  if (type.holds_references()) {
    out_.check(
        ir::make(ir::WellFormed{side, value}, Type::boolean()),
        out_.obligation(GoalKind::WellFormedValue,
                        fmt::format("`{}` gives only null and allocated objects of the right class", name), side));
  }
  return value;
}

Expr Code::evaluate(const typed::Expr& expr, Side side) {
  const Expr value = std::visit(
      Overloaded{
          [&](const typed::GlobalRead& form) {
            access_.read(ir::Variable::global(form.global, side));
            return formula(expr, side);
          },
          [&](const typed::Alloc&) {
            access_.read(ir::Variable::alloc(side));
            return ir::alloc(side);
          },
          [&](const typed::FieldRead& form) {
            const Expr object = evaluate(form.object, side);
            check_not_null(object, fmt::format("field `{}` is read", context_.layout.fields[form.field].name), side);
            access_.read(ir::Variable::field(form.field, side), object);
            return read_field(context_, form.field, side, object);
          },
          [&](const typed::IndexRead& form) {
            const std::vector<Expr> parts = evaluate({form.object, form.index}, side);
            const FieldId slots = check_element(parts[0], parts[1], side).slots;
            access_.read(ir::Variable::field(slots, side), parts[0]);
            return ir::operation(Op::Get, {read_field(context_, slots, side, parts[0]), parts[1]});
          },
          [&](const typed::Image& form) { return evaluate_image(form, side); },
          [&](const typed::OfClass& form) {
            return ir::make(ir::OfClass{form.id, evaluate(form.region, side)}, expr->type);
          },
          [&](const typed::TypeTest& form) { return type_test(evaluate(form.region, side), form.classes, side); },
          [&](const typed::Operation& form) { return evaluate_operation(form, expr, side); },
          [&](const typed::Conditional& form) { return evaluate_conditional(form, expr->type, side); },
          [&](const typed::Apply& form) { return evaluate_apply(form, expr->type, side); },
          [&](const typed::MethodCall& form) { return call(form, expr->type, side); },
          [&]<typename Other>(const Other&) -> Expr {
            if constexpr (std::is_same_v<Other, typed::UnitValue> || std::is_same_v<Other, typed::Null> ||
                          std::is_same_v<Other, typed::Boolean> || std::is_same_v<Other, typed::Integer> ||
                          std::is_same_v<Other, typed::SymbolRead>) {
              return formula(expr, side);
            }
            throw std::logic_error("code holds a formula");
          },
      },
      expr->form);
  return ir::make(value->form, value->type, expr->range);
}

}  // namespace whyrel::frontend::lowering
