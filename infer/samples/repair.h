#pragma once

#include "infer/samples/values.h"

namespace whyrel::infer {

// Changes the state and the variables, a few locations at a time, until all `formulas` hold. Gives whether they do.
bool repair(const typed::Program& program, const Exprs& formulas, Values& values, interpreter::State& state,
            interpreter::Variables& variables);

// The value on the other side that agrees with `original`. An object with no partner gets a copy as its partner.
Value mirrored(interpreter::State& state, Value original, Side from);

}  // namespace whyrel::infer
