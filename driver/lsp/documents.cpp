#include "driver/lsp/documents.h"

#include <fmt/core.h>

#include <utility>

#include "driver/lsp/uri.h"
#include "driver/pipeline/changes.h"
#include "driver/system/files.h"
#include "frontend/source/decoding.h"

namespace whyrel::driver::lsp {
namespace {

// Reading a pipe or a device could block the server.
std::string bytes_on_disk(const std::filesystem::path& file) try {
  const bool fits = std::filesystem::is_regular_file(file) && std::filesystem::file_size(file) <= frontend::kMostBytes;
  return fits ? read_file(file) : "";
} catch (const std::runtime_error&) {
  return "";
}

std::filesystem::path file_at(const std::string& uri) {
  if (const std::optional<std::filesystem::path> path = path_of_uri(uri)) return frontend::identity_of(*path);
  return fmt::format("/<buffer {0}>/{0}", percent_encoded(uri, ""));
}

std::string decoded_text(const Document& document) { return frontend::decode(document.text.utf8()).value_or(""); }

}  // namespace

void Documents::open(const Json& params) {
  const Json& item = params.at("textDocument");
  const auto uri = item.at("uri").get<std::string>();
  Text text(frontend::characters_of(item.at("text").get<std::string>()));
  by_uri_.insert_or_assign(uri, Document{uri, file_at(uri), part_of(item, "/version"), std::move(text), ++revisions_});
  index_by_file();
}

void Documents::change(const Json& params) {
  const Json& item = params.at("textDocument");
  const auto found = by_uri_.find(item.at("uri").get<std::string>());
  if (found == by_uri_.end()) throw ProtocolError(ErrorCode::InvalidParams, "the document is not open");
  Document& document = found->second;
  Text text = document.text;
  for (const Json& change : params.at("contentChanges")) {
    const auto put = change.at("text").get<std::string>();
    if (const Json& range = part_of(change, "/range"); !range.is_null()) {
      text.replace(range, put);
    } else {
      text = Text(frontend::characters_of(put));
    }
  }
  const std::string before = decoded_text(document);
  document.text = std::move(text);
  document.edited_line = LineChange(before, decoded_text(document)).first();
  document.version = part_of(item, "/version");
  document.revision = ++revisions_;
  index_by_file();
}

void Documents::close(const Json& params) {
  by_uri_.erase(params.at("textDocument").at("uri").get<std::string>());
  index_by_file();
}

void Documents::index_by_file() {
  by_file_.clear();
  for (const auto& [uri, document] : by_uri_) {
    const Document*& latest = by_file_[document.file];
    if (latest == nullptr || latest->revision < document.revision) latest = &document;
  }
}

const Document* Documents::find(const std::filesystem::path& file) const {
  const auto found = by_file_.find(file);
  return found == by_file_.end() ? nullptr : found->second;
}

frontend::Unsaved Documents::unsaved() const {
  frontend::Unsaved unsaved;
  for (const auto& [file, document] : by_file_) unsaved.emplace(file, document->text.utf8());
  return unsaved;
}

std::filesystem::path Documents::file_of(const std::string& uri) const {
  const auto found = by_uri_.find(uri);
  if (found == by_uri_.end()) return file_at(uri);
  return find(found->second.file) == &found->second ? found->second.file : "";
}

std::string Documents::uri_of(const std::filesystem::path& file) const {
  const Document* document = find(file);
  return document != nullptr ? document->uri : uri_of_path(file);
}

frontend::Stamp Documents::stamp(const std::filesystem::path& file) const {
  const Document* document = find(file);
  return document != nullptr ? frontend::Stamp{0, document->revision} : frontend::stamp_of(file);
}

Text Documents::text(const std::filesystem::path& file) const {
  if (const Document* document = find(file)) return document->text;
  std::u32string characters = frontend::code_points(bytes_on_disk(file));
  if (characters.starts_with(U'\uFEFF')) characters.erase(0, 1);  // Editors hide the byte-order mark.
  return Text(std::move(characters));
}

std::string Documents::decoded(const std::filesystem::path& file) const {
  const Document* document = find(file);
  return document != nullptr ? decoded_text(*document) : frontend::decode(bytes_on_disk(file)).value_or("");
}

}  // namespace whyrel::driver::lsp
