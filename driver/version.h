#pragma once

#include <string>

namespace whyrel::driver {

// Such as "1.2.3".
std::string version();

// With the solvers' versions: "whyrel 1.2.3 (z3 4.8.12, cvc5 1.0.3)".
std::string full_version();

}  // namespace whyrel::driver
