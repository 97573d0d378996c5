// The list of checks that one worker goes through.
#pragma once

#include <cstddef>
#include <deque>
#include <span>
#include <vector>

#include "smt/portfolio/portfolio.h"
#include "smt/problem.h"

namespace whyrel::smt {

using Problems = std::span<const Problem* const>;

// One check: an alternative of one task, or the conjunction of the first alternatives of several.
struct Trial {
  std::size_t problem = 0;
  std::vector<std::size_t> tasks;
  std::size_t alternative = 0;
  bool with_fallbacks = true;  // Whether the next alternative follows if this one does not decide the task.

  bool is_group() const { return tasks.size() > 1; }
};

// Whether the answer is a model that refutes the task.
bool refutes(const Task& task, std::size_t alternative, Answer answer);

// A worker and its parent each advance their own copy by the same answers. So the parent always knows what the worker
// is doing, and after a crash its copy is what the next worker inherits.
class Agenda {
 public:
  explicit Agenda(Problems problems) : problems_(problems) {}

  void add(Trial trial) { trials_.push_back(std::move(trial)); }
  bool done() const { return trials_.empty(); }
  const std::deque<Trial>& trials() const { return trials_; }
  const Trial& current() const { return trials_.front(); }
  const Problem& problem() const { return *problems_[current().problem]; }
  // Moves on from the current trial. Returns whether nothing is left for its tasks.
  bool advance(Answer answer);

 private:
  Problems problems_;
  std::deque<Trial> trials_;
};

// Deals out tasks, given in order, to workers whose loads fall. Large problems come first, and may be split.
std::vector<Agenda> plan_sweep(Problems problems, std::span<const TaskId> tasks);

}  // namespace whyrel::smt
