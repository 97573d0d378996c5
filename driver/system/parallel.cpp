#include "driver/system/parallel.h"

#include <algorithm>
#include <atomic>
#include <exception>
#include <system_error>
#include <thread>
#include <vector>

#include "driver/system/stack.h"

namespace whyrel::driver {

void in_parallel(std::size_t count, unsigned jobs, const std::function<void(std::size_t)>& work) {
  // Starting a thread costs about as much as a few small items do.
  constexpr std::size_t kItemsForAThread = 8;
  const std::size_t threads =
      std::min<std::size_t>(jobs != 0 ? jobs : std::thread::hardware_concurrency(), count / kItemsForAThread);
  std::vector<std::exception_ptr> thrown(count);
  std::atomic<std::size_t> next = 0;
  const auto take_turns = [&] {
    for (std::size_t index = next++; index < count; index = next++) {
      try {
        on_big_stack([&] { work(index); });
      } catch (...) {
        thrown[index] = std::current_exception();
      }
    }
  };
  std::vector<std::jthread> helpers;
  for (bool can_start = true; can_start && helpers.size() + 1 < threads;) {
    try {
      helpers.emplace_back(take_turns);
    } catch (const std::system_error&) {
      can_start = false;
    }
  }
  take_turns();
  helpers.clear();
  for (const std::exception_ptr& error : thrown) {
    if (error) std::rethrow_exception(error);
  }
}

}  // namespace whyrel::driver
