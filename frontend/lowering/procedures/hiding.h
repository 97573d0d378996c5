#pragma once

#include <map>

#include "frontend/lowering/code/usage.h"
#include "frontend/lowering/context.h"

namespace whyrel::frontend::lowering {

// Reports a bimethod whose aligned calls take one interface to be two modules on one side.
void check_one_module_each(Context& context, const std::map<Member, Usage>& usages);

// Lists the hidden invariants and couplings that a client's entry points need and are not seen to keep.
void check_established(Context& context, const std::map<Member, Usage>& usages);

}  // namespace whyrel::frontend::lowering
