#include "frontend/theory/loader.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <string_view>
#include <utility>

#include "frontend/recorder.h"
#include "frontend/theory/rejection.h"
#include "frontend/theory/syntax/parse.h"
#include "frontend/theory/typing/context.h"

namespace whyrel::frontend::theory {
namespace {

constexpr auto kEmbedded = std::to_array<std::pair<std::string_view, std::string_view>>({
#include "embedded_theories.inc"
});

// Files of Why3's standard library that have no counterpart here.
constexpr auto kOtherStandardFiles =
    std::to_array<std::string_view>({"algebra", "array", "bag", "bv", "fmap", "function", "graph", "hashtbl", "mach",
                                     "matrix", "queue", "real", "ref", "stack", "string", "tree"});

constexpr std::size_t kLongestUseChain = 64;

std::string lower_case(std::string text) {
  for (char& letter : text) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  return text;
}

[[noreturn]] void already_reported() { throw Rejection({}); }

}  // namespace

const Theory& Loader::import(const syntax::Name& name) {
  return member(on_disk(lower_case(name.last) + ".mlw", name), name);
}

const Theory& Loader::use(const syntax::Name& name, File& from, const Entry& user) {
  if (name.qualifiers.empty()) {
    for (const Entry& entry : from.entries) {
      if (&entry == &user) break;
      if (entry.source.name.last == name.last) return member(from, name);
    }
    return import(name);
  }
  std::filesystem::path relative;
  for (const std::string& part : name.qualifiers) relative /= part;
  File* library = embedded(relative.string());
  relative += ".mlw";
  const auto has_it = [&](const Entry& entry) { return entry.source.name.last == name.last; };
  if (library != nullptr && std::ranges::any_of(library->entries, has_it)) return member(*library, name);
  const bool standard = library != nullptr || std::ranges::count(kOtherStandardFiles, name.qualifiers.front()) != 0;
  if (standard && !locate(relative, name.range)) {
    reject("unsupported", name.range, "the built-in library has no theory `{}`", name.text());
  }
  return member(on_disk(relative, name), name);
}

Loader::File* Loader::embedded(const std::string& stem) {
  const auto* const found = std::ranges::find(kEmbedded, stem, [](const auto& entry) { return entry.first; });
  if (found == kEmbedded.end()) return nullptr;
  if (!embedded_.contains(stem)) {
    embedded_.emplace(stem,
                      sources_.add(std::string(kLibraryPrefix) + stem + ".mlw", found->second, diagnostics_).value());
  }
  return model_.recorder != nullptr ? &parsed(embedded_.at(stem), true) : &outlined(embedded_.at(stem));
}

// A program uses few of the modules in a file of the library, so each is parsed when it is first used. There a module
// runs from a line `module NAME` to a line `end`.
Loader::File& Loader::outlined(FileId id) {
  constexpr std::string_view kHeader = "module ";
  const auto [position, added] = files_.try_emplace(id, File{sources_[id].name, true, id, true});
  File& file = position->second;
  bool is_inside = false;
  for (std::uint32_t number = 1; added && number <= sources_[id].line_starts.size(); ++number) {
    const std::string_view line = sources_.line(id, number);
    if (line.starts_with(kHeader)) {
      file.entries.push_back({.unparsed = std::string(number - 1, '\n')});
      file.entries.back().source.name.last = line.substr(kHeader.size());
      is_inside = true;
    }
    if (is_inside) file.entries.back().unparsed.append(line).append("\n");
    is_inside = is_inside && line != "end";
  }
  return file;
}

std::optional<std::filesystem::path> Loader::locate(const std::filesystem::path& relative, Range from) const {
  std::vector<std::filesystem::path> folders = search_path_;
  if (from.known()) folders.insert(folders.begin(), std::filesystem::path(sources_[from.file].name).parent_path());
  for (const std::filesystem::path& folder : folders) {
    if (auto path = sources_.find_theory(folder / relative)) return path;
  }
  return std::nullopt;
}

Loader::File& Loader::on_disk(const std::filesystem::path& relative, const syntax::Name& name) {
  const auto path = locate(relative, name.range);
  if (!path) {
    reject("input", name.range, "cannot find the theory `{}`: there is no `{}` beside this file or on the `-L` path",
           name.text(), relative.string());
  }
  const std::optional<FileId> id = sources_.load(*path, diagnostics_, name.range);
  if (!id) already_reported();
  return parsed(*id, false);
}

Loader::File& Loader::parsed(FileId id, bool builtin) {
  const auto [position, added] = files_.try_emplace(id, File{sources_[id].name, builtin, id});
  File& file = position->second;
  if (added) {
    const auto read = model_.is_forgiving() ? syntax::recover : syntax::parse;
    for (syntax::Theory& source : read(sources_[id].text, id)) {
      if (model_.recorder != nullptr) model_.recorder->theories.push_back(source);
      const auto same = [&](const Entry& entry) { return entry.source.name.last == source.name.last; };
      if (std::ranges::any_of(file.entries, same)) {
        reject("type", source.name.range, "the theory `{}` is declared twice", source.name.last);
      }
      file.entries.push_back({std::move(source)});
    }
    file.parsed = true;
  }
  if (!file.parsed) already_reported();
  return file;
}

const Theory& Loader::member(File& file, const syntax::Name& name) {
  const auto named = [&](const Entry& entry) { return entry.source.name.last == name.last; };
  const auto found = std::ranges::find_if(file.entries, named);
  if (found == file.entries.end()) reject("input", name.range, "`{}` has no theory `{}`", file.name, name.last);
  Entry& entry = *found;
  if (!entry.unparsed.empty())
    entry.source = std::move(syntax::parse(std::exchange(entry.unparsed, {}), file.id).at(0));
  note_use(model_.recorder, name, entry.source.name.range);
  if (entry.state == Entry::State::Done) return entry.theory;
  if (entry.state == Entry::State::Failed) already_reported();
  if (entry.state == Entry::State::Open) reject("type", name.range, "the theory `{}` uses itself", name.last);
  if (depth_ >= kLongestUseChain) reject("limit", name.range, "theories use each other more than {} deep", depth_);

  entry.state = Entry::State::Open;
  entry.theory.name = name.last;
  entry.theory.builtin = file.builtin;
  const FindTheory find = [&](const syntax::Name& used) -> const Theory& { return use(used, file, entry); };
  ++depth_;
  try {
    check_theory(model_, entry.source, find, entry.theory);
  } catch (const Rejection&) {
    --depth_;
    entry.state = Entry::State::Failed;
    throw;
  }
  --depth_;
  entry.state = Entry::State::Done;
  loaded_.push_back(&entry.theory);
  return entry.theory;
}

}  // namespace whyrel::frontend::theory
