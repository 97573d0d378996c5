#pragma once

#include <vector>

#include "frontend/lowering/linking/links.h"

namespace whyrel::frontend::lowering {

// Each place where running `main` could differ between two states that agree on what it reads, other than in calls of
// the linked interfaces. The notes say why.
std::vector<Related> indeterminacies(const Context& context, const Client& client);

}  // namespace whyrel::frontend::lowering
