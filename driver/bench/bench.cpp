#include "driver/bench/bench.h"

#include <fmt/core.h>

#include <algorithm>

#include "driver/bench/compare.h"
#include "driver/bench/formats.h"
#include "driver/bench/measure.h"
#include "driver/report/terminal.h"
#include "driver/system/files.h"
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

Suite measure_all(const Command& command) {
  const std::vector<Case> cases = share_of(find_cases(command.paths), command.shard);
  Suite suite{full_version()};
  ProgressLine line;
  for (const Case& subject : cases) {
    line.show(suite.cases.size(), cases.size(), subject.name);
    suite.cases.push_back(measure(subject, command.request, command.seeds));
  }
  return suite;
}

}  // namespace

ExitStatus run(const Command& command) {
  const std::optional<Suite> baseline = command.baseline ? std::optional(load(*command.baseline)) : std::nullopt;
  const Suite suite = command.merge ? merge(command.paths) : measure_all(command);
  const std::vector<Finding> findings = baseline ? compare(*baseline, suite) : std::vector<Finding>{};

  bool output_taken = false;
  const auto write = [&](const std::optional<fs::path>& path, const auto& contents) {
    if (path == "-") {
      output_taken = true;
      print(stdout, contents());
    } else if (path) {
      write_file(*path, contents());
    }
  };
  write(command.save, [&] { return to_json(suite); });
  write(command.json, [&] { return to_json(suite, findings); });
  write(command.csv, [&] { return cases_to_csv(suite); });
  write(command.goals_csv, [&] { return goals_to_csv(suite); });
  write(command.junit, [&] { return to_junit(suite, baseline, findings); });
  print(output_taken ? stderr : stdout, to_table(suite, baseline, findings));

  if (std::ranges::count(suite.cases, "error", &CaseRecord::verdict) != 0) return ExitStatus::InternalError;
  const auto compared = [&](const CaseRecord& record) { return baseline->find(record.name) != nullptr; };
  if (baseline && !suite.cases.empty() && command.shard.count == 1 && std::ranges::none_of(suite.cases, compared)) {
    throw UsageError(fmt::format("`{}` has none of these cases, so nothing was compared", command.baseline->string()));
  }
  return std::ranges::any_of(findings, &Finding::regression) ? ExitStatus::NotProved : ExitStatus::Success;
}

}  // namespace whyrel::driver::bench
