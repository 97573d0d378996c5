// Tells when a file has changed. It asks for the file's status, which works on every file system and across renames.
#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <map>

namespace whyrel::frontend {

// Differs once the file is written or replaced. All zero if there is no file.
using Stamp = std::array<std::int64_t, 4>;
Stamp stamp_of(const std::filesystem::path& path);

using Stamps = std::map<std::filesystem::path, Stamp>;

}  // namespace whyrel::frontend
