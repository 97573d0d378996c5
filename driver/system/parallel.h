#pragma once

#include <cstddef>
#include <functional>

namespace whyrel::driver {

// Calls `work` on each index below `count`, on up to `jobs` threads (0: all cores) with large stacks. All threads have
// ended when it returns, so the caller may fork. If calls throw, it rethrows what the lowest index threw.
void in_parallel(std::size_t count, unsigned jobs, const std::function<void(std::size_t)>& work);

}  // namespace whyrel::driver
