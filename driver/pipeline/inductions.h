// Says of a lemma that is not proved which inductions were tried, and where they stop.
#pragma once

#include <map>
#include <vector>

#include "driver/pipeline/result.h"
#include "driver/pipeline/selection.h"

namespace whyrel::driver {

using InductionNotes = std::map<const vcgen::Goal*, std::vector<Related>>;

// For the undecided lemmas among `results`. goals[i] gives the proof behind results[i].
InductionNotes induction_notes(const std::vector<NamedGoal>& goals, const std::vector<GoalResult>& results,
                               vcgen::Prover& prover);

}  // namespace whyrel::driver
