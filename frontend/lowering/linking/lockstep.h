#pragma once

#include "frontend/lowering/hiding/reliance.h"
#include "frontend/lowering/linking/links.h"
#include "frontend/lowering/procedures/methods.h"

namespace whyrel::frontend::lowering {

// The goals that the relation between the two runs holds when `main` starts, as far as it concerns the link.
void check_start(Context& context, const Client& client, const Link& link);

// The provisos that a pair of calls of the interface's method keeps the relation. The first follows from the specs, and
// the second stands at the end of the bimethod.
void check_call(Context& context, const Reliance& reliance, const Client& client, const Link& link, MethodId method);
void check_call_hides_alike(Entry& entry, const Client& client, const Link& link, MethodId method);

// The proviso that the relation, when `main` ends, covers all that it may write.
void check_end(Context& context, const Client& client);

}  // namespace whyrel::frontend::lowering
