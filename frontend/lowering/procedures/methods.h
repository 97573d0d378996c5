// The procedures that check methods and bimethods against their specs.
#pragma once

#include <functional>

#include "frontend/lowering/code/code.h"

namespace whyrel::frontend::lowering {

// Starts a procedure in a state that meets a spec's precondition.
struct Entry {
  Entry(Context& context, MethodId id, ir::Procedure::Subject subject);
  Entry(Context& context, BimethodId id, ir::Procedure::Subject subject);

  Emitter out;
  Span span;
  BySide<Actuals> actuals;
  Contract contract;
};

// Asks more of a member's last state, after all its goals. It knows the body, if there is one, and the postconditions.
using Epilogue = std::function<void(Entry&)>;

// The epilogue may be empty.
Usage lower_method(Context& context, MethodId id, const Epilogue& epilogue);
Usage lower_bimethod(Context& context, BimethodId id, const Epilogue& epilogue);

}  // namespace whyrel::frontend::lowering
