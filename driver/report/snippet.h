#pragma once

#include <string>

#include "driver/report/terminal.h"
#include "frontend/source/sources.h"

namespace whyrel::driver {

// The first few lines of `range`, numbered and underlined. Tabs become spaces, and a very long line is cut down to the
// part that matters. Empty if there is no place.
std::string snippet(Range range, const frontend::Sources& sources, const Palette& palette, Colour colour);

}  // namespace whyrel::driver
