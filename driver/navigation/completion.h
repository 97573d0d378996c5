#pragma once

#include <vector>

#include "driver/navigation/catalogue.h"

namespace whyrel::driver::navigation {

// What can stand at `place`, the nearest in scope first, and each name once.
std::vector<Completion> complete(const Catalogue& catalogue, Place place);

}  // namespace whyrel::driver::navigation
