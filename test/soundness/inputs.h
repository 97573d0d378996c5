// The small inputs of a method or a bimethod.
#pragma once

#include <functional>

#include "interpreter/interpreter.h"

namespace whyrel::test::soundness {

// A small heap has up to three objects of the first class and up to two of each other. Arguments lie in -3..3, stored
// integers in -1..2, and arrays have up to three elements. A right state is the left one with up to two values changed,
// and with all, some or none of the objects paired.
//
// Visits all such inputs if there are at most `limit`, and says so. Otherwise it numbers them, and visits that many at
// evenly spread numbers. The right signature is null or like the left one.
bool for_small_inputs(const Layout& layout, const BySide<const typed::Signature*>& signatures, std::size_t limit,
                      const std::function<void(const interpreter::Input&)>& visit);

}  // namespace whyrel::test::soundness
