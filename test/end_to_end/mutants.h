// Small faults planted in the case studies. docs/testing.md describes the files.
#pragma once

#include <filesystem>
#include <string>

namespace whyrel::test {

// Applies the mutant at `path` to a copy of its folder in `benchmarks`. Empty if the owners fail and hold as it says.
// Throws if the mutant is malformed or does not apply.
std::string mutant_fault(const std::filesystem::path& path, const std::filesystem::path& benchmarks);

}  // namespace whyrel::test
