// Checks that a program says all that another does. This is what makes it safe to verify inferred text in place of the
// user's.
#pragma once

#include <optional>
#include <string>

#include "frontend/typed/program.h"

namespace whyrel::frontend {

// Says how `annotated` goes beyond annotating `original`, if it does. It may add:
//   - loop invariants, variants where there were none, and postconditions;
//   - a precondition where `may_get_precondition`;
//   - a body for `auto`, and further bimethods with bodies. These assume only what their methods assume, at the same
//   points.
std::optional<std::string> excess_over(const typed::Program& original, const typed::Program& annotated);

// Whether the method is a helper that makes no claim of its own: it has no precondition and no postcondition,
// implements no interface's method, is related by no bimethod, and is called, maybe through others of its kind, by a
// method that is no such helper.
bool may_get_precondition(const typed::Program& program, typed::MethodId id);

}  // namespace whyrel::frontend
