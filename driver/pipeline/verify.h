// From paths to a result.
#pragma once

#include "driver/pipeline/request.h"
#include "driver/pipeline/result.h"

namespace whyrel::driver {

// Prints nothing. Bad input and internal errors alike end up in the result. It forks, so the process must have no other
// threads.
Result verify(const Request& request, const Observer& observer = {});

}  // namespace whyrel::driver
