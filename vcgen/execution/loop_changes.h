#pragma once

#include <vector>

#include "vcgen/ir/program.h"
#include "vcgen/ir/reads.h"

namespace whyrel::vcgen {

// What any number of iterations can change. A field has a region where every write to it goes to objects that the
// loop's own changes cannot move; the region is then to be evaluated before the loop.
std::vector<ir::Change> changes_of(const ir::Loop& loop, ir::Reads& reads);

}  // namespace whyrel::vcgen
