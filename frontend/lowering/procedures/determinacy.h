#pragma once

#include <set>
#include <vector>

#include "frontend/lowering/context.h"

namespace whyrel::frontend::lowering {

// Each place where running the method could differ between two states that agree on what it reads, other than in
// calls of the `linked` interfaces. The notes say why.
std::vector<Related> indeterminacies(Context& context, MethodId id, const std::set<UnitId>& linked);

}  // namespace whyrel::frontend::lowering
