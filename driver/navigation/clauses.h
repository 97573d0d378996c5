// Puts clauses and imports into the text of a program.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "driver/navigation/fixes.h"

namespace whyrel::driver::navigation {

// A method or a bimethod. It is found again by name, since inferred text may have shifted the typed program's ranges.
struct Declared {
  FileId file;
  std::string unit;
  std::string name;
};

// These give nothing if the text has no such place.
std::optional<Fix> add_clause(const frontend::Sources& sources, const Declared& member, const std::string& clause);
// `effects` are as in `rd x; wr y`. They join an `effects` clause if there is one. `side` is for a bimethod.
std::optional<Fix> add_effects(const frontend::Sources& sources, const Declared& member, const std::string& effects,
                               std::optional<Side> side);
// To the unit around `place`.
std::optional<Fix> add_import(const frontend::Sources& sources, Range place, const std::string& unit);

Fix add_loop_clause(const frontend::Sources& sources, Range loop, const Opening& opening, const std::string& clause);

// `code` in backquotes, unless it has one itself.
std::string in_quotes(const std::string& code);

}  // namespace whyrel::driver::navigation
