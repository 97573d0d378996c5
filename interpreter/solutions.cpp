// The values that equations and inductive predicates leave to a variable. Variables that have no value yet evaluate to
// unknown, so a part that has a value does not depend on them.
#include <algorithm>
#include <utility>

#include "frontend/typed/walk.h"
#include "interpreter/formulas.h"

namespace whyrel::interpreter {
namespace {

bool mentions(const typed::Expr& expr, const typed::Symbol& variable) {
  bool found = false;
  typed::for_each_within(expr, [&](const typed::Expr& part) {
    const auto* use = std::get_if<typed::SymbolRead>(&part->form);
    found = found || (use != nullptr && use->symbol == variable);
  });
  return found;
}

// Keeps the first domain that is complete, and until then gathers the values of the others.
void merge_into(Domain& domain, Domain more) {
  if (more.complete) {
    domain = std::move(more);
  } else {
    domain.values.insert(domain.values.end(), more.values.begin(), more.values.end());
  }
}

}  // namespace

Value Evaluator::solve_for(const typed::Symbol& variable, const typed::Expr& expr, const Value& target,
                           const Scope& scope) {
  if (!target.known()) return {};
  if (const auto* use = std::get_if<typed::SymbolRead>(&expr->form)) return use->symbol == variable ? target : Value{};
  const auto* form = std::get_if<typed::Operation>(&expr->form);
  if (form == nullptr || expr->type != Type::integer()) return {};
  const std::vector<typed::Expr>& operands = form->operands;
  if (form->op == Op::Negate) return solve_for(variable, operands[0], operate(Op::Negate, {target}), scope);
  if (form->op != Op::Add && form->op != Op::Subtract && form->op != Op::Multiply) return {};
  const bool in_first = mentions(operands[0], variable);
  if (!in_first && !mentions(operands[1], variable)) return {};
  const Value rest = value(operands[in_first ? 1 : 0], scope);
  const Value wanted = form->op == Op::Add        ? operate(Op::Subtract, {target, rest})
                       : form->op == Op::Multiply ? operate(Op::Divide, {target, rest})
                       : in_first                 ? operate(Op::Add, {target, rest})
                                                  : operate(Op::Subtract, {rest, target});
  return solve_for(variable, operands[in_first ? 0 : 1], wanted, scope);
}

Domain Evaluator::solutions(const typed::Symbol& variable, const typed::PredicateUse& use, const Scope& scope) {
  if (program_.predicates[use.predicate].body) return {};
  const auto place = std::ranges::find_if(use.arguments, [&](const typed::Expr& it) { return mentions(it, variable); });
  if (place == use.arguments.end()) return {};
  Atom atom{use.predicate, {}};
  for (const typed::Expr& argument : use.arguments) atom.arguments.push_back(value(argument, scope));
  const auto position = static_cast<std::size_t>(place - use.arguments.begin());
  if (atom.arguments[position].known() || std::ranges::none_of(atom.arguments, &Value::known)) return {};
  const Answers answers = answers_to(atom, scope);
  Domain domain{.complete = answers.complete};
  for (const std::vector<Value>& tuple : answers.tuples) {
    Value only = solve_for(variable, *place, tuple[position], scope);
    if (!only.known()) return {};
    domain.values.push_back(std::move(only));
  }
  return domain;
}

Domain Evaluator::solutions(const typed::Symbol& variable, const typed::Expr& formula, bool expected,
                            const Scope& scope) {
  Domain domain;
  const auto within = [&](const typed::Expr& part, bool wanted, const Scope& where) {
    if (!domain.complete) merge_into(domain, solutions(variable, part, wanted, where));
  };
  const auto equate = [&](const typed::Expr& part, const typed::Expr& known) {
    if (domain.complete || !mentions(part, variable)) return;
    if (const Value only = solve_for(variable, part, value(known, scope), scope); only.known()) domain = {{only}, true};
  };
  std::visit(Overloaded{
                 [&](const typed::OnSide& form) { within(form.value, expected, scope.on(form.side)); },
                 [&](const typed::Let& form) {
                   with_values(form.bindings, scope, [&] {
                     within(form.body, expected, scope);
                     return Value{};
                   });
                 },
                 [&](const typed::Quantifier& form) {
                   if (expected == (form.quantity == Quantity::Exists)) within(form.body, expected, scope);
                 },
                 [&](const typed::PredicateUse& form) {
                   if (expected) domain = solutions(variable, form, scope);
                 },
                 [&](const typed::Operation& form) {
                   const std::vector<typed::Expr>& operands = form.operands;
                   if (form.op == Op::Not) {
                     within(operands[0], !expected, scope);
                   } else if (form.op == (expected ? Op::And : Op::Or)) {
                     for (const typed::Expr& operand : operands) within(operand, expected, scope);
                   } else if (form.op == Op::Implies && !expected) {
                     within(operands[0], true, scope);
                     within(operands[1], false, scope);
                   } else if (form.op == (expected ? Op::Equal : Op::NotEqual)) {
                     equate(operands[0], operands[1]);
                     equate(operands[1], operands[0]);
                   }
                 },
                 [](const auto&) {},
             },
             formula->form);
  return domain;
}

}  // namespace whyrel::interpreter
