#pragma once

#include "infer/terms/build.h"

namespace whyrel::infer {

// The same proof in fewer parts. Markers go, neighbouring splits and declarations merge, and a branch with nothing
// relational in it becomes each side's own. With `loops`, so does a loop of one side whose clauses are about that side,
// and declarations come first.
typed::Biblock tidied(typed::Biblock body, bool loops = false);

}  // namespace whyrel::infer
