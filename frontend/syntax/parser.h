#pragma once

#include <optional>
#include <vector>

#include "frontend/source/sources.h"
#include "frontend/syntax/ast.h"

namespace whyrel::syntax {

// The units of all `files`, in order. Gives nothing if there was an error.
std::optional<std::vector<Unit>> parse_units(const frontend::Sources& sources, const std::vector<FileId>& files,
                                             frontend::Diagnostics& diagnostics);

// As much of the units as can be made out despite errors, with a name of no width wherever one is missing.
std::vector<Unit> recover_units(const frontend::Sources& sources, const std::vector<FileId>& files);

}  // namespace whyrel::syntax
