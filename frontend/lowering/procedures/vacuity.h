// Advisory procedures that look for claims which hold only because their hypotheses cannot.
#pragma once

#include "frontend/lowering/context.h"

namespace whyrel::frontend::lowering {

void probe_theory_axioms(Context& context);
void probe_axioms(Context& context, UnitId id);
void probe_spec(Context& context, MethodId id);
void probe_spec(Context& context, BimethodId id);

}  // namespace whyrel::frontend::lowering
