// Runs samples through the interpreter, and keeps the states that they pass.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <set>
#include <vector>

#include "infer/samples/inputs.h"

namespace whyrel::infer {

// A state at some point of a run.
class Row {
 public:
  // `earlier` is a row of the same activation, or null.
  Row(const interpreter::Visit& visit, bool moves_left, const Row* earlier);

  Scope scope(Side side = Side::Left) const {
    return {&now_->state, &now_->variables, side, &entry_->state, &entry_->variables};
  }
  const interpreter::State& state() const { return now_->state; }
  // The same with another refperm.
  Row paired_by(std::map<Reference, Reference> refperm) const;

  bool is_first = false;  // The loop has not iterated.
  std::size_t run = 0;
  std::size_t step = 0;  // Counts the visits of the point in the run.

 private:
  struct Moment {
    interpreter::State state;
    interpreter::Variables variables;
  };
  std::shared_ptr<Moment> now_;
  std::shared_ptr<Moment> entry_;
};

// A place where something is guessed.
struct Point {
  enum class Kind { Loop, Entry, Exit, Assertion };
  Kind kind;
  Range range;
  std::optional<Side> side;  // For unary code in a biprogram.
  bool in_method = false;    // Its states are moved to the left, wherever it ran.

  auto operator<=>(const Point&) const = default;
};

struct Run {
  interpreter::Outcome outcome;
  std::map<Point, std::vector<Row>> rows;
  std::set<Range> assertions;   // Those of a biprogram that it passed.
  bool used_functions = false;  // It depends on made-up values of uninterpreted functions.

  bool finished() const { return outcome.ending == interpreter::Outcome::Ending::Finished; }
};

struct RunOptions {
  bool all_exists = false;
  std::uint64_t steps = 15'000;
  std::vector<Point> points;  // Where to keep states.
};

// The same sample makes the same choices on each side, however the two sides are interleaved.
Run run_sample(const typed::Program& program, Member member, const Spec& spec, const Sample& sample,
               const RunOptions& options);

// At most `most` of the rows at a point, spread over the runs, with the first and the last few of each.
std::vector<Row> rows_at(const std::vector<Run>& runs, const Point& point, std::size_t most);

}  // namespace whyrel::infer
