// Copies of expressions and commands with parts replaced.
#pragma once

#include <functional>
#include <map>

#include "infer/terms/build.h"

namespace whyrel::infer {

// Gives the replacement of a part, or null to look inside it. The side is that of the enclosing brackets.
using Rewriter = std::function<Expr(const Expr&, Side)>;
Expr rewrite(const Expr& expr, Side side, const Rewriter& rule);

using Bindings = std::map<Symbol, Expr>;
Expr substitute(const Expr& expr, const Bindings& bindings);
// From the parameters and result of `from` to those of `to`.
Bindings renaming(const typed::Signature& from, const typed::Signature& to);

// Without `let` and defined predicates, unless it would grow too large.
Expr unfold(const typed::Program& program, const Expr& formula);

// Applies `change` to each expression of the commands and their clauses, targets too, and `declare` to each local
// first.
typed::Block map_block(const typed::Block& block, const std::function<Expr(const Expr&)>& change,
                       const std::function<Symbol(const Symbol&)>& declare);

// Calls `visit` on each block, inner ones first. It may change the block.
void for_each_block(typed::Block& block, const std::function<void(typed::Block&)>& visit);
void for_each_block(typed::Biblock& block, const std::function<void(typed::Biblock&)>& visit);

// The code that one side runs.
typed::Block project(const typed::Biblock& block, Side side);
typed::Block operator+(typed::Block first, const typed::Block& second);

}  // namespace whyrel::infer
