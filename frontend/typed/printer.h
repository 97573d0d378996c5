// Prints parts of the typed program as .rl text.
#pragma once

#include <string>

#include "frontend/typed/program.h"

namespace whyrel::typed {

std::string to_text(const Program& program, const Type& type);
// For a message: variables keep their names.
std::string to_text(const Program& program, const Expr& expr);
// For a program's text, as a formula or as code. A bound variable that would hide another name is renamed.
enum class Place { Formula, Code };
std::string to_source(const Program& program, const Expr& expr, Place place);
// The header and the spec, as they stand in a bimodule. A variable that would hide another name is renamed.
std::string to_text(const Program& program, const Bimethod& bimethod);

}  // namespace whyrel::typed
