#include "driver/system/outputs.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <system_error>
#include <utility>

#include "driver/system/files.h"
#include "frontend/source/folders.h"
#include "frontend/source/lookalikes.h"

namespace whyrel::driver {
namespace {

namespace fs = std::filesystem;
using Kind = Destination::Kind;

bool has_source_extension(const fs::path& path) {
  return frontend::has_program_extension(path) || frontend::has_theory_extension(path);
}

}  // namespace

void refuse_swallowed_word(std::string_view flag, const fs::path& word) {
  if (word != "-" && frontend::starts_with_dash(word.native())) {
    throw UsageError(fmt::format("`{0}` needs a path, and `{1}` looks like a flag; if it is a path, write `./{1}`",
                                 flag, word.string()));
  }
  if (frontend::has_program_extension(word)) {
    throw UsageError(fmt::format("`{}` needs a path of its own, and `{}` names a source file", flag, word.string()));
  }
}

void refuse_output_name(std::string_view flag, const fs::path& word) {
  if (word.empty()) throw UsageError(fmt::format("`{}` needs a path, and the one given is empty", flag));
  refuse_swallowed_word(flag, word);
  if (frontend::has_theory_extension(word)) {
    throw UsageError(fmt::format("`{}` needs a path of its own, and `{}` names a theory", flag, word.string()));
  }
}

void Outputs::protect(const Path& input) {
  if (const auto identity = identity_of(input)) inputs_.emplace(*identity, input);
}

void Outputs::protect_program(const std::vector<Path>& paths, const std::vector<Path>& theory_path) {
  for (const Path& path : paths) protect(path);
  for (const Path& input : frontend::likely_inputs(paths, theory_path)) protect(input);
}

void Outputs::refuse_input(const Destination& destination) const {
  if (destination.kind() == Kind::Null) return;
  const std::string name = destination.given().string();
  if (const auto input = destination.identity() ? inputs_.find(*destination.identity()) : inputs_.end();
      input != inputs_.end()) {
    const std::string alias =
        input->second == name ? "an input" : fmt::format("the input `{}`", input->second.string());
    throw UsageError(fmt::format("will not write `{}`: it is {}", name, alias));
  }
  if (has_source_extension(destination.real())) {
    throw UsageError(
        fmt::format("will not write `{}`: it leads to the source file `{}`", name, destination.real().string()));
  }
}

// Whether writing this output would touch the other's path, or stand in its way.
bool Outputs::Claim::covers(const Claim& other) const {
  const Destination& theirs = other.destination;
  const auto is_standard = [](Kind kind) { return kind == Kind::StandardOutput || kind == Kind::StandardError; };
  if (theirs.kind() == Kind::Null) return false;
  if (is_standard(theirs.kind()) || is_standard(destination.kind())) return theirs.kind() == destination.kind();
  if (theirs.identity() && theirs.identity() == destination.identity()) return true;
  const Path below = theirs.real().lexically_relative(destination.real());
  if (below.empty() || *below.begin() == "..") return false;
  return extension.empty() || below == "." || (!below.has_parent_path() && below.extension() == extension);
}

void Outputs::add(Claim claim) {
  refuse_input(claim.destination);
  for (const Claim& earlier : claims_) {
    if (!earlier.covers(claim) && !claim.covers(earlier)) continue;
    const std::string place = claim.destination.kind() == Kind::StandardOutput
                                  ? "standard output"
                                  : fmt::format("`{}`", claim.destination.given().string());
    throw UsageError(fmt::format("`{}` and `{}` cannot both write to {}", earlier.flag, claim.flag, place));
  }
  claims_.push_back(std::move(claim));
}

void Outputs::claim_file(const std::string& flag, const std::optional<Path>& path) {
  if (!path) return;
  add({flag, Destination(*path)});
  claims_.back().destination.require_writable_file();
}

void Outputs::claim_folder(const std::string& flag, const std::optional<Path>& path, const std::string& extension) {
  if (!path) return;
  add({flag, Destination(*path), extension});
  claims_.back().destination.require_writable_folder();
  std::error_code error;
  for (fs::directory_iterator entry(claims_.back().destination.real(), error);
       !error && entry != fs::directory_iterator(); entry.increment(error)) {
    if (entry->path().extension() == extension) refuse_input(Destination(*path / entry->path().filename()));
  }
}

std::FILE* Outputs::console() const {
  const auto takes_it = [](const Claim& claim) { return claim.destination.kind() == Kind::StandardOutput; };
  return std::ranges::any_of(claims_, takes_it) ? stderr : stdout;
}

// The path is looked at again, since the run may have been long, and may have found more inputs.
bool Outputs::write(const Path& path, std::string_view contents) try {
  const Destination destination(path);
  refuse_input(destination);
  if (destination.identity()) destination.require_writable_file();
  destination.write(contents);
  return true;
} catch (const UsageError& error) {
  note_failure(error.what());
  return false;
}

bool Outputs::print(std::FILE* stream, std::string_view text) try {
  driver::print(stream, text);
  return true;
} catch (const UsageError& error) {
  note_failure(error.what());
  return false;
}

}  // namespace whyrel::driver
