#include "smt/workers/clock.h"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <ctime>

namespace whyrel::smt {
namespace {

std::atomic<double> seconds_in_workers = 0;

}  // namespace

double now() { return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count(); }

double processor_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

// After a long gap it was the observer that could not run, and one sample says little about all of that time.
void Meter::advance(Sample sample) {
  sample.processor = std::max(sample.processor, last_.processor);
  const double slept = sample.asleep ? std::min(sample.wall - last_.wall, 2 * kInterval) : 0;
  seconds_ += std::max(sample.processor - last_.processor, slept);
  last_ = sample;
}

double working_seconds() { return processor_seconds() + seconds_in_workers; }

void add_working_seconds(double seconds) { seconds_in_workers += seconds; }

}  // namespace whyrel::smt
