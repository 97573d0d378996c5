// Decides tasks with Z3 and cvc5 in forked workers. docs/portfolio.md describes the schedule.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "smt/problem.h"
#include "smt/solvers/answer.h"
#include "smt/solvers/solver.h"

namespace whyrel::smt {

class Cache;

enum class Status {
  Proved,
  Refuted,
  Unknown,  // Every attempt gave up. An undecided Effort::Quick task also ends here.
  Timeout,
  Error,    // Every attempt crashed, or the solvers disagree.
  Skipped,  // Not selected, or still open when the run was interrupted.
};

// "proved", "refuted", "unknown", "timeout", "error" or "skipped".
std::string_view name_of(Status status);

struct Attempt {
  Backend solver;
  std::string configuration;  // Such as "sweep" or "enum-inst".
  std::size_t alternative = 0;
  Answer answer = Answer::Unknown;
  double seconds = 0;
  // In the solver's own repeatable units; 0 if the worker was killed. Tasks proved as one group share its cost.
  std::uint64_t resources = 0;
  std::string reason;  // For an answer other than Sat and Unsat.
};

struct Outcome {
  Status status = Status::Skipped;
  std::optional<Backend> solver;  // The one that proved or refuted the task.
  double seconds = 0;             // The time during which some worker was on the task and could run.
  std::vector<Attempt> attempts;  // In the order in which they ended. Empty if `cached`.
  bool cached = false;
  bool lasting = false;       // The cache has it, or would keep it.
  bool disagreement = false;  // One query got both Sat and Unsat: an internal error. The status is Error.
  // The values of Task::observed, or nothing. Unless the status is Refuted they are only a candidate, from an inexact
  // query or from a solver that gave up, and may violate the hypotheses.
  std::vector<Value> model;
  std::size_t alternative = 0;  // The one that proved the task, or else 0.
};

// A position in the list of problems, and one in that problem's tasks.
struct TaskId {
  std::size_t problem = 0;
  std::size_t task = 0;
  auto operator<=>(const TaskId&) const = default;
};

struct Progress {
  TaskId task;             // The one that has just been settled,
  const Outcome& outcome;  // and how.
  std::size_t settled;     // How many of the selected tasks are settled by now.
  std::size_t selected;
};

struct Options {
  double timeout = 10;            // For one task, as Outcome::seconds counts.
  unsigned jobs = 0;              // Workers at one time; 0 for all cores.
  std::size_t memory_mb = 900;    // What a worker may map beyond what it inherits.
  std::optional<Backend> solver;  // Use only this one.
  unsigned seed = 0;
  // By default each call sets the solvers up anew. Keep one native_solvers() to pay for that once over several calls.
  SolverFactory* solvers = nullptr;
  Cache* cache = nullptr;                           // Consulted first, and saved before the call returns.
  std::function<bool(TaskId)> select;               // If set, the tasks that it rejects are Skipped.
  std::function<void(const Progress&)> on_settled;  // Called in the calling process, once for each selected task.
  // Called at most once, while no worker runs, with the tasks that the first round of the race has left open. It gives
  // those that it has shown false by other means, and they end as Refuted. It may call solve.
  std::function<std::vector<TaskId>(const std::vector<TaskId>&)> refute;
  // Asked of each task that `refute` has left open. One that it gives up ends as Unknown.
  std::function<bool(TaskId)> abandon;
  // Asked of each task that the sweep leaves undecided, before its race. One that it shows false ends as Refuted.
  // Workers may be running, so it must be quick and must not call solve.
  std::function<bool(TaskId)> probe;
};

struct Results {
  std::vector<std::vector<Outcome>> outcomes;  // By problem, then by task.
  bool interrupted = false;                    // SIGINT came during the call.
  std::size_t peak_worker_kb = 0;              // The largest resident size that a worker reached.

  const Outcome& operator[](TaskId id) const { return outcomes[id.problem][id.task]; }
};

// Forks, so the process must have no other threads. No worker is left when it returns. SIGINT makes the call
// return what is known. It does not end the process, but a handler of the caller's runs.
Results solve(std::span<const Problem* const> problems, const Options& options);

// What a lasting outcome depends on besides its task.
std::string salt_for(const Options& options, Effort effort);

}  // namespace whyrel::smt
