// Compares a run with the comments in its sources. docs/testing.md describes them.
#pragma once

#include <filesystem>
#include <string>

namespace whyrel::test {

// Seconds for a goal that must be proved, with room for a busy machine.
inline constexpr double kLongTimeout = 30;

// Verifies the program at `path`. Gives the differences from what it expects, then the report; empty if there are none.
std::string unmet_expectations(const std::filesystem::path& path);

// The report of a run with --strict, or empty if that verifies.
std::string strict_failure(const std::filesystem::path& path);

}  // namespace whyrel::test
