#pragma once

#include <csignal>

namespace whyrel::smt {

// While it exists SIGINT does not end the process, and is noted. A handler that was in place still runs. Watches nest.
class InterruptWatch {
 public:
  InterruptWatch();
  InterruptWatch(const InterruptWatch&) = delete;
  InterruptWatch& operator=(const InterruptWatch&) = delete;
  ~InterruptWatch();

  // Whether SIGINT has come since it was made.
  bool interrupted() const;

 private:
  struct sigaction previous_ {};
  int earlier_;  // How many came before.
};

}  // namespace whyrel::smt
