#pragma once

#include "infer/align/weaver.h"
#include "infer/guess/site.h"

namespace whyrel::infer {

// For each slot, the pairs of variables that on every visit hold two objects which the end of the run wants paired, and
// which are not paired yet. The runs have rows at the slots, which come in the order of the text, and at `exit`.
std::map<Range, std::vector<typed::Connect>> find_connects(const typed::Program& program, const Exprs& goals,
                                                           const std::vector<Site>& slots, const Point& exit,
                                                           const std::vector<Run>& runs);

}  // namespace whyrel::infer
