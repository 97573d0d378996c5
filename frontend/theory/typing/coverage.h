#pragma once

#include <vector>

#include "frontend/theory/typing/model.h"

namespace whyrel::frontend::theory {

// True only if every value matches one of the patterns. It may give up on very large ones: the match then has a goal.
bool surely_exhaustive(const std::vector<Pattern>& patterns);

}  // namespace whyrel::frontend::theory
