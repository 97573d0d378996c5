// The procedures that check methods and bimethods against their specs.
#pragma once

#include "frontend/lowering/code/code.h"

namespace whyrel::frontend::lowering {

Usage lower_method(Context& context, MethodId id);
Usage lower_bimethod(Context& context, BimethodId id);

// Starts a procedure in a state that meets a spec's precondition.
struct Entry {
  Entry(Context& context, MethodId id, ir::Procedure::Subject subject);
  Entry(Context& context, BimethodId id, ir::Procedure::Subject subject);

  Emitter out;
  Span span;
  BySide<Actuals> actuals;
  Contract contract;
};

}  // namespace whyrel::frontend::lowering
