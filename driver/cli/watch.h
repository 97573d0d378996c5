// `whyrel verify --watch`.
#pragma once

#include <string>

#include "driver/cli/verify_command.h"

namespace whyrel::driver {

// Verifies again whenever an input changes, until Ctrl-C. Gives the status of the last run.
ExitStatus run_watch(VerifyCommand command, const std::string& rerun);

}  // namespace whyrel::driver
