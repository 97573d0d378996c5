// Which lemmas and axioms a goal may use.
#pragma once

#include <optional>
#include <vector>

#include "frontend/lowering/context.h"

namespace whyrel::frontend::lowering {

// Those of the theories, of the unit's interface, modules and imports, and of the unit itself. With `before`, the
// unit's own lemmas from that position on are left out. A relational procedure gets unary facts on both sides.
std::vector<ir::FactId> facts_for(Context& context, UnitId unit, bool relational,
                                  std::optional<std::size_t> before = std::nullopt);

// The facts that are assumed rather than proved.
std::vector<ir::FactId> axioms_among(const Context& context, std::vector<ir::FactId> facts);

}  // namespace whyrel::frontend::lowering
