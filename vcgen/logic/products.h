// Linear theorems about non-linear terms. They spare the solvers the search in which they are least dependable.
#pragma once

#include <span>

#include "vcgen/logic/background.h"

namespace whyrel::vcgen {

// A product of two unknowns, or a quotient or remainder by one, that is closed.
bool is_nonlinear(const smt::Store& store, Term term);

// Valid formulas about a non-linear term, alone and beside the latest of the `earlier` ones.
Terms nonlinear_theorems(smt::Store& store, Term term, std::span<const Term> earlier);

}  // namespace whyrel::vcgen
