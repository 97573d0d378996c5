// Removes universal variables whose one relevant value an equation gives.
#pragma once

#include "vcgen/logic/background.h"

namespace whyrel::vcgen {

// `forall variables. literals[0] or literals[1] or ..`
struct Clause {
  Terms variables;
  Terms literals;
};

// Rewrites one step to an equivalent clause, by `forall x. x <> t or P(x)  ==  P(t)` or by taking apart a constructor
// that stands in the way of that. Returns whether there was a step to take.
bool eliminate_variable(const Background& background, Clause& clause);

}  // namespace whyrel::vcgen
