#include "driver/lsp/places.h"

#include <fmt/core.h>
#include <unistd.h>

#include "driver/system/files.h"
#include "frontend/source/decoding.h"
#include "smt/cache/cache.h"

namespace whyrel::driver::lsp {
namespace {

const std::filesystem::path& library_folder() {
  static const std::filesystem::path folder = frontend::identity_of(
      smt::Cache::default_directory().value_or(fmt::format("/tmp/whyrel-{}", getuid())) / "library");
  return folder;
}

// No verdict depends on the copy. Without it, the editor only has nothing to show.
void copy_for_reading(const std::filesystem::path& file, const std::string& text) try {
  if (std::filesystem::is_regular_file(file) && read_file(file) == text) return;
  smt::make_private_folder(library_folder().parent_path());
  std::filesystem::create_directory(library_folder());
  std::filesystem::remove(file);
  write_file(file, text);
  std::filesystem::permissions(file, std::filesystem::perms::owner_read);
} catch (const std::runtime_error&) {
  return;
}

}  // namespace

bool is_library_copy(const std::filesystem::path& file) { return file.parent_path() == library_folder(); }

std::filesystem::path file_named(const std::string& name) {
  if (!name.starts_with(frontend::kLibraryPrefix)) return frontend::identity_of(name);
  return library_folder() / name.substr(frontend::kLibraryPrefix.size());
}

std::optional<FileId> Places::find(const std::filesystem::path& file) const {
  for (FileId id; id.index < sources_.size(); ++id.index) {
    if (file_named(sources_[id].name) == file) return id;
  }
  return std::nullopt;
}

const Places::Known& Places::known(FileId id) {
  if (const auto found = known_.find(id); found != known_.end()) return found->second;
  const std::filesystem::path file = file_named(sources_[id].name);
  if (is_library_copy(file)) copy_for_reading(file, sources_[id].text);
  Text text = is_library_copy(file) ? Text(frontend::characters_of(sources_[id].text)) : documents_.text(file);
  return known_.emplace(id, Known{documents_.uri_of(file), std::move(text)}).first->second;
}

Json Places::edit(const std::vector<std::pair<Range, std::string>>& replacements) {
  Json changes = Json::object();
  for (const auto& [place, text] : replacements)
    changes[uri(place.file)].push_back({{"range", range(place)}, {"newText", text}});
  return {{"changes", std::move(changes)}};
}

}  // namespace whyrel::driver::lsp
