#pragma once

#include "frontend/lowering/context.h"

namespace whyrel::frontend::lowering {

// Whether, throughout any run of `code`, the reference is null or was allocated in that run.
bool is_always_new(const Context& context, const typed::Expr& reference, const typed::Block& code, Side side);

}  // namespace whyrel::frontend::lowering
