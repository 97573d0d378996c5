// Decides whether what went wrong in a run is one given goal. A command or a clause has many goals of one kind.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "explain/subject.h"
#include "vcgen/conditions.h"

namespace whyrel::explain {

// Whether the goal is one of the formula's parts that the violation shows to be false.
bool is_false_part(const vcgen::Goal& goal, const interpreter::Violation& violation);

class Blame {
 public:
  // `goal` is one of `goals`, which are those of the subject.
  Blame(const typed::Program& program, const Subject& subject, std::span<const vcgen::Goal> goals,
        const vcgen::Goal& goal);

  bool is_the_goal(const interpreter::Violation& violation) const;

 private:
  using Violation = interpreter::Violation;

  void add(const typed::Command& command, Side side);
  void add(const typed::Bicommand& command);
  void add_steps(const typed::Command& command);
  void add_steps(const typed::Expr& expr);
  interpreter::Value value_at(const typed::Expr& expr, const Violation& violation) const;

  bool is_the_command(Range range) const;
  bool is_the_operand(const Violation& violation) const;
  bool is_the_array(const Violation& violation) const;
  bool is_the_read(const Violation& violation) const;
  bool is_the_call(const Violation& violation) const;

  const typed::Program& program_;
  Subject subject_;
  const vcgen::Goal& goal_;
  Side side_;
  std::size_t twins_before_ = 0;    // The earlier goals that nothing but their order tells from this one.
  std::vector<Range> commands_;     // All of the subject's.
  std::vector<typed::Expr> steps_;  // What the goal's command evaluates on its side, in order.
};

}  // namespace whyrel::explain
