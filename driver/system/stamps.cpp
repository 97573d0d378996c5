#include "driver/system/stamps.h"

#include <sys/stat.h>

#include <algorithm>
#include <iterator>
#include <set>

#include "frontend/source/folders.h"

namespace whyrel::driver {

Stamp stamp_of(const std::filesystem::path& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) return {};
  return {static_cast<std::int64_t>(status.st_ino), status.st_size, status.st_ctim.tv_sec, status.st_ctim.tv_nsec};
}

std::vector<std::filesystem::path> likely_inputs(const std::vector<std::filesystem::path>& paths,
                                                 const std::vector<std::filesystem::path>& theory_path) {
  std::vector<std::filesystem::path> inputs;
  std::set<std::filesystem::path> folders(theory_path.begin(), theory_path.end());
  for (const std::filesystem::path& path : paths) {
    std::error_code error;
    const bool is_folder = std::filesystem::is_directory(path, error);
    folders.insert(is_folder ? path : path.parent_path());
    std::ranges::copy(is_folder ? frontend::program_files_in(path, error) : std::vector{path},
                      std::back_inserter(inputs));
  }
  for (const std::filesystem::path& folder : folders)
    std::ranges::copy(frontend::theory_files_in(folder), std::back_inserter(inputs));
  return inputs;
}

}  // namespace whyrel::driver
