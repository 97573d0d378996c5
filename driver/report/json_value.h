// For the few files that build JSON. The header is slow to compile.
#pragma once

#include <cmath>
#include <nlohmann/json.hpp>
#include <string>

namespace whyrel::driver {

using Json = nlohmann::ordered_json;

// Never fails on bytes that are not UTF-8. An `indent` of -1 gives one line.
inline std::string dump(const Json& value, int indent) {
  return value.dump(indent, ' ', false, Json::error_handler_t::replace);
}

// To a tenth of a millisecond.
inline double rounded(double seconds) { return std::round(seconds * 1e4) / 1e4; }

}  // namespace whyrel::driver
