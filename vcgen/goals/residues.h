// Works out which remainders are equal, by polynomial arithmetic modulo the divisor.
#pragma once

#include <functional>
#include <span>

#include "vcgen/logic/background.h"

namespace whyrel::vcgen {

// Gives a term that equals its argument and is nearer to arithmetic, or else the argument.
using Expansion = std::function<Term(Term)>;

// Valid formulas about the closed remainders within `roots`. There are none if no two are congruent.
Terms residue_theorems(smt::Store& store, std::span<const Term> roots, const Expansion& expand);

}  // namespace whyrel::vcgen
