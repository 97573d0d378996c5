// Reports for programs. docs/command-line.md describes them.
#pragma once

#include <string>

#include "driver/pipeline/result.h"

namespace whyrel::driver {

std::string json_report(const Result& result);

// SARIF 2.1.0.
std::string sarif_report(const Result& result);

}  // namespace whyrel::driver
