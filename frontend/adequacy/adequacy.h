#pragma once

#include "frontend/source/diagnostics.h"
#include "frontend/typed/program.h"

namespace whyrel::frontend {

// Reports each biprogram whose projections are not its two methods, and each If4 whose arms project differently.
void check_adequacy(const typed::Program& program, Diagnostics& diagnostics);

}  // namespace whyrel::frontend
