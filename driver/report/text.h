// The report for people.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "driver/pipeline/result.h"
#include "driver/report/terminal.h"

namespace whyrel::driver {

struct TextOptions {
  Palette palette;
  bool goal_table = false;
  std::string rerun;  // A command that repeats the run, to which `--timeout` and `--only` can be added.
  double timeout = 0;
  bool suggests_infer = true;
  std::set<std::string> shown;  // The ids of the goals whose failures have been printed already.
};

// One goal that is not proved, with an empty line after it.
std::string failure_text(const GoalResult& goal, const frontend::Sources& sources, const Palette& palette);

// Diagnostics, unproved goals, timeouts, assumptions, linking, inferences, and last the summary line.
std::string text_report(const Result& result, const TextOptions& options = {});

// Only the errors and warnings.
std::string diagnostics_text(const frontend::Diagnostics& diagnostics, const frontend::Sources& sources,
                             const Palette& palette);

// What is taken on trust, with an empty line after it. Empty if nothing is.
std::string assumptions_text(const Result& result, const Palette& palette);

std::string usage_errors_text(const std::vector<std::string>& messages, const Palette& palette);

// The verdict and the counts, on one line with no line end.
std::string summary(const Result& result, const Palette& palette = {});

}  // namespace whyrel::driver
