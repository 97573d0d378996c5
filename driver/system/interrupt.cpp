#include "driver/system/interrupt.h"

namespace whyrel::driver {

// The kernel keeps the flag: it removes the handler when the signal is delivered.
InterruptGuard::InterruptGuard() {
  struct sigaction once {};
  once.sa_handler = [](int) {};
  once.sa_flags = static_cast<int>(SA_RESETHAND);
  sigaction(SIGINT, &once, &previous_);
}

InterruptGuard::~InterruptGuard() { sigaction(SIGINT, &previous_, nullptr); }

bool InterruptGuard::interrupted() const {
  struct sigaction current {};
  sigaction(SIGINT, nullptr, &current);
  return current.sa_handler == SIG_DFL;
}

}  // namespace whyrel::driver
