#include "smt/workers/interrupt.h"

#include <atomic>

namespace whyrel::smt {
namespace {

std::atomic<int> interrupts = 0;
std::atomic<void (*)(int)> outer_handler = SIG_DFL;

void note_interrupt(int signal) {
  ++interrupts;
  if (const auto handler = outer_handler.load(); handler != SIG_DFL && handler != SIG_IGN) handler(signal);
}

}  // namespace

InterruptWatch::InterruptWatch() : earlier_(interrupts) {
  sigaction(SIGINT, nullptr, &previous_);
  if (previous_.sa_handler == note_interrupt) return;
  outer_handler = (previous_.sa_flags & SA_SIGINFO) == 0 ? previous_.sa_handler : SIG_DFL;
  struct sigaction action {};
  action.sa_handler = note_interrupt;
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
}

InterruptWatch::~InterruptWatch() { sigaction(SIGINT, &previous_, nullptr); }

bool InterruptWatch::interrupted() const { return interrupts != earlier_; }

}  // namespace whyrel::smt
