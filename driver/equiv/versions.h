// Two versions of a program as one, with a bimodule that claims that they are equivalent.
#pragma once

#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "frontend/frontend.h"

namespace whyrel::driver::equiv {

// A method that has a body in both versions.
struct Comparison {
  std::string name;      // "Unit.method", in the old version.
  std::string owner;     // Of its bimethod. Empty if there is none.
  std::string obstacle;  // Why it has none, or why its proof would not be enough.
};

struct Versions {
  std::vector<std::pair<std::string, std::string>> files;  // Names and texts. None if the versions clash.
  std::vector<Comparison> comparisons;
  BySide<std::vector<std::string>> unmatched;  // The methods that have a body in one version only.
};

// The method and all that running it may call, in each module of an interface.
std::set<typed::MethodId> methods_behind(const typed::Program& program, typed::MethodId id);

// The old version is on the left. Units keep their names there, and get a prime on the right. The versions' own
// bimodules are left out. Gives nothing if one of them is rejected; `sources` are then
// those that the diagnostics are about.
std::optional<Versions> combine(const BySide<std::filesystem::path>& paths, const frontend::Options& language,
                                frontend::Sources& sources, frontend::Diagnostics& diagnostics);

}  // namespace whyrel::driver::equiv
