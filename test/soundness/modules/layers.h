// Random interfaces, modules and bimodules.
#pragma once

#include "test/soundness/generator/dice.h"
#include "test/soundness/modules/draft.h"

namespace whyrel::test::soundness::modules {

Climate draw_climate(Dice& dice);

// Adds at least one layer, so that the draft has a module `Main`.
void extend(Dice& dice, Draft& draft);

}  // namespace whyrel::test::soundness::modules
