#include "smt/workers/stack.h"

#include <sys/mman.h>
#include <ucontext.h>
#include <unistd.h>

#include <algorithm>
#include <exception>
#include <new>

#include "smt/workers/machine.h"

namespace whyrel::smt {
namespace {

thread_local bool is_on_big_stack = false;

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

// Only the pages that are touched cost memory, but all of them count as address space.
std::size_t big_stack_bytes() {
  static const std::size_t megabytes = std::clamp<std::size_t>((mappable_bytes() >> 20U) / 6, 8, 256);
  return megabytes << 20U;
}

void on_big_stack(const std::function<void()>& work) {
  if (is_on_big_stack) {
    work();
    return;
  }
  const std::size_t bytes = big_stack_bytes();
  void* const stack =
      mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
  if (stack == MAP_FAILED) throw std::bad_alloc();
  mprotect(stack, static_cast<std::size_t>(sysconf(_SC_PAGESIZE)), PROT_NONE);

  Call call{work, nullptr};
  ucontext_t caller{};
  ucontext_t callee{};
  getcontext(&callee);
  callee.uc_stack.ss_sp = stack;
  callee.uc_stack.ss_size = bytes;
  callee.uc_link = &caller;
  makecontext(&callee, reinterpret_cast<void (*)()>(&enter), 1, &call);
  is_on_big_stack = true;
  swapcontext(&caller, &callee);
  is_on_big_stack = false;

  munmap(stack, bytes);
  if (call.thrown) std::rethrow_exception(call.thrown);
}

}  // namespace whyrel::smt
