// Traversals of the typed program.
#pragma once

#include <functional>
#include <set>

#include "frontend/typed/program.h"

namespace whyrel::typed {

using ExprVisitor = std::function<void(const Expr&)>;
using CommandVisitor = std::function<void(const Command&)>;

// Calls `visit` on each direct subexpression, left to right.
void for_each_child(const Expr& expr, const ExprVisitor& visit);
// Calls `visit` on `expr` and everything within it, outermost first.
void for_each_within(const Expr& expr, const ExprVisitor& visit);
// Calls `visit` on each expression that running `command` itself evaluates, in order. Annotations and targets are not
// evaluated, and nested commands are not entered.
void for_each_evaluated(const Command& command, const ExprVisitor& visit);
// Calls `visit` on each command of `block`, nested ones too, outermost first.
void for_each_command(const Block& block, const CommandVisitor& visit);
void for_each_bicommand(const Biblock& block, const std::function<void(const Bicommand&)>& visit);
// Calls `visit` on each call in the code.
void for_each_call(const Block& block, const std::function<void(const MethodCall&)>& visit);

bool calls_method(const Expr& expr);
// The variable that the command assigns, or null.
const Target* target_of(const Command& command);
// The unary code in a biprogram: each command on its side, guards as loops with no body, and HavocR as havoc.
BySide<Block> commands_in(const Biblock& body);
// The bimethods that running this one may call, directly or not.
std::set<BimethodId> bimethods_called(const Program& program, BimethodId id);

}  // namespace whyrel::typed
