#include "driver/lsp/grouping.h"

#include <algorithm>
#include <cctype>

#include "frontend/source/folders.h"

namespace whyrel::driver::lsp {
namespace {

bool share_a_name(const std::set<std::string>& some, const std::set<std::string>& others) {
  return std::ranges::any_of(some, [&](const std::string& name) { return others.contains(name); });
}

}  // namespace

bool is_file_of_theory(const std::filesystem::path& file, const std::string& name) {
  return std::ranges::equal(file.stem().native(), name, {}, {},
                            [](unsigned char c) { return static_cast<char>(std::tolower(c)); });
}

const syntax::Mentions& Grouping::scan(const std::filesystem::path& file) {
  Scan& known = scans_[file];
  const frontend::Stamp stamp = documents_.stamp(file);
  if (known.stamp != stamp) known = {stamp, syntax::mentions_in(documents_.decoded(file))};
  return known.mentions;
}

std::set<std::filesystem::path> Grouping::scan_beside(const std::filesystem::path& file) {
  std::error_code ignored;
  const Files saved = frontend::program_files_in(file.parent_path(), ignored);
  std::set<std::filesystem::path> files(saved.begin(), saved.end());
  for (const auto& [open, document] : documents_.all()) {
    if (open.parent_path() == file.parent_path() && frontend::has_program_extension(open)) files.insert(open);
  }
  for (const std::filesystem::path& each : files) scan(each);
  return files;
}

// Adds the file and, for each unit that is still missing, every file that declares it. If several do, the checker says
// so.
void Grouping::join(Group& group, const std::filesystem::path& file,
                    const std::set<std::filesystem::path>& folder) const {
  if (!group.files.insert(file).second) return;
  const syntax::Mentions& mentions = scans_.at(file).mentions;
  group.repeats += share_a_name(mentions.declared, group.declared) ? 1 : 0;
  group.declared.insert(mentions.declared.begin(), mentions.declared.end());
  for (const std::string& unit : mentions.needed) {
    if (group.declared.contains(unit)) continue;
    for (const std::filesystem::path& other : folder) {
      if (scans_.at(other).mentions.declared.contains(unit)) join(group, other, folder);
    }
  }
}

Files Grouping::program_of(const std::filesystem::path& file) {
  const std::set<std::filesystem::path> folder = scan_beside(file);
  scan(file);
  Group group;
  join(group, file, folder);
  const auto joins_as_user = [&](const std::filesystem::path& other) {
    if (group.files.contains(other) || !share_a_name(scans_.at(other).mentions.needed, group.declared)) return false;
    Group larger = group;
    join(larger, other, folder);
    if (larger.repeats != group.repeats) return false;
    group = std::move(larger);
    return true;
  };
  while (std::ranges::any_of(folder, joins_as_user)) {
  }
  return {group.files.begin(), group.files.end()};
}

Files Grouping::program_using(const std::filesystem::path& theory) {
  const auto is_it = [&](const std::string& name) { return is_file_of_theory(theory, name); };
  for (const std::filesystem::path& file : scan_beside(theory)) {
    if (std::ranges::any_of(scans_.at(file).mentions.theories, is_it)) return program_of(file);
  }
  return {};
}

}  // namespace whyrel::driver::lsp
