// The clients that ask to be linked, and what their `import I related by B` name.
#pragma once

#include <map>
#include <vector>

#include "frontend/lowering/code/usage.h"

namespace whyrel::frontend::lowering {

struct Link {
  Range range;
  UnitId interface;
  UnitId bimodule;
  BySide<UnitId> modules;
  std::map<MethodId, BimethodId> bimethods;  // For those of the interface's methods that have one.
};

struct Client {
  MethodId main;
  UnitId unit;
  std::vector<Link> links;  // Not empty.

  const Link* link_of(UnitId interface) const;
  std::vector<Member> bimethods() const;
};

// Warns of a unit that has links and no `main`.
std::vector<Client> find_clients(Context& context);

}  // namespace whyrel::frontend::lowering
