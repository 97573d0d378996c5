// What a forall-exists proof needs of the right side: its choices, and that it ends.
#pragma once

#include "infer/guess/site.h"

namespace whyrel::infer {

// Gives each `HavocR` that has no formula the weakest one under which `goal` can hold at the end, as far as it can
// tell.
void solve_choices(const typed::Program& program, typed::Biblock& body, const Expr& goal);

// Formulas for the right side's choice, besides copying the left one: that what `code` stores of the two is the same,
// or that they make up for a difference in a parameter.
Exprs matching_choices(const typed::Program& program, const Spec& spec, const BySide<typed::Block>& code,
                       const BySide<Expr>& chosen);

// Whether the side steps alone from this state of the loop.
bool steps_alone(Judge& judge, const Site& loop, const Row& row, Side side);

// An integer that is not negative before, and falls during, each of the side's lone steps in `rows`. Null if none is
// found, or if there is no such step.
Expr fit_variant(const typed::Program& program, const Site& loop, const std::vector<Row>& rows, Side side);

}  // namespace whyrel::infer
