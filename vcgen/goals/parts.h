// The conjuncts of a formula that a user would name. They depend on its text alone.
#pragma once

#include <functional>
#include <vector>

#include "vcgen/conditions.h"

namespace whyrel::vcgen {

struct Part {
  ir::Expr expr;
  Range range;                    // Of the innermost part that the user wrote.
  std::vector<Related> unfolded;  // The uses of predicates that lead to it.
  // Those uses, the uses of theory functions, and the innermost part. For a half of `Both`, the empty range at the
  // start or the end of that formula; for agreement on a field, its declaration.
  std::vector<Range> path;
};

// Gets each formula that is gone through, unless it is a conjunction. It must call `inside` once.
using Enter = std::function<void(const ir::Expr& outer, const std::function<void()>& inside)>;

// Goes through conjunctions, implications, universals, lets, labels, predicates and the boolean functions of theories.
void for_each_part(const ir::Program& program, const ir::Expr& formula, const std::function<void(Part)>& visit,
                   const Enter& enter);

// Whether an assertion has a goal for each part, and not one for the whole.
bool is_split(ir::Role role);

Goal goal_for(const ir::Program& program, const ir::Obligation& obligation, const Part& part);

}  // namespace whyrel::vcgen
