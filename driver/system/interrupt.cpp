#include "driver/system/interrupt.h"

#include <sys/time.h>
#include <unistd.h>

#include <utility>

#include "smt/workers/descriptor.h"

namespace whyrel::driver {
namespace {

constexpr suseconds_t kGraceMicroseconds = 700'000;

std::atomic<InterruptGuard*> living_guard = nullptr;

void set_alarm(suseconds_t microseconds) {
  const itimerval timer{.it_value = {.tv_usec = microseconds}};
  setitimer(ITIMER_REAL, &timer, nullptr);
}

void handle(int signal, void (*handler)(int), struct sigaction& previous) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  sigaction(signal, &action, &previous);
}

}  // namespace

InterruptGuard::InterruptGuard(int descriptor, std::string last_words, int status)
    : descriptor_(descriptor), status_(status) {
  set_last_words(std::move(last_words));
  living_guard = this;
  handle(SIGALRM, on_alarm, previous_alarm_);
  handle(SIGINT, on_interrupt, previous_interrupt_);
}

InterruptGuard::~InterruptGuard() {
  sigaction(SIGINT, &previous_interrupt_, nullptr);
  if (interrupted_) set_alarm(0);
  sigaction(SIGALRM, &previous_alarm_, nullptr);
  living_guard = nullptr;
}

void InterruptGuard::set_last_words(std::string text) { last_words_ = &texts_.emplace_back(std::move(text)); }

void InterruptGuard::on_interrupt(int /*signal*/) {
  if (!living_guard.load()->interrupted_.exchange(true)) set_alarm(kGraceMicroseconds);
}

void InterruptGuard::on_alarm(int /*signal*/) {
  // The write may block, and then another Ctrl-C must work.
  std::signal(SIGINT, SIG_DFL);
  const InterruptGuard& guard = *living_guard;
  smt::write_all(guard.descriptor_, *guard.last_words_);
  _exit(guard.status_);
}

}  // namespace whyrel::driver
