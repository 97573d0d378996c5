// A suite's results for people, spreadsheets and CI servers.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "driver/bench/record.h"

namespace whyrel::driver::bench {

std::string to_table(const Suite& suite, const std::optional<Suite>& baseline, const std::vector<Finding>& findings);
std::string cases_to_csv(const Suite& suite);
std::string goals_to_csv(const Suite& suite);

// A case fails if it regressed or, where there is no baseline, if it is not verified.
std::string to_junit(const Suite& suite, const std::optional<Suite>& baseline, const std::vector<Finding>& findings);

}  // namespace whyrel::driver::bench
