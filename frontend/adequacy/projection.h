// The code that a method, or one side of a biprogram, runs: without annotations and in a normal form.
#pragma once

#include "frontend/adequacy/comparison.h"
#include "frontend/typed/command.h"

namespace whyrel::frontend::adequacy {

// Both leave out annotations and `while false`, and shorten `while e do B; if e then B end done` to its first B.
typed::Block normal_form(const typed::Block& block, const Callees& callees);
typed::Block projection(const typed::Biblock& block, Side side, const Callees& callees);

}  // namespace whyrel::frontend::adequacy
