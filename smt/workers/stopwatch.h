#pragma once

#include <algorithm>

#include "smt/workers/clock.h"

namespace whyrel::smt {

// For telling how long something took.
class WallClock {
 public:
  double seconds() const { return now() - start_; }

 private:
  double start_ = now();
};

// For budgets. It leaves out the time in which the run was stopped, or a busy machine kept it waiting.
class Stopwatch {
 public:
  double seconds() const { return std::min(wall_.seconds(), working_seconds() - start_); }

 private:
  WallClock wall_;
  double start_ = working_seconds();
};

}  // namespace whyrel::smt
