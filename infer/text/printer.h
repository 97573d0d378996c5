// Prints what inference has found as .rl text.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "frontend/source/sources.h"
#include "infer/terms/build.h"

namespace whyrel::infer {

using Lines = std::vector<std::string>;

// An assignment, allocation, call, havoc, assertion or assumption.
std::string simple_command_text(const typed::Program& program, const typed::Command& command);

// Clauses that start with `word` and together say `formulas`, with related ones side by side.
Lines clause_lines(const typed::Program& program, std::string_view word, const Exprs& formulas);

// The header of a bimethod with no effects, and its clauses, each on a line that ends in \n.
std::string header_text(const typed::Program& program, typed::Bimethod bimethod);

// Lines end in \n, except the last. `sources` gives the names of extern types that are aliases, and may be null.
std::string biprogram_text(const typed::Program& program, const frontend::Sources* sources, const typed::Biblock& body);

}  // namespace whyrel::infer
