#pragma once

#include <string>

#include "driver/pipeline/result.h"

namespace whyrel::driver {

// One page that has no script and loads nothing.
std::string html_report(const Result& result);

}  // namespace whyrel::driver
