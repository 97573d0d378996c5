#pragma once

#include "frontend/lowering/context.h"

namespace whyrel::frontend::lowering {

// For each `import I related by B` of the unit: the goals and provisos under which its `main` is equivalent under
// B's two modules.
void check_linking(Context& context, UnitId client);

}  // namespace whyrel::frontend::lowering
