#include "frontend/source/sources.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>
#include <system_error>

#include "frontend/source/decoding.h"
#include "frontend/source/folders.h"
#include "frontend/source/lookalikes.h"

namespace whyrel::frontend {
namespace {

namespace fs = std::filesystem;

// Stops just past the size limit, so that an endless pipe or device ends too.
std::string read_bytes(const fs::path& path, std::error_code& error) {
  std::ifstream in(path, std::ios::binary);
  std::string bytes;
  std::array<char, 1U << 14U> block{};
  while (in && bytes.size() <= kMostBytes) {
    in.read(block.data(), block.size());
    bytes.append(block.data(), static_cast<std::size_t>(in.gcount()));
  }
  if (!in.is_open() || in.bad()) error.assign(errno != 0 ? errno : EIO, std::generic_category());
  return bytes;
}

void report_unreadable(const fs::path& path, std::error_code error, Range range, Diagnostics& diagnostics) {
  std::string reason = error.message();
  if (!reason.empty()) reason.front() = static_cast<char>(std::tolower(static_cast<unsigned char>(reason.front())));
  if (error == std::errc::no_such_file_or_directory) reason += lookalike_hint(path.filename().native());
  diagnostics.error("input", range, fmt::format("cannot read `{}`: {}", to_utf8(path.string()), reason));
}

std::vector<fs::path> programs_in(const fs::path& folder, Diagnostics& diagnostics) {
  std::error_code error;
  std::vector<fs::path> paths = program_files_in(folder, error);
  if (error) {
    report_unreadable(folder, error, {}, diagnostics);
  } else if (paths.empty()) {
    diagnostics.error("input", {}, fmt::format("the folder `{}` holds no .rl files", to_utf8(folder.string())));
  }
  return paths;
}

}  // namespace

fs::path identity_of(const fs::path& path) {
  std::error_code error;
  const fs::path folder = fs::weakly_canonical(fs::absolute(path, error).parent_path(), error);
  return error ? path.lexically_normal() : folder / path.filename();
}

const std::string* Sources::look_at(const fs::path& path) {
  stamps_.emplace(path, stamp_of(path));
  if (!unsaved_) return nullptr;
  const auto found = unsaved_->find(identity_of(path));
  return found == unsaved_->end() ? nullptr : &found->second;
}

std::optional<fs::path> Sources::find_theory(const fs::path& path) {
  return look_at(path) != nullptr ? path : find_theory_file(path);
}

std::optional<FileId> Sources::load(const fs::path& path, Diagnostics& diagnostics, Range requested_at) {
  for (const FileId file : read_from_disk_) {
    std::error_code ignored;
    if (path == (*this)[file].name || fs::equivalent(path, (*this)[file].name, ignored)) return file;
  }
  std::error_code error;
  const std::string* unsaved = look_at(path);
  const std::string bytes = unsaved != nullptr ? *unsaved : read_bytes(path, error);
  if (error) {
    report_unreadable(path, error, requested_at, diagnostics);
    return std::nullopt;
  }
  const auto file = add(path.string(), bytes, diagnostics);
  if (file) read_from_disk_.push_back(*file);
  return file;
}

std::optional<FileId> Sources::add(std::string name, std::string_view bytes, Diagnostics& diagnostics) {
  if (bytes.size() > kMostBytes) {
    diagnostics.error(
        "limit", {},
        fmt::format("`{}` is larger than the limit of {} MB for one file", to_utf8(name), kMostBytes >> 20U));
    return std::nullopt;
  }
  auto text = decode(bytes);
  if (!text) {
    diagnostics.error("input", {}, fmt::format("`{}` holds binary data, not source text", to_utf8(name)));
    return std::nullopt;
  }
  SourceFile file{std::move(name), std::move(*text), {0}};
  for (std::size_t i = 0; i < file.text.size(); ++i) {
    if (file.text[i] == '\n') file.line_starts.push_back(i + 1);
  }
  files_.push_back(std::move(file));
  return FileId{static_cast<std::uint32_t>(files_.size() - 1)};
}

std::vector<FileId> Sources::load_program(const std::vector<fs::path>& paths, Diagnostics& diagnostics) {
  std::vector<FileId> files;
  for (const fs::path& given : paths) {
    std::error_code ignored;
    for (const fs::path& path :
         fs::is_directory(given, ignored) ? programs_in(given, diagnostics) : std::vector{given}) {
      if (has_theory_extension(path)) {
        diagnostics.error("input", {},
                          fmt::format("`{}` is a theory: give only the .rl files, and `import theory` will find it",
                                      to_utf8(path.string())));
        continue;
      }
      const auto file = load(path, diagnostics);
      if (file && std::ranges::find(files, *file) == files.end()) files.push_back(*file);
    }
  }
  return files;
}

std::string_view Sources::line(FileId file, std::uint32_t number) const {
  const SourceFile& source = (*this)[file];
  if (number == 0 || number > source.line_starts.size()) return {};
  const std::string_view rest = std::string_view(source.text).substr(source.line_starts[number - 1]);
  return rest.substr(0, rest.find('\n'));
}

std::string_view Sources::text(Range range) const {
  if (!range.known()) return {};
  const SourceFile& source = (*this)[range.file];
  const auto offset = [&](Position position) {
    if (position.line > source.line_starts.size()) return source.text.size();
    return source.line_starts[position.line - 1] + offset_of_column(line(range.file, position.line), position.column);
  };
  const std::size_t begin = offset(range.begin);
  return std::string_view(source.text).substr(begin, offset(std::max(range.begin, range.end)) - begin);
}

}  // namespace whyrel::frontend
