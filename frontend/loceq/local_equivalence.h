#pragma once

#include <vector>

#include "frontend/typed/program.h"

namespace whyrel::frontend {

// The relational spec which says that `method` is determined by what it may read, as a bimethod with no body and with
// symbols of its own. Both sides meet the method's written precondition (its interface's clauses too, but no implicit
// invariant) and agree on the parameters and on what it may read, less `boundaries` and alloc. Then they agree on the
// result, on what it may write (regions as at entry) and on all fields of fresh objects, again less `boundaries`.
typed::Bimethod local_equivalence(const typed::Program& program, typed::MethodId method,
                                  const std::vector<typed::Location>& boundaries);

}  // namespace whyrel::frontend
