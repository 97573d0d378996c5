#pragma once

#include "frontend/source/diagnostics.h"
#include "frontend/typed/program.h"

namespace whyrel::frontend {

// Reports each biprogram whose projections are not its two methods, and records what it calls as lemmas.
void check_adequacy(typed::Program& program, Diagnostics& diagnostics);

}  // namespace whyrel::frontend
