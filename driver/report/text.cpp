#include "driver/report/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <ranges>
#include <set>

#include "driver/report/causes.h"
#include "driver/report/snippet.h"
#include "driver/report/table.h"
#include "driver/report/words.h"
#include "frontend/source/decoding.h"

namespace whyrel::driver {
namespace {

using frontend::printable;
using smt::Status;

// Messages in the form that compilers use, which editors can follow.
struct Messages {
  const frontend::Sources& sources;
  const Palette& palette;

  std::string message(std::string_view label, Colour colour, Range place, std::string_view text, Range marked) const {
    return fmt::format("{} {} {}\n{}", palette.paint(Colour::Bold, place_of(place, sources) + ":"),
                       palette.paint(colour, std::string(label) + ":"), printable(text),
                       snippet(marked, sources, palette, colour));
  }

  std::string note(Range place, std::string_view text) const {
    if (!place.known()) return fmt::format("      = {}\n", printable(text));
    return message("note", Colour::Cyan, place, text, place);
  }

  std::string notes(const std::vector<Related>& related) const {
    std::string out;
    for (const Related& other : related) out += note(other.range, other.note);
    return out;
  }

  std::string diagnostic(const frontend::Diagnostic& it) const {
    const bool error = it.severity == frontend::Severity::Error;
    return message(error ? "error" : "warning", error ? Colour::Red : Colour::Yellow, it.range,
                   fmt::format("{} [{}]", it.message, it.kind), it.range) +
           notes(it.related);
  }

