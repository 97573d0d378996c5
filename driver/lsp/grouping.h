// Which files of a folder make up one program. docs/editors.md gives the rule.
#pragma once

#include <filesystem>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "driver/lsp/documents.h"
#include "frontend/syntax/mentions.h"

namespace whyrel::driver::lsp {

using Files = std::vector<std::filesystem::path>;

class Grouping {
 public:
  explicit Grouping(const Documents& documents) : documents_(documents) {}

  // In order of name, as `whyrel verify FOLDER` takes them.
  Files program_of(const std::filesystem::path& file);
  // That of the first file beside it that imports the theory. Empty if none does.
  Files program_using(const std::filesystem::path& theory);

 private:
  struct Scan {
    frontend::Stamp stamp{};
    syntax::Mentions mentions;
  };
  struct Group {
    std::set<std::filesystem::path> files;
    std::set<std::string> declared;
    std::size_t repeats = 0;  // How many of its files declare a unit again.
  };

  std::set<std::filesystem::path> scan_beside(const std::filesystem::path& file);
  const syntax::Mentions& scan(const std::filesystem::path& file);
  void join(Group& group, const std::filesystem::path& file, const std::set<std::filesystem::path>& folder) const;

  const Documents& documents_;
  std::map<std::filesystem::path, Scan> scans_;
};

// Whether `import theory NAME` looks for a file that is named as this one is.
bool is_file_of_theory(const std::filesystem::path& file, const std::string& name);

}  // namespace whyrel::driver::lsp
