#pragma once

#include "frontend/lowering/context.h"

namespace whyrel::frontend::lowering {

const Behaviour& behaviour_of(Context& context, BimethodId id);

// The length fields of array classes that no method or bimethod without a body may write.
std::set<FieldId> fixed_lengths(const Context& context);

}  // namespace whyrel::frontend::lowering
