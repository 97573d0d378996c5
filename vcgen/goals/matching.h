// Syntactic matching, and the instances of a lemma's premises that it finds.
#pragma once

#include <optional>

#include "vcgen/logic/normal_form.h"

namespace whyrel::vcgen {

// Opens the universals at the front of a formula, and gives what is left.
Term open_universals(smt::Store& store, Term formula, Terms& variables);

// The body of a universal at new constants. To prove that is to prove the universal.
Term at_any_values(smt::Store& store, Term universal);

// The values of all of `variables` under which `pattern` is `term`.
std::optional<smt::Substitution> match(const smt::Store& store, const Terms& variables, Term pattern, Term term);

// The same claim, closed, with those instances of its universal premises that speak of a term of its conclusion.
// Triggers are chosen not to feed themselves, and so may miss them. Nothing if there are none.
std::optional<Term> with_instances(Background& background, Implication claim);

}  // namespace whyrel::vcgen
