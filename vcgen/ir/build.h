// Shorthands for building IR expressions. Those for connectives fold constant operands.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "vcgen/ir/expr.h"

namespace whyrel::ir {

Expr boolean(bool value);
Expr integer(std::uint32_t value);
Expr null();
Expr bound(const Binder& binder);
Expr alloc(Side side);
Expr at(LabelId label, const Expr& value);
// Works out the result's type from the operator and the operands.
Expr operation(Op op, std::vector<Expr> operands, Range range = {});
Expr negation(const Expr& formula);
Expr conjunction(std::vector<Expr> formulas);
Expr disjunction(std::vector<Expr> formulas);
Expr implies(const Expr& premise, const Expr& conclusion);
Expr equal(const Expr& left, const Expr& right);
Expr member(const Expr& reference, const Expr& region);
Expr union_of(const std::vector<Expr>& regions);
Expr quantify(Quantity quantity, std::vector<Binder> binders, const Expr& body);
Expr let(const Binder& binder, const Expr& value, const Expr& body);

bool is_constant(const Expr& formula, bool value);
bool is_empty_region(const Expr& region);

// Calls `visit` on each direct subexpression.
void for_each_child(const Expr& expr, const std::function<void(const Expr&)>& visit);

}  // namespace whyrel::ir
