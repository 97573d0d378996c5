#include "driver/bench/bench.h"

#include <fmt/core.h>

#include <algorithm>

#include "driver/bench/compare.h"
#include "driver/bench/formats.h"
#include "driver/bench/measure.h"
#include "driver/report/terminal.h"
#include "driver/report/text.h"
#include "driver/system/files.h"
#include "driver/system/outputs.h"
#include "driver/version.h"

namespace whyrel::driver::bench {
namespace {

namespace fs = std::filesystem;

Suite load(const fs::path& path) { return suite_from_json(read_file(path), path.string()); }

Suite merge(const std::vector<fs::path>& paths) {
  Suite merged;
  for (const fs::path& path : paths) {
    Suite part = load(path);
    if (&path != &paths.front() && part.tool != merged.tool) {
      throw UsageError(
          fmt::format("`{}` is of {}, and the results before it are of {}", path.string(), part.tool, merged.tool));
    }
    merged.tool = part.tool;
    for (CaseRecord& record : part.cases) {
      if (merged.find(record.name) != nullptr)
        throw UsageError(fmt::format("`{}` repeats the case `{}`", path.string(), record.name));
      merged.cases.push_back(std::move(record));
    }
  }
  std::ranges::sort(merged.cases, {}, &CaseRecord::name);
  return merged;
}

// A baseline may have U+FFFD for each byte of a case's name that is not UTF-8.
Suite load_baseline(const fs::path& path, const std::vector<Case>& cases) {
  Suite baseline = load(path);
  for (const Case& subject : cases) {
    if (baseline.find(subject.name) != nullptr) continue;
    const auto found =
        std::ranges::find(baseline.cases, with_replacement_characters(subject.raw_name), &CaseRecord::name);
    if (found != baseline.cases.end()) found->name = subject.name;
  }
  return baseline;
}

Suite measure_all(const Command& command, const std::vector<Case>& cases) {
  Suite suite{full_version()};
  ProgressLine line;
  for (const Case& subject : cases) {
    line.show(suite.cases.size(), cases.size(), subject.name);
    suite.cases.push_back(measure(subject, command.request, command.seeds));
  }
  return suite;
}

bool updates_baseline(const Command& command) {
  return command.save && command.baseline && identity_of(*command.baseline) == Destination(*command.save).identity();
}

Outputs claim_outputs(const Command& command, const std::vector<Case>& cases) {
  Outputs outputs;
  for (const fs::path& path : command.paths) outputs.protect(path);
  for (const Case& subject : cases) outputs.protect_program({subject.path}, command.request.language.theory_path);
  // `--save` alone may name the baseline. The claim that it makes keeps the other outputs away.
  if (command.baseline && !updates_baseline(command)) outputs.protect(*command.baseline);
  outputs.claim_file("--save", command.save);
  outputs.claim_file("--json", command.json);
  outputs.claim_file("--csv", command.csv);
  outputs.claim_file("--goals-csv", command.goals_csv);
  outputs.claim_file("--junit", command.junit);
  return outputs;
}

// The results that saving to `path` would replace.
std::optional<Suite> saved_at(const fs::path& path, const std::vector<Case>& cases) try {
  if (Destination(path).kind() != Destination::Kind::File) return std::nullopt;
  return load_baseline(path, cases);
} catch (const UsageError&) {
  return std::nullopt;
}

// Why the run is not good enough to be saved, if it is not. A suite may hold cases that are meant to be rejected.
std::optional<std::string> objection_to_saving(const Command& command, const std::vector<Case>& cases,
                                               const Suite& suite, ExitStatus status) {
  if (status == ExitStatus::InternalError) return "a case ended in an internal error";
  if (status == ExitStatus::NotProved && updates_baseline(command)) {
    return "it is the baseline, and there are regressions; to accept them, leave out `--baseline`";
  }
  const std::optional<Suite> replaced = saved_at(*command.save, cases);
  for (const CaseRecord& record : suite.cases) {
    if (!replaced || record.verdict != "rejected") continue;
    if (const CaseRecord* before = replaced->find(record.name); before == nullptr || before->verdict != "rejected") {
      return fmt::format("the case `{}` is rejected; if that is intended, remove the file first", record.name);
    }
  }
  return std::nullopt;
}

ExitStatus status_of(const Suite& suite, const std::vector<Finding>& findings) {
  if (std::ranges::count(suite.cases, "error", &CaseRecord::verdict) != 0) return ExitStatus::InternalError;
  return std::ranges::any_of(findings, &Finding::regression) ? ExitStatus::NotProved : ExitStatus::Success;
}

}  // namespace

ExitStatus run(const Command& command) {
  const std::vector<Case> cases = command.merge ? std::vector<Case>{} : find_cases(command.paths);
  Outputs outputs = claim_outputs(command, cases);
  const auto baseline = command.baseline ? std::optional(load_baseline(*command.baseline, cases)) : std::nullopt;
  const Suite suite = command.merge ? merge(command.paths) : measure_all(command, share_of(cases, command.shard));
  const std::vector<Finding> findings = baseline ? compare(*baseline, suite) : std::vector<Finding>{};
  const ExitStatus status = status_of(suite, findings);
  const std::string table = to_table(suite, baseline, findings);

  const auto compared = [&](const CaseRecord& record) { return baseline->find(record.name) != nullptr; };
  if (status != ExitStatus::InternalError && baseline && !suite.cases.empty() && command.shard.count == 1 &&
      std::ranges::none_of(suite.cases, compared)) {
    print(outputs.console(), table);
    throw UsageError(fmt::format("`{}` has none of these cases, so nothing was compared", command.baseline->string()));
  }

  if (const auto objection = command.save ? objection_to_saving(command, cases, suite, status) : std::nullopt) {
    outputs.note_failure(fmt::format("`{}` is not written: {}", command.save->string(), *objection));
  } else if (command.save) {
    outputs.write(*command.save, to_json(suite));
  }
  if (command.json) outputs.write(*command.json, to_json(suite, findings));
  if (command.csv) outputs.write(*command.csv, cases_to_csv(suite));
  if (command.goals_csv) outputs.write(*command.goals_csv, goals_to_csv(suite));
  if (command.junit) outputs.write(*command.junit, to_junit(suite, baseline, findings));
  if (!outputs.print(outputs.console(), table)) outputs.print(stderr, table);
  outputs.print(stderr, usage_errors_text(outputs.failures(), Palette::of(stderr)));
  return status == ExitStatus::Success && !outputs.failures().empty() ? ExitStatus::Rejected : status;
}

}  // namespace whyrel::driver::bench
