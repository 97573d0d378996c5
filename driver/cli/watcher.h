#pragma once

#include "driver/report/terminal.h"
#include "driver/system/interrupt.h"
#include "vcgen/proving/prover.h"

namespace whyrel::driver {

// Shows progress on `line`. If `verbose`, it instead writes each step to standard error, after the time of day.
vcgen::Watcher watcher_for(const InterruptGuard& guard, ProgressLine& line, bool verbose);

}  // namespace whyrel::driver
