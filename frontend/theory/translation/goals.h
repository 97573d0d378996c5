#pragma once

#include "frontend/theory/translation/instances.h"

namespace whyrel::frontend::theory {

// The goals of a declaration, with its type variables as sorts of which nothing is known, so that a proof holds at
// every instance. The body is empty if there are none. The procedure has no facts yet.
ir::Procedure procedure_of(Instances& instances, const Theory& theory, const Check& check);

}  // namespace whyrel::frontend::theory
