// Chooses among a draft's claims by running it.
#pragma once

#include "frontend/frontend.h"
#include "test/soundness/generator/dice.h"
#include "test/soundness/outline.h"

namespace whyrel::test::soundness {

// Keeps some claims that held in a few runs, and drops the commands that went wrong. In a share of the programs it
// leaves one fault, and prefers one that few runs show. The verdict on the result never depends on these runs.
Part calibrate(Part draft, const frontend::Options& language, Dice& dice);

}  // namespace whyrel::test::soundness
