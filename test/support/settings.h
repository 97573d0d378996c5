#pragma once

#include <cstdint>
#include <cstdlib>
#include <string>

namespace whyrel::test {

// The number in an environment variable.
inline std::uint64_t setting(const char* name, std::uint64_t otherwise) {
  const char* text = std::getenv(name);
  return text == nullptr ? otherwise : std::stoull(text);
}

}  // namespace whyrel::test
