#pragma once

#include <string>

#include "explain/notation.h"

namespace whyrel::driver {

// An SVG element with each side's variables and objects in a column. References are arrows on the outer edges, dotted
// for the members of regions and arrays, and dashed lines between the columns are the refperm.
std::string drawing(const interpreter::Snapshot& snapshot, bool relational, const explain::Notation& notation);

}  // namespace whyrel::driver
