#pragma once

#include "infer/samples/values.h"

namespace whyrel::infer {

// Changes the state and the variables, a few locations at a time, until all `formulas` hold. Gives whether they do.
bool repair(const typed::Program& program, const Exprs& formulas, Values& values, interpreter::State& state,
            interpreter::Variables& variables);

}  // namespace whyrel::infer
