// Builds and takes apart typed expressions.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <variant>
#include <vector>

#include "frontend/typed/program.h"

namespace whyrel::infer {

using typed::Expr;
using typed::Symbol;
using Exprs = std::vector<Expr>;
using Member = std::variant<typed::MethodId, typed::BimethodId>;

// The form of an expression or a command, if it is a `Form`.
template <typename Form>
const Form* as(const Expr& expr) {
  return std::get_if<Form>(&expr->form);
}
template <typename Form, typename Command>
requires requires(Command command) { command.form; }
const Form* as(const Command& command) { return std::get_if<Form>(&command.form); }
// The operands, if the expression applies `op`.
const Exprs* operands_of(const Expr& expr, Op op);
bool is_comparison(const Expr& expr);
bool is_variable(const Expr& expr);
std::optional<std::int64_t> constant_of(const Expr& expr);

Expr number(std::int64_t value);
Expr boolean(bool value);
Expr null();
Expr variable(const Symbol& symbol);
Symbol bound_variable(std::string name, Type type);
Expr field(const typed::Program& program, const Expr& object, FieldId id);
Expr element(const typed::Program& program, const Expr& object, const Expr& index);
Expr apply(Op op, Exprs operands);
Expr plus(const Expr& term, std::int64_t offset);
Expr old(const Expr& expr);
Expr on(Side side, const Expr& expr);
Expr agree(const Expr& left, const Expr& right);
Expr fresh_objects();
Expr with_null(const Expr& region);
Expr quantify(Quantity quantity, std::vector<typed::Binding> bindings, const Expr& body);

// These fold constants, and join operands that are about one side.
Expr negation(const Expr& formula);
Expr all_of(const Exprs& formulas);
Expr any_of(const Exprs& formulas);
Expr implies(const Expr& premise, const Expr& conclusion);

// Also enters a formula about one side.
Exprs conjuncts_of(const Expr& formula);
Exprs formulas_of(const std::vector<typed::Clause>& clauses);
// The formula without its brackets, if it is about `side` alone.
Expr within_side(const Expr& formula, Side side);

bool contains(const Expr& expr, const std::function<bool(const Expr&)>& test);
std::set<Symbol> free_symbols(const Expr& expr);
std::size_t size_of(const Expr& expr);
// Equal texts mean equal expressions, among those of one scope and side.
std::string text_of(const typed::Program& program, const Expr& expr);

// What inference makes up has ranges in a file of its own, which tell its parts apart.
inline constexpr FileId kMadeUp{1U << 30U};
inline Range made_up(std::uint32_t line, std::uint32_t column = 1) { return {kMadeUp, {line, column}, {line, column}}; }

}  // namespace whyrel::infer