  std::string failure(const GoalResult& goal) const {
    const Range range = goal.obligation.range;
    const bool within = contains(range, goal.conjunct);
    std::string out = message("error", Colour::Red, range, fmt::format("{} [{}]", complaint(goal), goal.id),
                              within ? goal.conjunct : range);
    out += note({}, fmt::format("{}: {}", status_name(goal), reason(goal)));
    if (goal.counterexample) out += counterexample_text(*goal.counterexample, sources, true);
    if (!goal.attempt.empty()) out += note({}, "the closest attempt:");
    for (const auto line : goal.attempt | std::views::split('\n'))
      out += fmt::format("          {}\n", std::string_view(line.begin(), line.end()));
    const auto& related = goal.obligation.related;
    if (!within && std::ranges::find(related, goal.conjunct, &Related::range) == related.end()) {
      out += message("note", Colour::Cyan, goal.conjunct, "this is the part that is not shown", goal.conjunct);
    }
    return out + notes(related);
  }
};

// The goals that share the first one's cause, each kind with its lines.
std::string others_of(const Cause& cause) {
  constexpr std::size_t kMostLines = 12;
  std::map<std::string_view, std::set<std::uint32_t>> lines;
  for (const GoalResult* goal : cause.goals | std::views::drop(1))
    lines[ir::name_of(goal->obligation.kind)].insert(goal->obligation.range.begin.line);
  std::string list;
  for (const auto& [kind, numbers] : lines) {
    list += fmt::format("{}{} in line{} {}{}", list.empty() ? "" : "; ", kind, numbers.size() == 1 ? "" : "s",
                        fmt::join(numbers | std::views::take(kMostLines), ", "),
                        numbers.size() > kMostLines ? ", ..." : "");
  }
  return fmt::format("the same holds back {}: {}", counted(cause.goals.size() - 1, "more goal"), list);
}

// Goals that share a cause are shown once.
std::string failures(const Result& result, const TextOptions& options) {
  const Messages messages{result.sources, options.palette};
  std::string out;
  for (Cause& cause : causes_of(result)) {
    std::ranges::stable_partition(cause.goals,
                                  [&](const GoalResult* goal) { return options.shown.contains(goal->id); });
    const GoalResult& first = *cause.goals.front();
    if (!options.shown.contains(first.id)) {
      out += messages.failure(first);
    } else if (cause.fact.empty() && cause.goals.size() == 1) {
      continue;
    } else {
      out += messages.message("note", Colour::Cyan, first.obligation.range, fmt::format("more on {}", first.id), {});
    }
    if (!cause.fact.empty()) out += messages.note({}, "it is not known here that " + cause.fact);
    if (cause.goals.size() > 1) out += messages.note({}, others_of(cause));
    out += "\n";
  }
  return out;
}

std::string attempts_table(const GoalResult& goal) {
  std::vector<std::vector<std::string>> rows;
  for (const smt::Attempt& attempt : goal.outcome.attempts) {
    std::string configuration = attempt.configuration;
    if (attempt.alternative != 0) configuration += fmt::format(", fallback {}", attempt.alternative);
    rows.push_back({"  ", std::string(smt::name_of(attempt.solver)), configuration,
                    std::string(smt::name_of(attempt.answer)), fmt::format("{:.2f} s", attempt.seconds),
                    attempt.reason.substr(0, attempt.reason.find('\n'))});
  }
  return tabulate(rows, "llllrl");
}

// The goals with `status`, each with what the solvers did.
std::string attempts_report(const Result& result, Status status, std::string_view title, const TextOptions& options) {
  constexpr int kMoreTime = 3;
  if (result.count(status) == 0) return "";
  std::string out =
      options.palette.paint(Colour::Bold, fmt::format("{} {}:", counted(result.count(status), "goal"), title));
  out += "\n";
  for (const GoalResult& goal : result.goals) {
    if (goal.outcome.status != status) continue;
    out += fmt::format("  {} at {}: `{}`\n{}", goal.id, place_of(goal.obligation.range, result.sources),
                       excerpt(goal.conjunct, result.sources), attempts_table(goal));
    if (options.rerun.empty()) continue;
    out += fmt::format("    rerun: {} --timeout {:g} --only {}\n", options.rerun,
                       options.timeout * (status == Status::Timeout ? kMoreTime : 1), shell_word(goal.id));
  }
  return out + "\n";
}

std::string goal_table(const Result& result) {
  if (result.goals.empty()) return "";
  std::vector<std::vector<std::string>> rows{{"goal", "place", "status", "solver", "seconds"}};
  for (const GoalResult& goal : result.goals) {
    rows.push_back(
        {goal.id, place_of(goal.obligation.range, result.sources), std::string(status_name(goal)),
         fmt::format("{}{}", goal.solver().empty() ? "-" : goal.solver(), goal.outcome.cached ? " (cached)" : ""),
         fmt::format("{:.3f}", goal.outcome.seconds)});
  }
  return tabulate(rows, "llllr") + "\n";
}

std::string links(const Result& result, const Palette& palette) {
  std::string out;
  for (const LinkResult& link : result.links) {
    out += Messages{result.sources, palette}.message("linking", link.established ? Colour::Green : Colour::Yellow,
                                                     link.range, link.text, {});
  }
  return out;
}

std::string inferences(const Result& result, const TextOptions& options) {
  std::string out;
  for (const InferenceResult& inference : result.inferences) {
    if (inference.status != Status::Proved) continue;
    const std::string text =
        fmt::format("the proof of `{}`, {}{}", inference.owner,
                    inference.cached ? "from the cache" : fmt::format("in {:.2f} s", inference.seconds),
                    options.suggests_infer && out.empty() ? "; `whyrel infer` prints it" : "");
    out += Messages{result.sources, options.palette}.message("inferred", Colour::Green, inference.range, text, {});
  }
  return out;
}

std::string goal_counts(const Result& result) {
  const std::size_t proved = result.count(Status::Proved);
  if (result.goals.empty()) return "no goals";
  if (proved == result.goals.size()) return counted(proved, "goal") + " proved";
  const auto cut_short = std::ranges::count_if(result.goals, &GoalResult::cut_short);
  std::string rest;
  for (const auto& [status, words] : {std::pair{Status::Refuted, "refuted"},
                                      {Status::Unknown, "unknown"},
                                      {Status::Timeout, "timed out"},
                                      {Status::Error, "in error"},
                                      {Status::Skipped, "still open"}}) {
    if (const std::size_t count = result.count(status))
      rest += fmt::format("{}{} {}", rest.empty() ? "" : ", ", count, words);
    if (status == Status::Unknown && cut_short != 0) rest += fmt::format(" of which {} cut short", cut_short);
  }
  return fmt::format("{} of {} proved ({})", proved, counted(result.goals.size(), "goal"), rest);
}

}  // namespace

std::string failure_text(const GoalResult& goal, const frontend::Sources& sources, const Palette& palette) {
  return Messages{sources, palette}.failure(goal) + "\n";
}

std::string diagnostics_text(const frontend::Diagnostics& diagnostics, const frontend::Sources& sources,
                             const Palette& palette) {
  std::string out;
  for (const frontend::Diagnostic& diagnostic : diagnostics.all()) {
    out += Messages{sources, palette}.diagnostic(diagnostic) + (diagnostic.range.known() ? "\n" : "");
  }
  return out;
}

std::string assumptions_text(const Result& result, const Palette& palette) {
  if (result.assumptions.empty()) return "";
  std::string out = palette.paint(Colour::Bold, "Taken on trust:") + "\n";
  for (const ir::Assumption& assumption : result.assumptions) {
    const std::string place = assumption.range.known() ? place_of(assumption.range, result.sources) + ": " : "";
    out += fmt::format("  {}{} [{}]\n", place, printable(assumption.text), assumption.kind);
  }
  return out + "\n";
}

std::string usage_errors_text(const std::vector<std::string>& messages, const Palette& palette) {
  frontend::Diagnostics diagnostics;
  for (const std::string& message : messages) diagnostics.error("usage", {}, message);
  return diagnostics_text(diagnostics, {}, palette);
}

std::string summary(const Result& result, const Palette& palette) {
  const Verdict verdict = result.verdict();
  const std::size_t warnings = result.warning_count();
  const std::string warned = warnings == 0 ? "" : ", " + counted(warnings, "warning");
  if (verdict == Verdict::Rejected) {
    const std::size_t errors = result.diagnostics.all().size() - warnings;
    return fmt::format("{} {}{}", palette.paint(Colour::Red, "rejected:"), counted(errors, "error"), warned);
  }
  if (verdict == Verdict::Accepted) {
    return fmt::format("{} no {}errors{}; nothing was proved", palette.paint(Colour::Green, "accepted:"),
                       result.stage == Stage::Parse ? "syntax " : "", warned);
  }

  std::string head = verdict == Verdict::Verified ? "verified" : "not verified";
  if (verdict == Verdict::Verified && result.goals.empty()) head = "nothing to verify";
  if (result.internal_error) head += " (internal error)";
  if (result.interrupted) head += " (interrupted)";
  if (result.partial) head += " (partial run)";
  const bool unqualified = !result.partial && !result.goals.empty();
  const Colour colour = verdict != Verdict::Verified ? Colour::Red : unqualified ? Colour::Green : Colour::Yellow;
  std::string out = fmt::format("{} {}", palette.paint(colour, head + ":"), goal_counts(result));
  if (result.partial) out += fmt::format(", {} left out by --only", result.goals_left_out);
  out += fmt::format(", {}{}, {:.2f} s", counted(result.assumptions.size(), "assumption"), warned, result.seconds);
  if (result.fails_strictly()) out += "; --strict allows no warnings and no assumptions";
  return out;
}

std::string text_report(const Result& result, const TextOptions& options) {
  const Palette& palette = options.palette;
  std::string out = options.goal_table ? goal_table(result) : "";
  out += diagnostics_text(result.diagnostics, result.sources, palette);
  out += failures(result, options);
  out += attempts_report(result, Status::Timeout, "ran out of time", options);
  out += attempts_report(result, Status::Error, "ended in a solver error", options);
  out += assumptions_text(result, palette);
  out += links(result, palette);
  out += inferences(result, options);
  return out + summary(result, palette) + "\n";
}

}  // namespace whyrel::driver
