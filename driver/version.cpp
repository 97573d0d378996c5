#include "driver/version.h"

#include <fmt/core.h>

#include "smt/solvers/answer.h"

namespace whyrel::driver {

std::string version() { return WHYREL_VERSION; }

std::string full_version() {
  return fmt::format("whyrel {} (z3 {}, cvc5 {})", version(), smt::version_of(smt::Backend::Z3),
                     smt::version_of(smt::Backend::Cvc5));
}

}  // namespace whyrel::driver
