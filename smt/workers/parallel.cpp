#include "smt/workers/parallel.h"

#include <algorithm>
#include <atomic>
#include <exception>
#include <new>
#include <system_error>
#include <thread>
#include <vector>

#include "smt/workers/machine.h"
#include "smt/workers/stack.h"

namespace whyrel::smt {
namespace {

std::size_t thread_count(std::size_t items, unsigned jobs) {
  // Starting a thread costs about as much as a few small items do.
  constexpr std::size_t kItemsForAThread = 8;
  // What the C library maps for a thread's own stack and heap.
  constexpr std::size_t kOverheadBytes = std::size_t{136} << 20U;
  // Threads leave most of a limited address space to the terms and the solvers.
  const std::size_t affordable = 1 + (mappable_bytes() / 4 / (big_stack_bytes() + kOverheadBytes));
  const std::size_t cores = available_cores();
  return std::min({jobs != 0 ? jobs : cores, cores, affordable, items / kItemsForAThread});
}

}  // namespace

void in_parallel(std::size_t count, unsigned jobs, const std::function<void(std::size_t)>& work) {
  std::vector<std::exception_ptr> thrown(count);
  std::atomic<std::size_t> next = 0;
  const auto take_turns = [&] {
    for (std::size_t index = next++; index < count; index = next++) {
      try {
        work(index);
      } catch (...) {
        thrown[index] = std::current_exception();
      }
    }
  };
  // A helper that cannot start, or gets no stack, leaves its turns to the others.
  const auto help = [&] {
    try {
      on_big_stack(take_turns);
    } catch (const std::bad_alloc&) {
      return;
    }
  };
  on_big_stack([&] {
    std::vector<std::jthread> helpers;
    for (std::size_t threads = thread_count(count, jobs); helpers.size() + 1 < threads;) {
      try {
        helpers.emplace_back(help);
      } catch (const std::system_error&) {
        break;
      }
    }
    take_turns();
  });
  for (const std::exception_ptr& error : thrown) {
    if (error) std::rethrow_exception(error);
  }
}

}  // namespace whyrel::smt
