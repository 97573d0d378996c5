// From source files to a typed program, and from there to the IR.
#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "frontend/source/sources.h"
#include "frontend/typed/program.h"
#include "vcgen/ir/program.h"

namespace whyrel::frontend {

struct Options {
  std::vector<std::filesystem::path> theory_path;
  bool all_exists = false;
  bool check_encapsulation = true;
  bool check_framing = true;
  bool trust_theories = false;
};

// Only parses. True if there was no error.
bool parse(const Sources& sources, const std::vector<FileId>& files, Diagnostics& diagnostics);

// Parses, resolves and type-checks, and checks adequacy. Gives nothing if there was an error.
std::optional<typed::Program> check(Sources& sources, const std::vector<FileId>& files, const Options& options,
                                    Diagnostics& diagnostics);

// Gives nothing if there was an error, such as a client's use of a variable in an imported boundary.
std::optional<ir::Program> lower(const typed::Program& program, const Options& options, Diagnostics& diagnostics);

}  // namespace whyrel::frontend
