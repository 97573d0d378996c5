// Time on the wall, and time in which a process could work.
#pragma once

namespace whyrel::smt {

// Seconds on a monotonic clock.
double now();

// The processor time that this process has used.
double processor_seconds();

// The time that a worker is charged for: its processor time, and the time that it sleeps of its own accord, as a hung
// solver does. On an idle machine that is wall time. Time spent waiting for a core, throttled or stopped is left out.
class Meter {
 public:
  // Sleep is found by sampling, so a worker must be looked at this often.
  static constexpr double kInterval = 0.05;

  struct Sample {
    double wall = 0;
    double processor = 0;
    bool asleep = false;
  };

  explicit Meter(double wall) : last_{wall} {}

  void advance(Sample sample);
  // Whether the last sample is so recent that another is not worth taking.
  bool is_fresh(double wall) const { return wall - last_.wall < 0.5e-3; }
  // False if so little of the time since the last sample is unaccounted for that it is not worth asking.
  bool may_have_slept(Sample sample) const {
    return sample.processor - last_.processor < (sample.wall - last_.wall) / 2;
  }
  double seconds() const { return seconds_; }

 private:
  Sample last_;
  double seconds_ = 0;
};

// A clock that keeps up with the wall while this process or its workers can run, and falls behind while they cannot.
double working_seconds();
// Tells that clock of time that passed in workers.
void add_working_seconds(double seconds);

}  // namespace whyrel::smt
