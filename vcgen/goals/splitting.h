// Splits a formula into the conjuncts that a user would name.
#pragma once

#include <optional>
#include <vector>

#include "vcgen/encoding/encoder.h"

namespace whyrel::vcgen {

struct Conjunct {
  Implication claim;
  ir::Expr expr;
  Scope scope;
  Range range;                    // Of the innermost part that the user wrote.
  std::vector<Related> unfolded;  // The uses of predicates that lead to it.
  // Those uses, the uses of theory functions, and the innermost part. For a half of `Both`, the empty range at the
  // start or the end of that formula; for agreement on a field, its declaration.
  std::vector<Range> path;
};

// Goes through conjunctions, implications, universals, lets, predicates and the boolean functions of theories.
std::vector<Conjunct> split(Encoder& encoder, const ir::Expr& formula, const Scope& scope);

// The same closed claim, with an instance for each value in a range, if it is about one integer that it compares with
// many values close together. That is so after a long run of writes to an array.
std::optional<Term> by_cases(smt::Store& store, Term claim);

// The formula that the premises of some conjunct hold. True if a conjunct has none, or only denies its premises.
Term some_premises_hold(Encoder& encoder, const std::vector<Conjunct>& conjuncts);

}  // namespace whyrel::vcgen
