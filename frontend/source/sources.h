// The files of one program, decoded.
#pragma once

#include <deque>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/source/diagnostics.h"
#include "frontend/source/stamp.h"

namespace whyrel::frontend {

inline constexpr std::size_t kMostBytes = std::size_t{4} << 20U;  // Of one file.

struct SourceFile {
  std::string name;  // The path as the user gave it.
  std::string text;  // Valid UTF-8 with no byte-order mark. Lines end in \n, and exotic spaces are plain ones.
  std::vector<std::size_t> line_starts;
};

// Bytes that stand in for files, such as an editor's buffers. The paths are as `identity_of` gives them.
using Unsaved = std::map<std::filesystem::path, std::string>;

// The same however the file's folder is named, whether or not the file exists. A link to a file is a file of its own,
// since its theories are looked for beside the link.
std::filesystem::path identity_of(const std::filesystem::path& path);

// How the names of the built-in theories' files start.
inline constexpr std::string_view kLibraryPrefix = "<library>/";

class Sources {
 public:
  Sources() = default;
  explicit Sources(std::shared_ptr<const Unsaved> unsaved) : unsaved_(std::move(unsaved)) {}

  // Reads a file, once however it is named. Reports why if it cannot, at `requested_at` if that is known.
  std::optional<FileId> load(const std::filesystem::path& path, Diagnostics& diagnostics, Range requested_at = {});
  // As find_theory_file, but an unsaved file counts too.
  std::optional<std::filesystem::path> find_theory(const std::filesystem::path& path);
  // Decodes bytes that do not come from a file.
  std::optional<FileId> add(std::string name, std::string_view bytes, Diagnostics& diagnostics);
  // Reads the files of a program, each once. A folder stands for the .rl files directly in it.
  std::vector<FileId> load_program(const std::vector<std::filesystem::path>& paths, Diagnostics& diagnostics);

  const SourceFile& operator[](FileId file) const { return files_.at(file.index); }
  std::size_t size() const { return files_.size(); }
  std::string_view line(FileId file, std::uint32_t number) const;
  std::string_view text(Range range) const;
  // Each path that was read or looked for, as it was just before.
  const Stamps& stamps() const { return stamps_; }

 private:
  // Null unless the file is unsaved.
  const std::string* look_at(const std::filesystem::path& path);

  std::shared_ptr<const Unsaved> unsaved_;
  Stamps stamps_;
  std::deque<SourceFile> files_;
  std::vector<FileId> read_from_disk_;
};

}  // namespace whyrel::frontend
