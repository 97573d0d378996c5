#pragma once

#include <vector>

#include "frontend/interpreter/interpreter.h"

namespace whyrel::driver {

// A note for each precondition of the bimethod's two methods that the input breaks, with the clause to add.
// The state has all its globals and fields.
std::vector<Related> unmet_preconditions(const typed::Program& program, const typed::Bimethod& bimethod,
                                         const interpreter::Input& input);

}  // namespace whyrel::driver
