// Tells when files have changed. It asks for their status, which works on every file system and across renames.
#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <map>
#include <vector>

namespace whyrel::driver {

// Differs once the file is written or replaced. All zero if there is no file.
using Stamp = std::array<std::int64_t, 4>;
Stamp stamp_of(const std::filesystem::path& path);

using Stamps = std::map<std::filesystem::path, Stamp>;

// The files that `paths` stand for, and the theories beside them and in `theory_path`.
std::vector<std::filesystem::path> likely_inputs(const std::vector<std::filesystem::path>& paths,
                                                 const std::vector<std::filesystem::path>& theory_path);

}  // namespace whyrel::driver
