#pragma once

#include <vector>

#include "frontend/lowering/hiding/reliance.h"
#include "frontend/lowering/linking/links.h"

namespace whyrel::frontend::lowering {

// Checks that each hidden fact holds wherever it is needed, and lists it as an assumption where that is not shown.
void check_hidden_facts(Context& context, const Reliance& reliance, const std::vector<Client>& clients);

}  // namespace whyrel::frontend::lowering
