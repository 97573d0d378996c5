// What the code of one method or bimethod does that bears on facts which it cannot see.
#pragma once

#include <cstddef>
#include <optional>
#include <set>
#include <utility>
#include <variant>
#include <vector>

#include "frontend/lowering/specs/footprint.h"

namespace whyrel::frontend::lowering {

using Member = std::variant<MethodId, BimethodId>;

struct Call {
  Member callee;
  Side side = Side::Left;  // Where a method runs.
  // For a bimethod: the sides on which the call names an interface's method, so that the module stays hidden.
  BySide<bool> through_interface = {false, false};
  bool hides_coupling = false;
};

// One write or call.
struct Step {
  ir::LabelId before;  // Emitted just before it takes effect.
  Range range;
  Footprint written;                          // As it evaluates there.
  std::set<std::pair<UnitId, Side>> avoided;  // The interfaces whose boundaries a goal shows it not to write.
  std::optional<Call> call;
};

struct Usage {
  std::vector<Step> steps;
  std::optional<std::size_t> procedure;  // Its place in the program. A member with no body has none.
};

}  // namespace whyrel::frontend::lowering
