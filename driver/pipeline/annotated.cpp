#include "driver/pipeline/annotated.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "explain/counterexample.h"
#include "frontend/adequacy/annotations.h"

namespace whyrel::driver {
namespace {

using infer::Finding;

bool has_real_run(const GoalResult& goal) {
  return goal.counterexample && goal.counterexample->kind == explain::Counterexample::Kind::Run;
}

bool lacks_a_run(const GoalResult& goal) { return goal.failed() && !has_real_run(goal); }

class Restatement {
 public:
  explicit Restatement(const infer::Inference& inference)
      : inference_(inference), edits_(infer::flattened(inference.edits)) {}

  void move(Range& range) const { range = infer::original_range(range, edits_); }
  void move(std::vector<Related>& related) const {
    for (Related& each : related) move(each.range);
  }
  bool is_new(Range range) const { return infer::is_in_new_text(range, edits_); }

  void restate(GoalResult& goal) const {
    const bool is_in_new_text = is_new(goal.obligation.range);
    move(goal);
    for (const Finding& finding : inference_.findings) {
      const bool is_own = finding.owner == goal.owner;
      if (is_own && goal.obligation.kind == ir::GoalKind::Inference) return conclude(goal, finding);
      if (!goal.failed() || (!is_own && std::ranges::count(finding.methods, goal.owner) == 0)) continue;
      // A run of an inferred biprogram may break the postcondition only for want of a `Connect`.
      if (has_real_run(goal) && !is_in_new_text && !(is_own && finding.is_body)) continue;
      if (goal.outcome.status == smt::Status::Refuted) goal.outcome.status = smt::Status::Unknown;
      goal.counterexample.reset();
      goal.why = finding.ran_out_of_time ? "inference ran out of time; `--infer-timeout` gives it more"
                                         : "inference found no annotations that prove it, and no run that breaks it";
    }
  }

 private:
  void move(GoalResult& goal) const {
    move(goal.obligation.range);
    move(goal.obligation.related);
    move(goal.conjunct);
    for (Range& subject : goal.obligation.subjects) move(subject);
    if (!goal.counterexample) return;
    auto moved = std::make_shared<explain::Counterexample>(*goal.counterexample);
    for (interpreter::Chosen& chosen : moved->story.choices) move(chosen.choice.range);
    for (interpreter::Branch& branch : moved->story.branches) move(branch.range);
    move(moved->story.notes);
    goal.counterexample = std::move(moved);
  }

  static void conclude(GoalResult& goal, const Finding& finding) {
    if (finding.refutation) {
      goal.obligation = finding.refutation->obligation;
      goal.conjunct = finding.refutation->conjunct;
      goal.id = fmt::format("{}/{}/1", goal.owner, ir::name_of(goal.obligation.kind));
      goal.outcome.status = smt::Status::Refuted;
      goal.counterexample = std::make_shared<const explain::Counterexample>(finding.refutation->counterexample);
      goal.why = "no biprogram can prove it";
      return;
    }
    goal.why = finding.ran_out_of_time ? "the search ran out of time; `--infer-timeout` gives it more"
                                       : "the search found no proof, and no pair of runs that breaks the spec";
    goal.attempt = finding.attempt;
    for (const infer::Lack& lack : finding.lacks) {
      const auto is_written = [](Range range) { return range.known() && range.file != infer::kMadeUp; };
      const Range place = is_written(lack.conjunct)           ? lack.conjunct
                          : is_written(lack.obligation.range) ? lack.obligation.range
                                                              : Range{};
      const std::string side = lack.obligation.side ? fmt::format(" (on the {})", name_of(*lack.obligation.side)) : "";
      Related note{place, fmt::format("that attempt does not show that {}{}", lack.obligation.message, side)};
      const auto repeats = [&](const Related& it) { return it.range == note.range && it.note == note.note; };
      if (std::ranges::none_of(goal.obligation.related, repeats)) goal.obligation.related.push_back(std::move(note));
    }
  }

  const infer::Inference& inference_;
  infer::Edits edits_;
};

}  // namespace

std::variant<Annotated, std::string> annotate(const frontend::Sources& sources, const std::vector<FileId>& files,
                                              const typed::Program& original, const infer::Edits& edits,
                                              const Request& request) {
  Result result = Result::empty_for(request);
  const infer::Edits flat = infer::flattened(edits);
  for (const FileId file : files)
    result.sources.add(sources[file].name, infer::edited_text(sources, file, flat), result.diagnostics);
  std::optional<typed::Program> program;
  std::optional<ir::Program> lowered;
  if (!result.diagnostics.has_errors())
    program = frontend::check(result.sources, files, request.language, result.diagnostics);
  if (program) {
    if (std::optional<std::string> excess = frontend::excess_over(original, *program)) return *std::move(excess);
    lowered = frontend::lower(*program, request.language, result.diagnostics);
  }
  if (lowered) return Annotated{std::move(result), *std::move(program), *std::move(lowered)};
  return std::ranges::find(result.diagnostics.all(), frontend::Severity::Error, &frontend::Diagnostic::severity)
      ->message;
}

bool might_be_mended(const Result& result) { return std::ranges::any_of(result.goals, lacks_a_run); }

Result without_guesses(Result result) {
  for (GoalResult& goal : result.goals) {
    if (lacks_a_run(goal)) goal.outcome.status = smt::Status::Skipped;
  }
  result.inferences.clear();
  return result;
}

bool confirms(const Result& result, const infer::Inference& inference) {
  const Restatement restatement(inference);
  return std::ranges::none_of(result.goals, [&](const GoalResult& goal) {
    const auto claims_it = [&](const Finding& finding) { return finding.is_found && finding.owner == goal.owner; };
    return goal.failed() &&
           (restatement.is_new(goal.obligation.range) || std::ranges::any_of(inference.findings, claims_it));
  });
}

Result restate(Result result, const frontend::Sources& sources, const infer::Inference& inference, bool is_cached) {
  const Restatement restatement(inference);
  if (confirms(result, inference)) result.edits = inference.edits;
  for (const Finding& finding : inference.findings) {
    const auto fails = [&](const GoalResult& goal) { return goal.owner == finding.owner && !goal.proved(); };
    const bool holds = std::ranges::none_of(result.goals, fails) && (finding.is_found || !finding.is_body);
    const auto status = finding.refutation ? smt::Status::Refuted : holds ? smt::Status::Proved : smt::Status::Unknown;
    result.inferences.push_back({finding.owner, finding.request, status, is_cached, finding.seconds, finding.methods});
  }
  for (GoalResult& goal : result.goals) restatement.restate(goal);
  for (ir::Assumption& assumption : result.assumptions) restatement.move(assumption.range);
  for (LinkResult& link : result.links) restatement.move(link.range);
  frontend::Diagnostics diagnostics;
  for (frontend::Diagnostic diagnostic : result.diagnostics.all()) {
    // Advice on the style of inferred text is not for the user. What a link lacks is.
    if (diagnostic.severity == frontend::Severity::Warning && diagnostic.kind != "linking" &&
        restatement.is_new(diagnostic.range))
      continue;
    restatement.move(diagnostic.range);
    restatement.move(diagnostic.related);
    diagnostics.add(std::move(diagnostic));
  }
  result.diagnostics = std::move(diagnostics);
  result.sources = sources;
  return result;
}

}  // namespace whyrel::driver
