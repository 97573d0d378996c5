#include "driver/pipeline/result.h"

#include <algorithm>
#include <array>

namespace whyrel::driver {

std::string_view GoalResult::solver() const {
  if (simplified) return "simplifier";
  return outcome.solver ? smt::name_of(*outcome.solver) : "";
}

Result Result::empty_for(const Request& request) {
  return {.sources = frontend::Sources(request.unsaved),
          .stage = request.stage,
          .strict = request.strict,
          .partial = !request.only.empty(),
          .paths = request.paths};
}

std::size_t Result::count(smt::Status status) const {
  return static_cast<std::size_t>(
      std::ranges::count_if(goals, [&](const GoalResult& goal) { return goal.outcome.status == status; }));
}

std::vector<frontend::Diagnostic> Result::all_diagnostics() const {
  std::vector<frontend::Diagnostic> all = diagnostics.all();
  for (const std::string& message : unwritten) all.push_back({frontend::Severity::Error, "usage", {}, message});
  return all;
}

std::size_t Result::warning_count() const {
  return static_cast<std::size_t>(
      std::ranges::count(diagnostics.all(), frontend::Severity::Warning, &frontend::Diagnostic::severity));
}

bool Result::fails_strictly() const { return strict && (warning_count() != 0 || !assumptions.empty()); }

Verdict Result::verdict() const {
  if (internal_error || interrupted) return Verdict::NotVerified;
  if (diagnostics.has_errors()) return Verdict::Rejected;
  if (!std::ranges::all_of(goals, &GoalResult::proved) || fails_strictly()) return Verdict::NotVerified;
  return stage == Stage::Verify ? Verdict::Verified : Verdict::Accepted;
}

ExitStatus Result::exit_status() const {
  if (internal_error) return ExitStatus::InternalError;
  if (verdict() == Verdict::Rejected) return ExitStatus::Rejected;
  if (verdict() == Verdict::NotVerified) return ExitStatus::NotProved;
  return unwritten.empty() ? ExitStatus::Success : ExitStatus::Rejected;
}

void Result::fail_internally(Range range, std::string_view what) {
  internal_error = true;
  diagnostics.error("internal", range, "internal error: " + std::string(what));
}

std::string_view name_of(Verdict verdict) {
  static constexpr auto kNames = std::to_array<std::string_view>({"verified", "not-verified", "rejected", "accepted"});
  return kNames.at(static_cast<std::size_t>(verdict));
}

std::string_view status_name(const GoalResult& goal) {
  return smt::name_of(goal.outcome.status == smt::Status::Skipped ? smt::Status::Unknown : goal.outcome.status);
}

}  // namespace whyrel::driver
