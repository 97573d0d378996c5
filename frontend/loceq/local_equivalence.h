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

// The same for two methods of one signature, with no boundary left out. Both sides meet the left one's precondition
// and agree on all that either may read or write. Then they agree on all that either may write.
typed::Bimethod mutual_equivalence(const typed::Program& program, BySide<typed::MethodId> methods);

}  // namespace whyrel::frontend
