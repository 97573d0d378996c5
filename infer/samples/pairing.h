// Pairs the objects of two final states so that a postcondition holds.
#pragma once

#include "infer/samples/runs.h"

namespace whyrel::infer {

struct Pairing {
  Truth holds;  // False only if the formulas fail under every extension of the refperm.
  Row row;      // With the extension that works, or else with the pairs that the formulas force.
};

// The formulas have no `let` and no defined predicate. Objects that they leave open are paired where that does no harm.
Pairing pair_objects(const typed::Program& program, const Exprs& formulas, const Row& last);

// Whether an extension of the refperm can change the formula's value.
bool depends_on_pairs(const typed::Program& program, const Expr& formula);

}  // namespace whyrel::infer
