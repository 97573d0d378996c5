// The race for one task: which configuration gets which slice next.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "smt/portfolio/portfolio.h"
#include "smt/portfolio/traits.h"
#include "smt/solvers/solver.h"

namespace whyrel::smt {

class Race {
 public:
  // One configuration on one alternative.
  struct Lane {
    enum class State { Waiting, Running, Retired };
    const Configuration* configuration;
    std::size_t alternative;
    unsigned round;
    State state = State::Waiting;
  };

  // `attempts` are those of the sweep.
  Race(const Task& task, const TraitTable& traits, std::optional<Backend> only, const std::vector<Attempt>& attempts);

  const Lane& operator[](std::size_t lane) const { return lanes_[lane]; }
  // The waiting lane of the earliest round.
  std::optional<std::size_t> next() const;
  // The lanes that are waiting or running.
  std::size_t alive() const;
  // After a refutation all that is left is one short slice in which the other solver may contradict it.
  bool is_cross_checking() const { return cross_checking_; }

  void start(std::size_t lane) { lanes_[lane].state = Lane::State::Running; }
  // Only a lane that ran out of its slice gets another.
  void finish(std::size_t lane, Answer answer);

 private:
  void note_model(std::size_t alternative, Backend finder);

  const Task& task_;
  std::vector<Lane> lanes_;
  bool cross_checking_ = false;
};

// The merging rule: what the attempts so far establish, if anything. It fills in the status and the solver.
bool decide(const Task& task, Outcome& outcome);

// The status of a task that is undecided and gets no further attempt.
Status status_at_end(const Task& task, const std::vector<Attempt>& attempts, bool out_of_time);

}  // namespace whyrel::smt
