// The obligations that let an interface hide a module's invariants, and a bimodule its couplings.
#pragma once

#include "frontend/lowering/procedures/methods.h"

namespace whyrel::frontend::lowering {

// Adds what a client of the module can do: allocate, and change anything outside the boundary.
void add_client_step(Context& context, UnitId module, Side side, ir::Havoc& step, std::vector<ir::Hint>& hints);

// The private invariants or couplings depend only on the boundary, and a coupling survives a larger refperm.
void check_framing(Context& context, UnitId id);

// A client that sees only the interface's spec can rely on it for this definition.
void check_refinement(Context& context, MethodId id);

// The formula that each location of `inner` for the variable is in `outer`.
ir::Expr lies_within(const Context& context, const Footprint& inner, const Footprint& outer, ir::Variable variable);

}  // namespace whyrel::frontend::lowering
