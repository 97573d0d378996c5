#pragma once

#include <string_view>

namespace whyrel::smt {

// The hash that the linker took of the running program. Empty if it took none.
std::string_view build_id();

}  // namespace whyrel::smt
