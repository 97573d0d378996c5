#pragma once

#include <map>
#include <set>
#include <utility>
#include <variant>

#include "frontend/typed/program.h"

namespace whyrel::frontend::lowering {

using Member = std::variant<typed::MethodId, typed::BimethodId>;

// How the code of one method or bimethod uses other modules.
struct Usage {
  // The invariants and couplings that it cannot see, and that its callees take for granted.
  std::set<std::pair<typed::PredicateId, Side>> hidden;
  // With the side on which a method runs.
  std::set<std::pair<Member, Side>> calls;
  // The modules whose boundaries it may write through members that need not keep their invariants.
  std::set<typed::UnitId> bypassed;
  // The modules that its aligned calls take to be behind an interface, with the first such call.
  std::map<std::pair<typed::UnitId, Side>, Range> linked;
};

}  // namespace whyrel::frontend::lowering
