#pragma once

#include <vector>

#include "driver/pipeline/selection.h"

namespace whyrel::driver {

// Gives `sink` one stand-alone SMT-LIB file for each goal. Call it after solving: where a fallback, such as an
// induction step, proved the goal, that is the query written.
void emit_smt(const std::vector<NamedGoal>& goals, const frontend::Sources& sources, const QuerySink& sink);

}  // namespace whyrel::driver
