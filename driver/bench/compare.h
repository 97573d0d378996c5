#pragma once

#include <vector>

#include "driver/bench/record.h"

namespace whyrel::driver::bench {

// A changed verdict, a lost proof and a clear rise in resource counts are regressions. Time and memory never are.
std::vector<Finding> compare(const Suite& baseline, const Suite& current);

}  // namespace whyrel::driver::bench
