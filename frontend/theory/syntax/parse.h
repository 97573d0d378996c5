#pragma once

#include <string>
#include <vector>

#include "frontend/theory/syntax/tree.h"

namespace whyrel::frontend::theory::syntax {

// Throws a Rejection at the first error.
std::vector<Theory> parse(const std::string& text, FileId file);

}  // namespace whyrel::frontend::theory::syntax
