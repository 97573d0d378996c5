// States, stories and counterexamples as JSON. docs/counterexamples.md describes the format.
#pragma once

#include <string>

#include "driver/report/json_value.h"
#include "explain/notation.h"
#include "frontend/source/sources.h"

namespace whyrel::driver {

Json story_json(const explain::Story& story, const explain::Notation& notation, const frontend::Sources& sources);
Json counterexample_json(const explain::Counterexample& counterexample, const frontend::Sources& sources);

// Both throw UsageError. `what` names the value in a message.
interpreter::Value read_value(const Json& json, const Type& type, Side side, const explain::Notation& notation,
                              const std::string& what);
// Gives the objects their names in `notation`. The right signature is null for a method. A parameter that is left out
// gets its type's simplest value, and a name among the variables that is no parameter's may be a global's.
interpreter::Input read_input(const Json& state, const BySide<const typed::Signature*>& signatures,
                              explain::Notation& notation);

}  // namespace whyrel::driver
