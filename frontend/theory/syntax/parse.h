#pragma once

#include <string>
#include <vector>

#include "frontend/theory/syntax/tree.h"

namespace whyrel::frontend::theory::syntax {

// An error within a theory is kept with that theory. Any other is thrown as a Rejection.
std::vector<Theory> parse(const std::string& text, FileId file);
// Leaves out the declarations that have errors, and throws nothing. No verdict rests on the result.
std::vector<Theory> recover(const std::string& text, FileId file);

}  // namespace whyrel::frontend::theory::syntax
