// Turns a state in the middle of a run into inputs.
#pragma once

#include <vector>

#include "interpreter/interpreter.h"

namespace whyrel::explain {

// Inputs that may lead straight to `later`: its heaps, with the first arguments or the current ones, and with the value
// of one variable moved into a parameter or a global that it may have started from. `entry` is the state of `input`.
std::vector<interpreter::Input> restarts(const Layout& layout, const interpreter::Input& input,
                                         const interpreter::Snapshot& entry, const interpreter::Snapshot& later);

}  // namespace whyrel::explain
