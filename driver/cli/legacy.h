// The original tool's command line, as existing Makefiles type it.
#pragma once

#include <string>
#include <vector>

namespace whyrel::driver {

// Rewrites single-dash flags to ours, and supplies the command that they stand for. Other arguments stay as they are.
// Throws UsageError where the original would write WhyML.
std::vector<std::string> modernise(const std::vector<std::string>& arguments);

}  // namespace whyrel::driver
