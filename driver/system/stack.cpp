#include "driver/system/stack.h"

#include <sys/mman.h>
#include <ucontext.h>
#include <unistd.h>

#include <cstdint>
#include <exception>
#include <new>

namespace whyrel::driver {
namespace {

// Only the pages that are touched cost memory.
constexpr std::size_t kStackBytes = std::size_t{256} << 20U;

struct Call {
  const std::function<void()>& work;
  std::exception_ptr thrown;
};

// glibc's makecontext passes pointers intact.
void enter(Call* call) {
  try {
    call->work();
  } catch (...) {
    call->thrown = std::current_exception();
  }
}

}  // namespace

void on_big_stack(const std::function<void()>& work) {
  void* const stack = mmap(nullptr, kStackBytes, PROT_READ | PROT_WRITE,
                           MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
  if (stack == MAP_FAILED) throw std::bad_alloc();
  mprotect(stack, static_cast<std::size_t>(sysconf(_SC_PAGESIZE)), PROT_NONE);

  Call call{work, nullptr};
  ucontext_t caller{};
  ucontext_t callee{};
  getcontext(&callee);
  callee.uc_stack.ss_sp = stack;
  callee.uc_stack.ss_size = kStackBytes;
  callee.uc_link = &caller;
  makecontext(&callee, reinterpret_cast<void (*)()>(&enter), 1, &call);
  swapcontext(&caller, &callee);

  munmap(stack, kStackBytes);
  if (call.thrown) std::rethrow_exception(call.thrown);
}

}  // namespace whyrel::driver
