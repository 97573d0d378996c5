#pragma once

#include "frontend/lowering/context.h"

namespace whyrel::frontend::lowering {

const Behaviour& behaviour_of(Context& context, BimethodId id);

// The length fields of array classes that no method or bimethod without a body may write.
std::set<FieldId> fixed_lengths(const Context& context);

// The unary code in a biprogram: each command on its side, guards as loops with no body, and HavocR as havoc.
BySide<typed::Block> commands_in(const typed::Biblock& body);

}  // namespace whyrel::frontend::lowering
