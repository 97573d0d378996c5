// The two arguments by which recursive definitions terminate.
#pragma once

#include <vector>

#include "frontend/theory/translation/instances.h"

namespace whyrel::frontend::theory {

// True only if every endless chain of calls within `group` would take ever smaller parts of some algebraic value.
bool is_structurally_recursive(const Symbols& group);

// The variants `after` are lexicographically below `before`. An integer must get smaller from a value that is not
// negative, and an algebraic value must become a proper part of what it was. Both orders are well founded.
ir::Expr decreases(Instances& instances, const std::vector<ir::Expr>& before, const std::vector<ir::Expr>& after);

}  // namespace whyrel::frontend::theory
