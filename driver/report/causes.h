// Sorts the goals that failed by the fact that they lack, so that a report can show each fact once.
#pragma once

#include <string>
#include <vector>

#include "driver/pipeline/result.h"

namespace whyrel::driver {

struct Cause {
  std::vector<const GoalResult*> goals;  // The one to show in full comes first.
  std::string fact;                      // What they all need, to follow "it is not known here that". May be empty.
};

// In the order of their first goals.
std::vector<Cause> causes_of(const Result& result);

}  // namespace whyrel::driver
