// Encodes the parts of a formula.
#pragma once

#include <optional>
#include <vector>

#include "vcgen/encoding/encoder.h"
#include "vcgen/goals/parts.h"

namespace whyrel::vcgen {

struct Conjunct : Part {
  Implication claim;
  Scope scope;
  std::vector<ir::Binder> binders;  // Of the claim's variables.
};

std::vector<Conjunct> split(Encoder& encoder, const ir::Expr& formula, const Scope& scope);

// The same closed claim, with an instance for each value in a range, if it is about one integer that it compares with
// many values close together. That is so after a long run of writes to an array.
std::optional<Term> by_cases(smt::Store& store, Term claim);

// The formula that the premises of some conjunct hold. True if a conjunct has none, or only denies its premises.
Term some_premises_hold(Encoder& encoder, const std::vector<Conjunct>& conjuncts);

}  // namespace whyrel::vcgen
