// Annotates code that the user wrote.
#pragma once

#include "infer/search/workshop.h"

namespace whyrel::infer {

// Gives a method and those that it calls the invariants and specs that their own goals need. Gives whether all are
// proved. With `must_end`, the callees' loops get variants too.
bool annotate_method(Workshop& workshop, typed::MethodId id, bool must_end);

// The same for the loops of a member that have `invariant auto`, and for no others.
bool annotate_requested_loops(Workshop& workshop, Member member);

// The loops' clauses `invariant auto`.
std::vector<Range> loop_requests(const typed::Program& program, Member member);

}  // namespace whyrel::infer
