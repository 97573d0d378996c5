#pragma once

#include <functional>
#include <string_view>

namespace whyrel::driver {

// Writes each line to standard error, after the time of day.
std::function<void(std::string_view)> verbose_log();

}  // namespace whyrel::driver
