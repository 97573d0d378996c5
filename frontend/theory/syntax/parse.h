#pragma once

#include <string>
#include <vector>

#include "frontend/theory/syntax/tree.h"

namespace whyrel::frontend::theory::syntax {

// An error within a theory is kept with that theory. Any other is thrown as a Rejection.
std::vector<Theory> parse(const std::string& text, FileId file);

}  // namespace whyrel::frontend::theory::syntax
