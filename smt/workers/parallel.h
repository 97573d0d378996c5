#pragma once

#include <cstddef>
#include <functional>

namespace whyrel::smt {

// Calls `work` on each index below `count`, on threads with large stacks: up to `jobs` (0: any number), and no more
// than there are cores and address space for. All threads have ended when it returns, so the caller may fork. If calls
// throw, it rethrows what the lowest index threw.
void in_parallel(std::size_t count, unsigned jobs, const std::function<void(std::size_t)>& work);

}  // namespace whyrel::smt
