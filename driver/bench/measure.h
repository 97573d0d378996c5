#pragma once

#include "driver/bench/cases.h"
#include "driver/bench/record.h"

namespace whyrel::driver::bench {

// Verifies a case with no cache, in a process of its own so that its peak memory is its own too. Then does so again
// under `seeds` other seeds.
CaseRecord measure(const Case& subject, const Request& settings, unsigned seeds);

// The goals that some of `runs` prove and some do not. The seed of a run is `first_seed` plus its position.
std::vector<BrittleGoal> brittle_goals(const std::vector<CaseRecord>& runs, unsigned first_seed);

}  // namespace whyrel::driver::bench
