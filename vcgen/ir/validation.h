// A check on the lowering, made on every procedure before its goals are generated.
#pragma once

#include "vcgen/ir/program.h"

namespace whyrel::ir {

// A temporary or a label holds a value from the statement that sets it to the end of that statement's block, where a
// loop's head belongs to the block around the loop. Anywhere else, as in the loop's own invariants, it would be stale:
// left over from another iteration or another path. Throws std::logic_error if the procedure uses one there, or sets
// one within a loop that it was also set before. A temporary that nothing sets is an arbitrary constant.
void validate(const Procedure& procedure);

}  // namespace whyrel::ir
