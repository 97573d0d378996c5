// Traversals of the typed program.
#pragma once

#include <functional>

#include "frontend/typed/command.h"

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

bool calls_method(const Expr& expr);

}  // namespace whyrel::typed
