#include "frontend/source/folders.h"

#include <algorithm>
#include <cctype>
#include <iterator>
#include <set>
#include <string>
#include <string_view>
#include <system_error>

namespace whyrel::frontend {
namespace {

namespace fs = std::filesystem;

bool has_extension(const fs::path& path, std::string_view lower_case) {
  return std::ranges::equal(path.extension().string(), lower_case, {},
                            [](unsigned char c) { return static_cast<char>(std::tolower(c)); });
}

}  // namespace

bool has_program_extension(const fs::path& path) { return has_extension(path, ".rl"); }

bool has_theory_extension(const fs::path& path) { return has_extension(path, ".mlw"); }

bool is_program_file(const fs::directory_entry& entry) {
  const fs::path& path = entry.path();
  std::error_code ignored;
  return has_program_extension(path) && !path.filename().string().starts_with('.') && !entry.is_directory(ignored);
}

std::vector<fs::path> program_files_in(const fs::path& folder, std::error_code& error) {
  std::vector<fs::path> paths;
  for (fs::directory_iterator entry(folder, error); !error && entry != fs::directory_iterator();
       entry.increment(error)) {
    if (is_program_file(*entry)) paths.push_back(entry->path());
  }
  std::ranges::sort(paths);
  return paths;
}

std::vector<fs::path> theory_files_in(const fs::path& folder) {
  std::vector<fs::path> paths;
  std::error_code error;
  for (fs::directory_iterator entry(folder.empty() ? "." : folder, error); !error && entry != fs::directory_iterator();
       entry.increment(error)) {
    if (has_theory_extension(entry->path())) paths.push_back(folder / entry->path().filename());
  }
  std::ranges::sort(paths);
  return paths;
}

std::vector<fs::path> likely_inputs(const std::vector<fs::path>& paths, const std::vector<fs::path>& theory_path) {
  std::vector<fs::path> inputs;
  std::set<fs::path> folders(theory_path.begin(), theory_path.end());
  for (const fs::path& path : paths) {
    std::error_code error;
    const bool is_folder = fs::is_directory(path, error);
    folders.insert(is_folder ? path : path.parent_path());
    std::ranges::copy(is_folder ? program_files_in(path, error) : std::vector{path}, std::back_inserter(inputs));
  }
  for (const fs::path& folder : folders) std::ranges::copy(theory_files_in(folder), std::back_inserter(inputs));
  return inputs;
}

std::optional<fs::path> find_theory_file(const fs::path& path) {
  std::error_code ignored;
  if (fs::exists(path, ignored)) return path;
  for (const fs::path& other : theory_files_in(path.parent_path())) {
    if (other.stem() == path.stem() && fs::exists(other, ignored)) return other;
  }
  return std::nullopt;
}

}  // namespace whyrel::frontend
