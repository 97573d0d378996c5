#include "infer/terms/build.h"

#include <algorithm>
#include <iterator>
#include <map>
#include <utility>

#include "frontend/typed/printer.h"
#include "frontend/typed/walk.h"

namespace whyrel::infer {
namespace {

bool is_constant(const Expr& formula, bool value) {
  const auto* constant = as<typed::Boolean>(formula);
  return constant != nullptr && constant->value == value;
}

// The operation within the brackets of one side, if all its operands are about that side.
Expr joined(Op op, const Exprs& operands) {
  for (const Side side : kSides) {
    Exprs inner;
    for (const Expr& operand : operands) {
      const auto* sided = as<typed::OnSide>(operand);
      if (sided != nullptr && sided->side == side) inner.push_back(sided->value);
    }
    if (inner.size() == operands.size()) return on(side, op == Op::And ? all_of(inner) : apply(op, inner));
  }
  return apply(op, operands);
}

Expr junction(Op op, const Exprs& formulas) {
  const bool neutral = op == Op::And;
  Exprs kept;
  for (const Expr& formula : formulas) {
    if (is_constant(formula, !neutral)) return formula;
    if (!is_constant(formula, neutral)) kept.push_back(formula);
  }
  return kept.empty() ? boolean(neutral) : kept.size() == 1 ? kept.front() : joined(op, kept);
}

}  // namespace

const Exprs* operands_of(const Expr& expr, Op op) {
  const auto* operation = as<typed::Operation>(expr);
  return operation != nullptr && operation->op == op ? &operation->operands : nullptr;
}

bool is_comparison(const Expr& expr) {
  const auto* operation = as<typed::Operation>(expr);
  return operation != nullptr && operation->op >= Op::Equal && operation->op <= Op::GreaterEqual &&
         operation->operands[0]->type == Type::integer();
}

bool is_variable(const Expr& expr) {
  return as<typed::SymbolRead>(expr) != nullptr || as<typed::GlobalRead>(expr) != nullptr;
}

std::optional<std::int64_t> constant_of(const Expr& expr) {
  constexpr std::size_t kMostDigits = 12;
  if (const Exprs* negated = operands_of(expr, Op::Negate)) {
    const std::optional<std::int64_t> inner = constant_of(negated->front());
    return inner ? std::optional(-*inner) : std::nullopt;
  }
  const auto* integer = as<typed::Integer>(expr);
  if (integer == nullptr || integer->digits.size() > kMostDigits) return std::nullopt;
  return std::stoll(integer->digits);
}

Expr number(std::int64_t value) {
  if (value < 0) return apply(Op::Negate, {number(-value)});
  return typed::make(typed::Integer{std::to_string(value)}, Type::integer());
}

Expr boolean(bool value) { return typed::make(typed::Boolean{value}, Type::boolean()); }
Expr null() { return typed::make(typed::Null{}, Type::reference()); }
Expr variable(const Symbol& symbol) { return typed::make(typed::SymbolRead{symbol}, symbol->type); }

Symbol bound_variable(std::string name, Type type) {
  return std::make_shared<const typed::SymbolInfo>(
      typed::SymbolInfo{.kind = typed::SymbolInfo::Kind::Bound, .name = std::move(name), .type = std::move(type)});
}

Expr field(const typed::Program& program, const Expr& object, FieldId id) {
  return typed::make(typed::FieldRead{object, id}, program.layout.fields[id].type);
}

Expr element(const typed::Program& program, const Expr& object, const Expr& index) {
  const FieldId slots = program.layout.classes[object->type.class_id()].array->slots;
  return typed::make(typed::IndexRead{object, index}, program.layout.fields[slots].type.element());
}

Expr apply(Op op, Exprs operands) {
  Type type = Type::boolean();
  if ((op >= Op::Add && op <= Op::Negate) || op == Op::Length) type = Type::integer();
  if (op >= Op::RegionOf && op <= Op::Difference) type = Type::region();
  if (op == Op::Get) type = operands[0]->type.element();
  if (op == Op::Set) type = operands[0]->type;
  return typed::make(typed::Operation{op, std::move(operands)}, std::move(type));
}

Expr plus(const Expr& term, std::int64_t offset) {
  if (const auto constant = constant_of(term)) return number(*constant + offset);
  for (const auto& [op, sign] : {std::pair{Op::Add, 1}, {Op::Subtract, -1}}) {
    const Exprs* operands = operands_of(term, op);
    if (const auto step = operands != nullptr ? constant_of(operands->back()) : std::nullopt)
      return plus(operands->front(), offset + (sign * *step));
  }
  return offset == 0 ? term : apply(offset > 0 ? Op::Add : Op::Subtract, {term, number(std::abs(offset))});
}

Expr old(const Expr& expr) { return typed::make(typed::Old{expr}, expr->type); }

Expr on(Side side, const Expr& expr) {
  return as<typed::Boolean>(expr) != nullptr ? expr : typed::make(typed::OnSide{side, expr}, expr->type);
}

Expr agree(const Expr& left, const Expr& right) { return typed::make(typed::Agree{{left, right}}, Type::boolean()); }

Expr fresh_objects() {
  const Expr alloc = typed::make(typed::Alloc{}, Type::region());
  return apply(Op::Difference, {alloc, old(alloc)});
}

Expr with_null(const Expr& region) { return apply(Op::Union, {region, apply(Op::RegionOf, {null()})}); }

Expr quantify(Quantity quantity, std::vector<typed::Binding> bindings, const Expr& body) {
  return typed::make(typed::Quantifier{quantity, std::move(bindings), body}, Type::boolean());
}

Expr negation(const Expr& formula) {
  static const std::map<Op, Op> kOpposites{{Op::Equal, Op::NotEqual},    {Op::NotEqual, Op::Equal},
                                           {Op::Less, Op::GreaterEqual}, {Op::GreaterEqual, Op::Less},
                                           {Op::Greater, Op::LessEqual}, {Op::LessEqual, Op::Greater}};
  if (const auto* constant = as<typed::Boolean>(formula)) return boolean(!constant->value);
  if (const auto* sided = as<typed::OnSide>(formula)) return on(sided->side, negation(sided->value));
  if (const auto* operation = as<typed::Operation>(formula)) {
    if (operation->op == Op::Not) return operation->operands[0];
    if (operation->op == Op::And || operation->op == Op::Or) {
      Exprs opposites;
      for (const Expr& operand : operation->operands) opposites.push_back(negation(operand));
      return apply(operation->op == Op::And ? Op::Or : Op::And, std::move(opposites));
    }
    if (kOpposites.contains(operation->op)) return apply(kOpposites.at(operation->op), operation->operands);
  }
  return apply(Op::Not, {formula});
}

Expr all_of(const Exprs& formulas) { return junction(Op::And, formulas); }
Expr any_of(const Exprs& formulas) { return junction(Op::Or, formulas); }

Expr implies(const Expr& premise, const Expr& conclusion) {
  if (is_constant(premise, true) || is_constant(conclusion, true)) return conclusion;
  if (is_constant(premise, false) || is_constant(conclusion, false)) return negation(premise);
  return joined(Op::Implies, {premise, conclusion});
}

Exprs conjuncts_of(const Expr& formula) {
  Exprs all;
  if (const auto* sided = as<typed::OnSide>(formula)) {
    for (const Expr& part : conjuncts_of(sided->value)) all.push_back(on(sided->side, part));
  } else if (const Exprs* operands = operands_of(formula, Op::And)) {
    for (const Expr& operand : *operands) std::ranges::copy(conjuncts_of(operand), std::back_inserter(all));
  } else if (!is_constant(formula, true)) {
    all.push_back(formula);
  }
  return all;
}

Exprs formulas_of(const std::vector<typed::Clause>& clauses) {
  Exprs all;
  for (const typed::Clause& clause : clauses) all.push_back(clause.formula);
  return all;
}

Expr within_side(const Expr& formula, Side side) {
  if (as<typed::Boolean>(formula) != nullptr) return formula;
  const auto* sided = as<typed::OnSide>(formula);
  return sided != nullptr && sided->side == side ? sided->value : nullptr;
}

bool contains(const Expr& expr, const std::function<bool(const Expr&)>& test) {
  bool found = test(expr);
  if (!found) typed::for_each_child(expr, [&](const Expr& child) { found = found || contains(child, test); });
  return found;
}

std::set<Symbol> free_symbols(const Expr& expr) {
  if (const auto* read = as<typed::SymbolRead>(expr)) return {read->symbol};
  std::set<Symbol> found;
  typed::for_each_child(expr, [&](const Expr& child) { found.merge(free_symbols(child)); });
  std::visit(
      [&](const auto& form) {
        if constexpr (requires { form.bindings; }) {
          for (const typed::Binding& binding : form.bindings) found.erase(binding.symbol);
        }
      },
      expr->form);
  return found;
}

// Shared parts can make a tree far larger than its memory, so counting stops at a size that nothing accepts.
std::size_t size_of(const Expr& expr) {
  constexpr std::size_t kHuge = 10'000;
  std::size_t count = 0;
  contains(expr, [&](const Expr&) { return ++count >= kHuge; });
  return count;
}

std::string text_of(const typed::Program& program, const Expr& expr) { return typed::to_text(program, expr); }

}  // namespace whyrel::infer
