#include "driver/bench/cases.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "driver/pipeline/flag_comments.h"
#include "driver/system/files.h"
#include "frontend/source/decoding.h"
#include "frontend/source/folders.h"

namespace whyrel::driver::bench {
namespace {

namespace fs = std::filesystem;

void search(const fs::path& path, std::vector<fs::path>& found) {
  if (!fs::is_directory(path) || std::ranges::any_of(fs::directory_iterator(path), frontend::is_program_file)) {
    found.push_back(path);
    return;
  }
  for (const fs::directory_entry& entry : fs::directory_iterator(path)) {
    if (entry.is_directory() && !entry.path().filename().string().starts_with('.')) search(entry.path(), found);
  }
}

// Names that differ only in their encoding must stay apart, so the one that is not UTF-8 then shows its bytes.
void spell_names_in_utf8(std::vector<Case>& cases) {
  std::map<std::string, int> uses;
  for (Case& one : cases) {
    one.raw_name = one.name;
    one.name = frontend::to_utf8(one.raw_name);
    ++uses[one.name];
  }
  for (Case& one : cases) {
    if (uses[one.name] == 1 || one.name == one.raw_name) continue;
    one.name.clear();
    for (const unsigned char c : one.raw_name) {
      one.name += c < 0x80 ? std::string(1, static_cast<char>(c)) : fmt::format("\\x{:02X}", c);
    }
  }
}

void apply_flags(const std::vector<std::string>& words, const fs::path& file, Request& request) {
  for (std::size_t i = 0; i < words.size(); ++i) {
    const std::string& word = words[i];
    if (word == "--all-exists") {
      request.language.all_exists = true;
    } else if (word == "--no-encap") {
      request.language.check_encapsulation = false;
    } else if (word == "--no-frame") {
      request.language.check_framing = false;
    } else if (word == "--trust-theories") {
      request.language.trust_theories = true;
    } else if (word == "--strict") {
      request.strict = true;
    } else if (word == "-L" && ++i < words.size()) {
      request.language.theory_path.push_back(file.parent_path() / words[i]);
    } else {
      throw UsageError(fmt::format("a `flags:` comment in `{}` may not hold `{}`", file.string(), word));
    }
  }
}

}  // namespace

std::vector<Case> find_cases(const std::vector<fs::path>& paths) {
  std::vector<Case> cases;
  std::set<fs::path> seen;
  std::map<std::string, int> uses;
  for (const fs::path& root : paths) {
    try {
      const fs::path real = fs::canonical(root);
      std::vector<fs::path> found;
      search(root, found);
      if (found.empty()) throw UsageError(fmt::format("the folder `{}` holds no cases", root.string()));
      for (const fs::path& path : found) {
        if (!seen.insert(fs::canonical(path)).second) continue;
        cases.push_back({path == root ? real.filename() : path.lexically_relative(root), path});
        ++uses[cases.back().name];
      }
    } catch (const fs::filesystem_error& error) {
      throw UsageError(fmt::format("cannot read `{}`: {}", error.path1().string(), error.code().message()));
    }
  }
  for (Case& one : cases) {
    if (uses[one.name] > 1) one.name = one.path.lexically_normal();
  }
  spell_names_in_utf8(cases);
  std::ranges::sort(cases, {}, &Case::name);
  return cases;
}

std::vector<Case> share_of(const std::vector<Case>& cases, Shard shard) {
  std::vector<Case> share;
  for (std::size_t i = shard.index - 1; i < cases.size(); i += shard.count) share.push_back(cases[i]);
  return share;
}

Request request_for(const fs::path& path, Request request) {
  request.paths = {path};
  frontend::Sources sources;
  frontend::Diagnostics left_to_the_run;
  for (const FileId file : sources.load_program(request.paths, left_to_the_run)) {
    for (const FlagComment& comment : flag_comments(sources[file].text))
      apply_flags(comment.words, sources[file].name, request);
  }
  return request;
}

}  // namespace whyrel::driver::bench
