// Lends the sampler of inference to the search for counterexamples.
#pragma once

#include "explain/sampling.h"

namespace whyrel::driver {

// The program must outlive the result.
explain::Sampling sampling_for(const typed::Program& program);

}  // namespace whyrel::driver
