// Chooses the patterns by which a solver instantiates a universal formula. The choice affects only what is found.
#pragma once

#include <vector>

#include "vcgen/logic/background.h"

namespace whyrel::vcgen {

// Whether a solver accepts the term in a pattern.
bool can_trigger(const Background& background, Term term);

// All the smallest sets of applications in `body` that mention every variable and, where there is a choice, cannot
// set off an endless chain of instances. None if some variable occurs under no function.
std::vector<smt::Pattern> choose_patterns(Background& background, const Terms& variables, Term body);

}  // namespace whyrel::vcgen
