#pragma once

#include <csignal>

namespace whyrel::driver {

// While it lives, the first Ctrl-C is only noted, so that the run can end with a report. A second one ends the process.
class InterruptGuard {
 public:
  InterruptGuard();
  InterruptGuard(const InterruptGuard&) = delete;
  InterruptGuard& operator=(const InterruptGuard&) = delete;
  ~InterruptGuard();

  bool interrupted() const;

 private:
  struct sigaction previous_ {};
};

}  // namespace whyrel::driver
