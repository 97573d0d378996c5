// Tries values for the existentials of a claim. Any value of the right sort will do, so a poor guess only loses a
// proof.
#pragma once

#include <optional>

#include "vcgen/encoding/encoder.h"

namespace whyrel::vcgen {

// A formula that implies the closed `claim`, once the claim's premises and the definitions of new values are among the
// hypotheses. It assumes those, so call it tentatively. Nothing if the claim has no existential.
std::optional<Term> with_witnesses(Encoder& encoder, Term claim, const State& state);

}  // namespace whyrel::vcgen
