#pragma once

#include <cstdint>
#include <cstdlib>
#include <string_view>

#include "frontend/source/sources.h"

namespace whyrel::test {

// What libFuzzer gives, and the state of one run on it.
struct Input {
  Input(const std::uint8_t* data, std::size_t size) : bytes(reinterpret_cast<const char*>(data), size) {}

  // An input is rejected exactly when there is an error that says why.
  void conclude(bool accepted) const {
    if (accepted == diagnostics.has_errors()) std::abort();
  }

  std::string_view bytes;
  frontend::Sources sources;
  frontend::Diagnostics diagnostics;
};

}  // namespace whyrel::test
