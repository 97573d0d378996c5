// `clone`: checks the substitution, and decides what becomes of each fact of the original.
#pragma once

#include "frontend/theory/typing/context.h"

namespace whyrel::frontend::theory {

struct Cloned {
  const Namespace* names = nullptr;
  Symbols coercions;
};

// Adds a copy of the original's declarations to the context's theory, and gives their names.
//
// The original's goals are proved once, for any meaning of its abstract symbols that meets its axioms and the contracts
// of its `val`s. So they hold of the copy, in which each of those is proved or is listed as an assumption. Facts keep
// their order, so that none helps to prove what it rests on.
Cloned add_clone(Context& context, const syntax::Clone& form, const Theory& original, Range range);

}  // namespace whyrel::frontend::theory
