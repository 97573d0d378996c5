#pragma once

#include "frontend/lowering/hiding/reliance.h"
#include "frontend/lowering/linking/links.h"

namespace whyrel::frontend::lowering {

// Warns of each way in which the program lies outside the linking argument, whatever its specs say: the client is not
// determinate, a bimethod is missing, or the code is about other modules than the links name. True if there is none.
bool check_shape(Context& context, const Reliance& reliance, const Client& client);

}  // namespace whyrel::frontend::lowering
