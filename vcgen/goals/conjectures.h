// Guesses the facts about recursive functions that an induction most often lacks.
#pragma once

#include "vcgen/encoding/encoder.h"

namespace whyrel::vcgen {

// Formulas that each say: if the step of an induction holds for a guess, then so does the guess. They are valid whether
// or not the guesses are true, and the solver has to show a step before it can use one.
Terms conjectures(Encoder& encoder);

}  // namespace whyrel::vcgen
