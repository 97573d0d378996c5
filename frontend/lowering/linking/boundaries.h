// The two runs need not agree within a boundary. So what is hidden must stay hidden, and must become so on both sides
// at once.
#pragma once

#include <set>

#include "frontend/lowering/linking/links.h"
#include "frontend/lowering/procedures/methods.h"

namespace whyrel::frontend::lowering {

// The locations in the boundaries of all these interfaces.
std::vector<typed::Location> locations_of(const Context& context, const std::set<UnitId>& interfaces);

// Each location that was in the interface's boundary at `before` still is.
ir::Expr stays_hidden(Context& context, UnitId interface, Side side, ir::LabelId before);

// Since `before`, the boundaries of `seen` have taken in no location that the client could see without taking its
// partner too. The client can also see fresh objects, whose partners no boundary of `unseen` may hide by now.
ir::Expr hidden_alike(Context& context, const std::set<UnitId>& seen, const std::set<UnitId>& unseen,
                      ir::LabelId before);

// The proviso that code which keeps out of the boundary hides no old location and exposes none, and that whether it
// hides a field of a fresh object depends on the field alone.
void check_is_self_contained(Context& context, const Client& client, UnitId interface);

// The methods by which the link's modules enter a boundary whose growth, as a whole, does not keep each field hidden.
std::set<MethodId> inner_entrances(Context& context, const Link& link);

// The proviso, at the end of a member of the module, that no location has left its boundary.
void check_nothing_leaves(Entry& entry, UnitId module);

}  // namespace whyrel::frontend::lowering
