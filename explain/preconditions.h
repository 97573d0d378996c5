#pragma once

#include <vector>

#include "interpreter/interpreter.h"

namespace whyrel::explain {

// A note for each precondition of the bimethod's two methods that the input breaks, with the clause to add.
// The state has all its globals and fields.
std::vector<Related> unmet_preconditions(const typed::Program& program, const typed::Bimethod& bimethod,
                                         const interpreter::Input& input);

}  // namespace whyrel::explain
