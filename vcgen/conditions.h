// Verification conditions: from a procedure of the IR to goals, and to the problem that decides them.
#pragma once

#include <cstddef>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "smt/problem.h"
#include "vcgen/ir/program.h"
#include "vcgen/trace.h"

namespace whyrel::vcgen {

// An induction that is tried for a goal, taken apart for a report. Its tasks prove no goal.
struct TriedInduction {
  struct Case {
    std::string name;  // Such as "the case `Node`".
    std::size_t task;
  };
  std::string subject;      // Such as "`t`".
  std::vector<Case> cases;  // But for those that need no solver.
};

// One conjunct of an assertion.
struct Goal {
  ir::Obligation obligation;  // `related` also names the predicates that were unfolded to reach the conjunct.
  Range conjunct;             // What to underline. It may lie in a predicate's definition, or be unknown.
  // The position in Problem::tasks; nothing if the conjunct simplified to true or is among the hypotheses.
  std::optional<std::size_t> task;
  std::size_t events = 0;  // How many of the trace's events come before it.
  // The places that tell the conjunct from the assertion's others. See Part::path.
  std::vector<Range> path;
  std::vector<Related> remarks;  // The obligation's hints that bear on the conjunct. They are for when it fails.
  bool is_false = false;         // It is advisory, has no task, and simplified to false.
  std::vector<TriedInduction> inductions;  // Likeliest first. Only under Options::induction_cases.
};

struct Conditions {
  smt::Problem problem;
  std::vector<Goal> goals;  // In program order.
  Trace trace;
};

struct Options {
  std::set<ir::AdmissionId> withheld;  // Definitions that were not admitted.
  bool skip_trusted = false;           // Leave out the trusted assumes.
  bool induction_cases = false;        // Add a task for each case of each induction.
};

// The goals that `generate` gives, as far as the procedure's text decides them. Each has a task of its own, which is in
// no problem.
std::vector<Goal> list_goals(const ir::Program& program, const ir::Procedure& procedure);

Conditions generate(const ir::Program& program, const ir::Procedure& procedure, const Options& options = {});

}  // namespace whyrel::vcgen
