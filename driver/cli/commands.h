#pragma once

#include <string>
#include <vector>

#include "driver/pipeline/result.h"

namespace whyrel::driver {

// The whole program. `words` starts with its name.
ExitStatus execute(const std::vector<std::string>& words);

}  // namespace whyrel::driver
