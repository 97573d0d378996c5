#pragma once

#include <cstddef>
#include <functional>

namespace whyrel::smt {

// Enough for any tree within the front end's limits, unless that would take much of a limited address space. The
// first call decides it, so that all threads can go equally deep.
std::size_t big_stack_bytes();

// Calls `work` on a stack of that size, which may be the one in use, and passes its exceptions on. It starts no thread,
// so `work` may fork. Throws std::bad_alloc if there is no room for the stack.
void on_big_stack(const std::function<void()>& work);

}  // namespace whyrel::smt
