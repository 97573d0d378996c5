#pragma once

#include <filesystem>
#include <system_error>

namespace whyrel::frontend {

// Whether a folder stands for this entry of it. Hidden files are what editors and archivers leave behind.
inline bool is_program_file(const std::filesystem::directory_entry& entry) {
  const std::filesystem::path& path = entry.path();
  std::error_code ignored;
  return (path.extension() == ".rl" || path.extension() == ".RL") && !path.filename().string().starts_with('.') &&
         !entry.is_directory(ignored);
}

}  // namespace whyrel::frontend
