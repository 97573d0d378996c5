// Between the ranges of one program's sources and the locations that the editor knows.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "driver/lsp/documents.h"

namespace whyrel::driver::lsp {

// Whether it is a copy of a built-in theory, made for the editor to show.
bool is_library_copy(const std::filesystem::path& file);

// The file that a source of that name is for the editor.
std::filesystem::path file_named(const std::string& name);

class Places {
 public:
  Places(const frontend::Sources& sources, const Documents& documents) : sources_(sources), documents_(documents) {}

  const frontend::Sources& sources() const { return sources_; }
  std::optional<FileId> find(const std::filesystem::path& file) const;

  const std::string& uri(FileId file) { return known(file).uri; }
  Json range(Range range) { return known(range.file).text.range_json(range); }
  Json location(Range place) { return {{"uri", uri(place.file)}, {"range", range(place)}}; }
  Position position(FileId file, const Json& position) { return known(file).text.position_at(position); }
  // A WorkspaceEdit in which each text replaces its range.
  Json edit(const std::vector<std::pair<Range, std::string>>& replacements);

 private:
  struct Known {
    std::string uri;
    Text text;
  };
  const Known& known(FileId id);

  const frontend::Sources& sources_;
  const Documents& documents_;
  std::map<FileId, Known> known_;
};

}  // namespace whyrel::driver::lsp
