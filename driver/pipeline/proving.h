// From a lowered program to the results of its goals.
#pragma once

#include <memory>

#include "driver/pipeline/result.h"

namespace whyrel::driver {

// Adds to `result`, which has the program's sources.
void prove(const std::shared_ptr<const typed::Program>& source, const ir::Program& program, const Request& request,
           const Observer& observer, Result& result);

}  // namespace whyrel::driver
