#pragma once

#include "frontend/theory/typing/model.h"

namespace whyrel::frontend::theory {

// Rejects a rule of `predicate` unless it concludes that predicate, and the members of `group` occur in its premises
// only strictly positively. The rules are then monotone, so a least closed predicate exists.
void require_positive_rule(const Term& rule, const Symbol& predicate, const Symbols& group);

}  // namespace whyrel::frontend::theory
