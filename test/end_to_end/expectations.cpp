#include "test/end_to_end/expectations.h"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "driver/bench/cases.h"
#include "driver/pipeline/verify.h"
#include "driver/report/text.h"

namespace whyrel::test {
namespace {

namespace fs = std::filesystem;

constexpr double kShortTimeout = 1;
constexpr double kSecondTimeout = 10;

// Something that a run reports, or that a comment says it must.
struct Event {
  std::string label;  // "fails", "error", "warning" or "assumed".
  std::string kind;
  std::string file;  // Empty if there is no place.
  std::uint32_t line = 0;
  std::string text;  // The message, or a part of it.
  bool timed_out = false;
};

// Reads `KIND` or `KIND "part of the message"`.
void read_subject(std::string_view rest, Event& event) {
  const auto skip_spaces = [&] { rest.remove_prefix(std::min(rest.find_first_not_of(' '), rest.size())); };
  skip_spaces();
  event.kind = rest.substr(0, rest.find_first_of(" *\""));
  rest.remove_prefix(event.kind.size());
  skip_spaces();
  if (rest.starts_with('"')) event.text = rest.substr(1, std::min(rest.find("\" *"), rest.rfind('"')) - 1);
}

std::vector<Event> expected_events(const fs::path& path) {
  frontend::Sources sources;
  frontend::Diagnostics ignored;
  sources.load_program({path}, ignored);
  if (fs::is_directory(path)) {
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(path)) {
      if (entry.path().extension() == ".mlw") sources.load(entry.path(), ignored);
    }
  }
  std::vector<Event> events;
  for (FileId file; file.index < sources.size(); ++file.index) {
    const fs::path name = sources[file].name;
    for (const char* label : {"fails", "error", "warning", "assumed"}) {
      const std::string opening = fmt::format("{}* {}:", name.extension() == ".mlw" ? '(' : '/', label);
      for (std::uint32_t number = 1; number <= sources[file].line_starts.size(); ++number) {
        const std::string_view line = sources.line(file, number);
        for (auto at = line.find(opening); at != std::string_view::npos; at = line.find(opening, at + 1)) {
          events.push_back({label, "", name.filename(), number});
          read_subject(line.substr(at + opening.size()), events.back());
        }
      }
    }
  }
  return events;
}

std::vector<Event> actual_events(const driver::Result& result) {
  std::vector<Event> events;
  const auto add = [&](const char* label, std::string_view kind, Range range, const std::string& text) {
    const std::string file = range.known() ? fs::path(result.sources[range.file].name).filename() : "";
    events.push_back({label, std::string(kind), file, range.begin.line, text});
  };
  for (const driver::GoalResult& goal : result.goals) {
    if (goal.proved()) continue;
    // No comment can expect a solver's crash or an interrupt.
    const smt::Status status = goal.outcome.status;
    const bool broke = status == smt::Status::Error || status == smt::Status::Skipped;
    add(broke ? "no answer" : "fails", ir::name_of(goal.obligation.kind), goal.obligation.range,
        goal.obligation.message);
    events.back().timed_out = status == smt::Status::Timeout;
  }
  for (const frontend::Diagnostic& diagnostic : result.diagnostics.all()) {
    add(diagnostic.severity == frontend::Severity::Error ? "error" : "warning", diagnostic.kind, diagnostic.range,
        diagnostic.message);
  }
  for (const ir::Assumption& assumption : result.assumptions) {
    add("assumed", assumption.kind, assumption.range, assumption.text);
  }
  return events;
}

// What has no place may be expected on any line.
bool coincide(const Event& expected, const Event& actual) {
  return expected.label == actual.label && expected.kind == actual.kind &&
         (actual.file.empty() || (expected.file == actual.file && expected.line == actual.line));
}

struct Comparison {
  std::string faults;
  bool wants_more_time = false;
};

Comparison compare(const std::vector<Event>& expected, const driver::Result& result) {
  Comparison comparison;
  const auto fault = [&](const char* what, const Event& event) {
    comparison.faults +=
        fmt::format("{}:{}: {} `{}: {}` {}\n", event.file, event.line, what, event.label, event.kind, event.text);
  };
  const std::vector<Event> actual = actual_events(result);
  for (const Event& wish : expected) {
    const auto meets = [&](const Event& event) {
      return coincide(wish, event) && event.text.find(wish.text) != std::string::npos;
    };
    if (std::ranges::none_of(actual, meets)) fault("missing", wish);
  }
  for (const Event& event : actual) {
    if (std::ranges::any_of(expected, [&](const Event& wish) { return coincide(wish, event); })) continue;
    fault("unexpected", event);
    comparison.wants_more_time = comparison.wants_more_time || event.timed_out;
  }
  if (result.interrupted) comparison.faults += "the run was interrupted\n";
  if (!comparison.faults.empty()) comparison.faults += "\n" + driver::text_report(result);
  return comparison;
}

// Comments say which goals fail, so none may be cut short.
driver::Result run(const fs::path& path, double timeout, bool strict = false) {
  return driver::verify(
      driver::bench::request_for(path, {.solving = {.timeout = timeout}, .strict = strict, .keep_going = true}));
}

}  // namespace

// A false goal may take all the time it is given. So a program that has one gets little, and more only if that cost it
// a goal that must be proved.
std::string unmet_expectations(const fs::path& path) {
  const std::vector<Event> expected = expected_events(path);
  const bool must_fail = std::ranges::count(expected, "fails", &Event::label) != 0;
  const Comparison first = compare(expected, run(path, must_fail ? kShortTimeout : kLongTimeout));
  return must_fail && first.wants_more_time ? compare(expected, run(path, kSecondTimeout)).faults : first.faults;
}

std::string strict_failure(const fs::path& path) {
  const driver::Result result = run(path, kLongTimeout, true);
  return result.verdict() == driver::Verdict::Verified ? "" : driver::text_report(result);
}

}  // namespace whyrel::test
