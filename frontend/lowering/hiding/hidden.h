// The facts that a module or a bimodule takes for granted and that its callers cannot see.
#pragma once

#include <compare>
#include <string>
#include <vector>

#include "frontend/lowering/context.h"

namespace whyrel::frontend::lowering {

// The private invariants of a module on one side, or the couplings of a bimodule, whose side is the left.
// They are framed together, so they hold or are lost together.
struct Hidden {
  UnitId unit;
  Side side = Side::Left;
  auto operator<=>(const Hidden&) const = default;
};

struct HiddenPart {
  typed::PredicateId predicate;
  Side side;
};

bool is_coupling(const Context& context, Hidden fact);

// The predicates that make up the fact. Those of a bimodule are its couplings, and each side's private invariants if
// every bimethod that requires and ensures the couplings does the same for those.
std::vector<HiddenPart> parts_of(const Context& context, Hidden fact);

ir::Expr formula_of(Context& context, Hidden fact);

// As in "the hidden invariant `M.n`".
std::string describe(const Context& context, HiddenPart part);

}  // namespace whyrel::frontend::lowering
