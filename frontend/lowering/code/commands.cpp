// Unary commands, on either side.
#include <fmt/core.h>

#include <algorithm>

#include "frontend/lowering/code/code.h"
#include "vcgen/ir/build.h"

namespace whyrel::frontend::lowering {

using ir::Expr;
using ir::GoalKind;

void Code::assign(const typed::Target& target, const Expr& value, Side side) {
  const ir::Variable variable = std::get<ir::Read>(formula(target, side)->form).variable;
  if (variable.kind == ir::Variable::Kind::Global) access_.write(variable, value);
  out_.emit(ir::Assign{variable, value});
}

void Code::allocate(const typed::New& form, Side side) {
  const Class& declared = context_.layout.classes[form.id];
  const Expr length = form.length ? evaluate(form.length, side) : nullptr;
  if (length) check_size(length, side);
  access_.allocate(side);
  ir::Allocate allocation{out_.temporary(Type::object(form.id), side), form.id};
  for (const FieldId field : declared.fields) {
    const Type& type = context_.layout.fields[field].type;
    const auto given = [field](const std::map<FieldId, FunctionId>& defaults) {
      return defaults.contains(field) ? std::optional(defaults.at(field)) : std::nullopt;
    };
    Expr& value = allocation.fields.emplace_back(default_value(context_, type, given(context_.program.field_defaults)));
    if (length && field == declared.array->length) value = length;
    if (length && field == declared.array->slots)
      value = ir::operation(
          Op::Make, {length, default_value(context_, type.element(), given(context_.program.element_defaults))});
  }
  const Expr object = out_.read(allocation.target);
  out_.emit(std::move(allocation));
  assign(form.target, object, side);
}

void Code::havoc(const typed::Target& target, Side side, ir::Havoc::Cause cause) {
  const ir::Variable chosen = out_.temporary(target->type, side);
  out_.emit(ir::Havoc{{{chosen}}, cause});
  assign(target, out_.read(chosen), side);
}

void Code::declare(const typed::Symbol& symbol, Side side) {
  const ir::Variable variable = out_.declare(symbol, side);
  if (starts_arbitrary(symbol)) {
    out_.emit(ir::Havoc{{{variable}}, ir::Havoc::Cause::Declaration});
  } else {
    out_.emit(ir::Assign{variable, default_value(context_, symbol->type)});
  }
}

ir::AssumptionId Code::list_assumption(Range range) {
  return context_.trust("assume", range, fmt::format("an assumption in `{}`", out_.procedure.owner));
}

// A run that blocks matches no run of the other side, so where the right side must finish an assumption is a goal.
// What a method proves holds under its own precondition. A bimethod that relates it on the right need not meet that,
// and its biprogram may leave the assumption out, so there it stays listed whatever is proved of it.
void Code::assume(const Expr& formula, std::optional<Side> side) {
  const auto runs_it = [&](const typed::Bimethod& bimethod) { return method_ && bimethod.methods.right == method_; };
  const bool stays_listed = context_.options.all_exists && std::ranges::any_of(context_.program.bimethods, runs_it);
  if (stays_listed) list_assumption(out_.range);
  if (side && must_finish(*side)) {
    const std::string claim = fmt::format("this assumption holds: {} and must not block{}", why_it_must_finish(),
                                          is_lemma() ? "" : "; to choose a value there, use `HavocR`");
    out_.check(formula, out_.obligation(GoalKind::RightAssume, claim, side));
    return;
  }
  if (!stays_listed) {
    ir::Obligation redundancy = out_.obligation(
        GoalKind::Advisory, "this assumption can be proved, so it is not trusted; make it an assertion");
    redundancy.role = ir::Role::Redundancy;
    redundancy.assumption = list_assumption(out_.range);
    out_.check(formula, std::move(redundancy));
  }
  out_.assume(formula, true);
}

void Code::lower(const typed::Command& command, Side side) {
  out_.range = command.range;
  const auto store = [&](FieldId id, const Expr& object, const Expr& value) {
    access_.write(ir::Variable::field(id, side), object, value);
    out_.emit(ir::Store{ir::Variable::field(id, side), object, value});
  };
  std::visit(
      Overloaded{
          [&](const typed::Assign& form) { assign(form.target, evaluate(form.value, side), side); },
          [&](const typed::FieldAssign& form) {
            const std::vector<Expr> parts = evaluate({form.object, form.value}, side);
            check_not_null(parts[0], fmt::format("field `{}` is written", context_.layout.fields[form.field].name),
                           side);
            store(form.field, parts[0], parts[1]);
          },
          [&](const typed::IndexAssign& form) {
            const std::vector<Expr> parts = evaluate({form.object, form.index, form.value}, side);
            const FieldId slots = check_element(parts[0], parts[1], side).slots;
            store(slots, parts[0],
                  ir::operation(Op::Set, {read_field(context_, slots, side, parts[0]), parts[1], parts[2]}));
          },
          [&](const typed::New& form) { allocate(form, side); },
          [&](const typed::Call& form) { evaluate(form.call, side); },
          [&](const typed::Havoc& form) { havoc(form.target, side, ir::Havoc::Cause::Havoc); },
          [&](const typed::Declare& form) { declare(form.symbol, side); },
          [&](const typed::If& form) {
            branch(
                evaluate(form.guard, side), [&] { lower(form.then, side); }, [&] { lower(form.otherwise, side); });
          },
          [&](const typed::While& form) { lower(form, side); },
          [&](const typed::Assert& form) {
            out_.check(formula(form.formula, side), out_.obligation(GoalKind::Assertion, "the assertion holds", side));
          },
          [&](const typed::Assume& form) { assume(formula(form.formula, side), side); },
      },
      command.form);
}

void Code::lower(const typed::Block& block, Side side) {
  for (const typed::Command& command : block) lower(command, side);
}

void Code::branch(const Expr& condition, const std::function<void()>& then, const std::function<void()>& otherwise) {
  out_.emit(ir::Branch{condition, out_.nested(then), out_.nested(otherwise)});
}

}  // namespace whyrel::frontend::lowering
