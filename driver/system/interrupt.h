#pragma once

#include <atomic>
#include <csignal>
#include <list>
#include <string>

namespace whyrel::driver {

// While it lives, Ctrl-C is only noted, so that the run can end with a report. A run that is deep in some stage does
// not look. So if the guard still lives most of a second later, the process writes its last words and exits.
class InterruptGuard {
 public:
  // The words go to the file `descriptor`. There can be one guard at a time.
  InterruptGuard(int descriptor, std::string last_words, int status);
  InterruptGuard(const InterruptGuard&) = delete;
  InterruptGuard& operator=(const InterruptGuard&) = delete;
  ~InterruptGuard();

  void set_last_words(std::string text);
  bool interrupted() const { return interrupted_; }

 private:
  static void on_interrupt(int signal);
  static void on_alarm(int signal);

  int descriptor_;
  int status_;
  std::list<std::string> texts_;  // All are kept, since a handler may be reading an earlier one.
  std::atomic<const std::string*> last_words_ = nullptr;
  std::atomic<bool> interrupted_ = false;
  struct sigaction previous_interrupt_ {};
  struct sigaction previous_alarm_ {};
};

}  // namespace whyrel::driver
