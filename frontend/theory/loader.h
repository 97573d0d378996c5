// Finds theories, in the embedded library or in files, and checks each one when it is first used.
#pragma once

#include <deque>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "frontend/source/sources.h"
#include "frontend/theory/typing/model.h"

namespace whyrel::frontend::theory {

class Loader {
 public:
  Loader(Sources& sources, Diagnostics& diagnostics, std::vector<std::filesystem::path> search_path, Model& model)
      : sources_(sources), diagnostics_(diagnostics), search_path_(std::move(search_path)), model_(model) {}

  // The theory `name` of the file that has its name in lower case. Throws a Rejection if it cannot be loaded.
  const Theory& import(const syntax::Name& name);

  // Each after those that it uses.
  const std::vector<const Theory*>& loaded() const { return loaded_; }

 private:
  struct Entry {
    enum class State { Unread, Open, Failed, Done };
    syntax::Theory source;
    State state = State::Unread;
    Theory theory;
    std::string unparsed;  // If it is not empty, `source` has only its name so far.
  };
  struct File {
    std::string name;
    bool builtin = false;
    FileId id;
    bool parsed = false;
    std::deque<Entry> entries;
  };

  const Theory& use(const syntax::Name& name, File& from, const Entry& user);
  File* embedded(const std::string& stem);
  File& on_disk(const std::filesystem::path& relative, const syntax::Name& name);
  std::optional<std::filesystem::path> locate(const std::filesystem::path& relative, Range from) const;
  File& parsed(FileId id, bool builtin);
  File& outlined(FileId id);
  const Theory& member(File& file, const syntax::Name& name);

  Sources& sources_;
  Diagnostics& diagnostics_;
  std::vector<std::filesystem::path> search_path_;
  Model& model_;
  std::map<FileId, File> files_;
  std::map<std::string, FileId> embedded_;
  std::vector<const Theory*> loaded_;
  std::size_t depth_ = 0;
};

}  // namespace whyrel::frontend::theory
