#include "test/end_to_end/mutants.h"

#include <fmt/core.h>

#include <algorithm>
#include <sstream>
#include <stdexcept>
#include <vector>

#include "driver/bench/cases.h"
#include "driver/pipeline/verify.h"
#include "driver/report/text.h"
#include "test/end_to_end/expectations.h"
#include "test/support/scratch.h"

namespace whyrel::test {
namespace {

namespace fs = std::filesystem;

struct Edit {
  std::string file;
  std::string text;
  std::string replacement;
};

struct Mutant {
  std::string benchmark;
  std::vector<Edit> edits;
  std::vector<std::string> fails;
  std::vector<std::string> proves;
};

Mutant read_mutant(const fs::path& path) {
  Mutant mutant;
  std::string file;
  std::string previous_key;
  std::istringstream lines(driver::read_file(path));
  for (std::string line; std::getline(lines, line);) {
    if (line.empty() || line.starts_with('#')) continue;
    const std::string key = line.substr(0, line.find(':'));
    std::string value = line.substr(std::min(key.size() + 1, line.size()));
    if (value.starts_with(' ')) value.erase(0, 1);
    if (key == previous_key && (key == "replace" || key == "with")) value.insert(0, "\n");

    if (key == "benchmark") {
      mutant.benchmark = value;
    } else if (key == "file") {
      file = value;
    } else if (key == "replace") {
      if (key != previous_key) mutant.edits.push_back({file});
      mutant.edits.back().text += value;
    } else if (key == "with" && !mutant.edits.empty()) {
      mutant.edits.back().replacement += value;
    } else if (key == "fails" || key == "proves") {
      std::istringstream words(value);
      for (std::string word; words >> word;) (key == "fails" ? mutant.fails : mutant.proves).push_back(word);
    } else {
      throw std::runtime_error("unexpected line: " + line);
    }
    previous_key = key;
  }
  if (mutant.benchmark.empty() || mutant.edits.empty() || mutant.fails.empty()) {
    throw std::runtime_error("a mutant needs `benchmark`, `file`, `replace`, `with` and `fails`");
  }
  return mutant;
}

void apply_edit(const Edit& edit, const Scratch& copy) {
  std::string text = driver::read_file(copy.path() / edit.file);
  const std::size_t at = text.find(edit.text);
  if (at == std::string::npos || at != text.rfind(edit.text)) {
    throw std::runtime_error(fmt::format("`{}` must occur exactly once in {}", edit.text, edit.file));
  }
  copy.write(edit.file, text.replace(at, edit.text.size(), edit.replacement));
}

driver::Result run(const fs::path& path, const std::vector<std::string>& owners, double timeout) {
  return driver::verify(driver::bench::request_for(path, {.solving = {.timeout = timeout}, .only = owners}));
}

std::string unless_verified(std::string_view fault, const driver::Result& result) {
  if (result.verdict() == driver::Verdict::Verified) return "";
  return fmt::format("{}\n\n{}", fault, driver::text_report(result));
}

}  // namespace

std::string mutant_fault(const fs::path& path, const fs::path& benchmarks) {
  const Mutant mutant = read_mutant(path);
  const Scratch copy;
  fs::copy(benchmarks / mutant.benchmark, copy.path(), fs::copy_options::recursive);
  for (const Edit& edit : mutant.edits) apply_edit(edit, copy);

  // Running out of time counts as failing only where the original needs far less.
  const driver::Result original = run(benchmarks / mutant.benchmark, mutant.fails, kLongTimeout);
  if (std::string fault = unless_verified("the original does not verify", original); !fault.empty()) return fault;
  double timeout = 1;
  for (const driver::GoalResult& goal : original.goals) timeout = std::max(timeout, 3 * goal.outcome.seconds);

  const driver::Result result = run(copy.path(), mutant.fails, timeout);
  for (const std::string& owner : mutant.fails) {
    const auto fails = [&](const driver::GoalResult& goal) {
      const smt::Status status = goal.outcome.status;
      return (goal.owner == owner || goal.owner.starts_with(owner + ".")) && !goal.proved() &&
             status != smt::Status::Error && status != smt::Status::Skipped;
    };
    if (result.internal_error || std::ranges::none_of(result.goals, fails)) {
      return fmt::format("{} does not fail\n\n{}", owner, driver::text_report(result));
    }
  }
  if (mutant.proves.empty()) return "";
  return unless_verified("an owner that must still be proved is not", run(copy.path(), mutant.proves, kLongTimeout));
}

}  // namespace whyrel::test
