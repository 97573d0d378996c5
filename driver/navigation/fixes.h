// The edits that a message suggests.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "driver/pipeline/result.h"

namespace whyrel::driver::navigation {

struct Fix {
  std::string title;
  std::vector<std::pair<Range, std::string>> edits;  // Each text replaces its range, which may be empty.
};

// For a goal of `result` that is not proved.
std::vector<Fix> fixes_for(const GoalResult& goal, const Result& result);
std::vector<Fix> fixes_for(const frontend::Diagnostic& diagnostic, const frontend::Sources& sources);

}  // namespace whyrel::driver::navigation
