#include "vcgen/ir/build.h"

#include <algorithm>
#include <utility>

namespace whyrel::ir {
namespace {

Type result_type(Op op, const std::vector<Expr>& operands) {
  switch (op) {
    case Op::Add:
    case Op::Subtract:
    case Op::Multiply:
    case Op::Divide:
    case Op::Modulo:
    case Op::Negate:
    case Op::Length:
      return Type::integer();
    case Op::RegionOf:
    case Op::Union:
    case Op::Intersection:
    case Op::Difference:
      return Type::region();
    case Op::Get:
      return operands.at(0)->type.element();
    case Op::Set:
      return operands.at(0)->type;
    case Op::Make:
      return Type::array(operands.at(1)->type);
    default:
      return Type::boolean();
  }
}

Expr junction(Op op, std::vector<Expr> formulas) {
  const bool neutral = op == Op::And;
  std::erase_if(formulas, [&](const Expr& formula) { return is_constant(formula, neutral); });
  if (formulas.empty()) return boolean(neutral);
  if (!neutral && std::ranges::any_of(formulas, [](const Expr& formula) { return is_constant(formula, true); })) {
    return boolean(true);
  }
  return formulas.size() == 1 ? formulas.front() : operation(op, std::move(formulas));
}

}  // namespace

Expr boolean(bool value) { return make(Boolean{value}, Type::boolean()); }

Expr integer(std::uint32_t value) { return make(Integer{std::to_string(value)}, Type::integer()); }

Expr null() { return make(Null{}, Type::reference()); }

Expr bound(const Binder& binder) { return make(Bound{binder}, binder->type); }

Expr alloc(Side side) { return make(Read{Variable::alloc(side)}, Type::region()); }

Expr at(LabelId label, const Expr& value) { return make(At{label, value}, value->type); }

Expr operation(Op op, std::vector<Expr> operands, Range range) {
  Type type = result_type(op, operands);
  return make(Operation{op, std::move(operands)}, std::move(type), range);
}

Expr negation(const Expr& formula) {
  if (const auto* constant = std::get_if<Boolean>(&formula->form)) return boolean(!constant->value);
  return operation(Op::Not, {formula});
}

Expr conjunction(std::vector<Expr> formulas) { return junction(Op::And, std::move(formulas)); }

Expr disjunction(std::vector<Expr> formulas) { return junction(Op::Or, std::move(formulas)); }

Expr implies(const Expr& premise, const Expr& conclusion) {
  if (is_constant(premise, true) || is_constant(conclusion, true)) return conclusion;
  return operation(Op::Implies, {premise, conclusion});
}

Expr equal(const Expr& left, const Expr& right) { return operation(Op::Equal, {left, right}); }

Expr member(const Expr& reference, const Expr& region) { return operation(Op::Member, {reference, region}); }

Expr union_of(const std::vector<Expr>& regions) {
  Expr all;
  for (const Expr& region : regions) {
    if (!is_empty_region(region)) all = all ? operation(Op::Union, {all, region}) : region;
  }
  return all ? all : operation(Op::RegionOf, {});
}

Expr quantify(Quantity quantity, std::vector<Binder> binders, const Expr& body) {
  if (binders.empty() || std::holds_alternative<Boolean>(body->form)) return body;
  return make(Quantifier{quantity, std::move(binders), body}, Type::boolean());
}

Expr let(const Binder& binder, const Expr& value, const Expr& body) {
  return make(Let{binder, value, body}, body->type);
}

bool is_constant(const Expr& formula, bool value) {
  const auto* constant = std::get_if<Boolean>(&formula->form);
  return constant != nullptr && constant->value == value;
}

bool is_empty_region(const Expr& region) {
  const auto* operation = std::get_if<Operation>(&region->form);
  return operation != nullptr && operation->op == Op::RegionOf && operation->operands.empty();
}

void for_each_child(const Expr& expr, const std::function<void(const Expr&)>& visit) {
  const auto each = [&](const std::vector<Expr>& children) { std::ranges::for_each(children, visit); };
  std::visit(Overloaded{
                 [](const UnitValue&) {},
                 [](const Null&) {},
                 [](const Boolean&) {},
                 [](const Integer&) {},
                 [](const Read&) {},
                 [](const Bound&) {},
                 [&](const FieldRead& form) { visit(form.object); },
                 [&](const Image& form) { visit(form.region); },
                 [&](const OfClass& form) { visit(form.region); },
                 [&](const HasClass& form) { visit(form.reference); },
                 [&](const WellFormed& form) { visit(form.value); },
                 [&](const Operation& form) { each(form.operands); },
                 [&](const Conditional& form) {
                   each({form.condition, form.then, form.otherwise});
                 },
                 [&](const Apply& form) { each(form.arguments); },
                 [&](const DataOperation& form) { each(form.operands); },
                 [&](const PredicateUse& form) { each(form.arguments); },
                 [&](const Quantifier& form) { visit(form.body); },
                 [&](const Let& form) {
                   each({form.value, form.body});
                 },
                 [&](const At& form) { visit(form.value); },
                 [&](const Agree& form) {
                   each({form.values.left, form.values.right});
                 },
                 [&](const AgreeOn& form) {
                   each({form.regions.left, form.regions.right});
                 },
                 [&](const Paired& form) { visit(form.reference); },
             },
             expr->form);
}

}  // namespace whyrel::ir
