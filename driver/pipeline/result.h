// What a run found. Every report is a function of this.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "driver/pipeline/request.h"
#include "infer/text/edits.h"

namespace whyrel::explain {
struct Counterexample;
}

namespace whyrel::driver {

enum class Verdict {
  Verified,
  NotVerified,
  Rejected,
  Accepted,  // The run was asked to stop before proving, and found no error.
};

enum class ExitStatus { Success = 0, NotProved = 1, Rejected = 2, InternalError = 3 };

struct GoalResult {
  std::string id;  // "Unit.member/kind/N", where N counts the owner's goals of that kind.
  std::string owner;
  ir::Obligation obligation;
  Range conjunct;  // Known if the obligation's range is.
  smt::Outcome outcome;
  bool simplified = false;  // Proved with no solver.
  std::shared_ptr<const explain::Counterexample> counterexample;
  std::string why;         // It is not proved, where the status does not say enough.
  std::string attempt;     // The closest biprogram, for an `auto` that is not found.
  bool cut_short = false;  // Its member has a failing run, so the solvers did not get their full time.

  bool overturned = false;  // The solvers proved it from a claim that is not proved, and a run breaks it.

  bool proved() const { return outcome.status == smt::Status::Proved; }
  bool failed() const { return !proved() && outcome.status != smt::Status::Skipped; }
  // "z3", "cvc5", "simplifier", or empty if nothing decided the goal.
  std::string_view solver() const;
};

struct LinkResult {
  Range range;
  bool established = false;
  std::string text;  // The conclusion, or else what it lacks.
};

// What became of an `auto`.
struct InferenceResult {
  std::string owner;
  Range range;
  smt::Status status;  // Proved, Refuted or Unknown.
  bool cached = false;
  double seconds = 0;
  std::vector<std::string> methods;  // Those that it may have annotated.
};

struct Result {
  frontend::Sources sources;
  frontend::Diagnostics diagnostics;
  Stage stage = Stage::Verify;
  std::vector<GoalResult> goals;
  std::vector<ir::Assumption> assumptions;
  std::vector<LinkResult> links;
  std::vector<InferenceResult> inferences;
  infer::Edits edits;                             // The inferred text, if all of it is proved.
  std::shared_ptr<const typed::Program> program;  // That the goals are of, inferred text included.
  std::string edited_member;                      // The owner of Request::edited, if it has one.
  bool strict = false;
  bool partial = false;            // --only was given,
  std::size_t goals_left_out = 0;  // and did not match this many.
  bool interrupted = false;
  bool internal_error = false;  // A diagnostic of kind "internal" says which.
  double seconds = 0;
  std::size_t peak_worker_kb = 0;
  std::vector<std::filesystem::path> paths;  // As they were given.
  std::vector<std::string> unwritten;        // Why outputs could not be written. They have no bearing on the verdict.

  static Result empty_for(const Request& request);

  std::size_t count(smt::Status status) const;
  // With an error for each output that is unwritten.
  std::vector<frontend::Diagnostic> all_diagnostics() const;
  std::size_t warning_count() const;
  // Whether --strict objects to a warning or an assumption.
  bool fails_strictly() const;
  Verdict verdict() const;
  ExitStatus exit_status() const;

  void fail_internally(Range range, std::string_view what);
};

// "verified", "not-verified", "rejected" or "accepted".
std::string_view name_of(Verdict verdict);

// As smt::name_of, but a goal that an interrupt left open is "unknown".
std::string_view status_name(const GoalResult& goal);

}  // namespace whyrel::driver
