// Whole programs.
#pragma once

#include "test/soundness/generator/dice.h"
#include "test/soundness/outline.h"

namespace whyrel::test::soundness {

// A module that declares some state, and `count` independent, well-typed programs over it. Program N is the module
// `MN`, and perhaps the bimodule `BN`.
Part generate_programs(Dice& dice, std::size_t count);

}  // namespace whyrel::test::soundness
