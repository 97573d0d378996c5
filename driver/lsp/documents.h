// The editor's open buffers, over the files on disk.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>

#include "driver/lsp/text.h"
#include "driver/pipeline/request.h"

namespace whyrel::driver::lsp {

struct Document {
  std::string uri;  // As the client spells it.
  std::filesystem::path file;
  Json version;
  Text text;
  std::int64_t revision = 0;  // Higher for each later change to any document.
  std::optional<std::uint32_t> edited_line;
};

// A file is known by its identity: see frontend::identity_of. If it is open under several URIs, the buffer that was
// changed last stands for it.
class Documents {
 public:
  // Each takes the parameters of its notification.
  void open(const Json& params);
  void change(const Json& params);
  void close(const Json& params);

  const std::map<std::filesystem::path, const Document*>& all() const { return by_file_; }
  const Document* find(const std::filesystem::path& file) const;
  frontend::Unsaved unsaved() const;

  // A document that is no file gets a path of its own, in a folder that does not exist. One that does not stand for its
  // file gets an empty path.
  std::filesystem::path file_of(const std::string& uri) const;
  std::string uri_of(const std::filesystem::path& file) const;

  // Of the buffer if the file is open. A file that cannot be read is empty.
  frontend::Stamp stamp(const std::filesystem::path& file) const;
  Text text(const std::filesystem::path& file) const;
  // As the front end reads it.
  std::string decoded(const std::filesystem::path& file) const;

 private:
  void index_by_file();

  std::map<std::string, Document> by_uri_;
  std::map<std::filesystem::path, const Document*> by_file_;
  std::int64_t revisions_ = 0;
};

}  // namespace whyrel::driver::lsp
