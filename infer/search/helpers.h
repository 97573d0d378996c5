#pragma once

#include "infer/search/workshop.h"

namespace whyrel::infer {

// Where both sides of a bimethod call a helper of one name that no bimethod relates, tries to prove the two helpers
// equivalent, in a new bimethod of the same bimodule. Gives those that it added, callees first.
std::vector<typed::BimethodId> relate_helpers(Workshop& workshop, typed::BimethodId id);

}  // namespace whyrel::infer
