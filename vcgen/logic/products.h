// Linear theorems about non-linear terms. They spare the solvers the search in which they are least dependable.
#pragma once

#include <span>

#include "vcgen/logic/background.h"

namespace whyrel::vcgen {

// A product of two unknowns, or a quotient or remainder by one, that is closed.
bool is_nonlinear(const smt::Store& store, Term term);

// Valid formulas about a non-linear term, alone and beside the latest of the `earlier` ones.
Terms nonlinear_theorems(smt::Store& store, Term term, std::span<const Term> earlier);

// Valid formulas that relate the latest quotients and remainders among `terms`, and the products, three at a time. They
// are too many for a first try. There are none if no term divides.
Terms congruence_theorems(smt::Store& store, std::span<const Term> terms);

}  // namespace whyrel::vcgen
