#pragma once

#include <string>
#include <utility>
#include <vector>

#include "vcgen/goals/splitting.h"

namespace whyrel::vcgen {

// Formulas that each imply the closed formula `lemma`, by rule, structural or integer induction. Likeliest first.
Terms induction_schemes(Encoder& encoder, Term lemma);

// One of those in the user's words. It is the conjunction of its cases.
struct InductionByCases {
  std::string subject;
  std::vector<std::pair<std::string, Term>> cases;
};
std::vector<InductionByCases> induction_cases(Encoder& encoder, const Conjunct& lemma);

}  // namespace whyrel::vcgen
