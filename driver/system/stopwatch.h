#pragma once

#include <algorithm>

#include "smt/workers/clock.h"

namespace whyrel::driver {

// For telling how long something took.
class WallClock {
 public:
  double seconds() const { return smt::now() - start_; }

 private:
  double start_ = smt::now();
};

// For budgets. It leaves out the time in which the run was stopped, or a busy machine kept it waiting.
class Stopwatch {
 public:
  double seconds() const { return std::min(wall_.seconds(), smt::working_seconds() - start_); }

 private:
  WallClock wall_;
  double start_ = smt::working_seconds();
};

}  // namespace whyrel::driver
