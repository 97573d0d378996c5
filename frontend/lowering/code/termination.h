#pragma once

#include "frontend/lowering/context.h"

namespace whyrel::frontend::lowering {

// Warns of a method's variant that no recursive call is held to.
void warn_of_unused_variant(Context& context, MethodId id);
void warn_of_unused_variant(Context& context, BimethodId id);

}  // namespace whyrel::frontend::lowering
