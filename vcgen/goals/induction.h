#pragma once

#include "vcgen/encoding/encoder.h"

namespace whyrel::vcgen {

// Formulas that each imply the closed formula `lemma`, by rule, structural or integer induction. Likeliest first.
Terms induction_schemes(Encoder& encoder, Term lemma);

}  // namespace whyrel::vcgen
