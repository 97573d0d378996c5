#pragma once

#include <functional>

namespace whyrel::driver {

// Calls `work` on a stack that is deep enough for any tree within the front end's limits, and passes its exceptions on.
// It starts no thread, so `work` may fork.
void on_big_stack(const std::function<void()>& work);

}  // namespace whyrel::driver
