#include "driver/system/crash.h"

#include <unistd.h>

#include <csignal>
#include <utility>

namespace whyrel::driver {

void exit_on_crash(int descriptor, std::string text, int status) {
  struct LastWords {
    pid_t process;
    int descriptor;
    std::string text;
    int status;
  };
  // Never freed, since a crash may come while the process exits.
  static const LastWords& words = *new LastWords{getpid(), descriptor, std::move(text), status};

  // The handler needs a stack of its own if the crash is an overflow.
  constexpr std::size_t kStackBytes = 1U << 16U;
  static const stack_t stack{new char[kStackBytes], 0, kStackBytes};
  sigaltstack(&stack, nullptr);

  struct sigaction action {};
  action.sa_flags = static_cast<int>(SA_ONSTACK | SA_RESETHAND);
  action.sa_handler = [](int signal) {
    if (getpid() != words.process) {
      raise(signal);
      return;
    }
    [[maybe_unused]] const ssize_t written = write(words.descriptor, words.text.data(), words.text.size());
    _exit(words.status);
  };
  for (const int signal : {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT}) sigaction(signal, &action, nullptr);
}

}  // namespace whyrel::driver
