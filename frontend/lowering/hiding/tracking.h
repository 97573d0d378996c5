#pragma once

#include <functional>

#include "frontend/lowering/hiding/reliance.h"

namespace whyrel::frontend::lowering {

// Gives the statements which check that a hidden fact holds, where it is known to if `held` does.
using Demand = std::function<ir::Block(const ir::Expr& held)>;

// Adds a ghost flag to the procedure of `usage`, which says that the private invariants `fact` are known to hold, and
// checks it wherever a step needs them. They are taken to hold on entry.
void track(Context& context, const Reliance& reliance, const Usage& usage, Hidden fact, const Demand& demand);

}  // namespace whyrel::frontend::lowering
