// For the few files that build JSON. The header is slow to compile.
#pragma once

#include <cmath>
#include <nlohmann/json.hpp>
#include <string>

namespace whyrel::driver {

using Json = nlohmann::ordered_json;

// Never fails on bytes that are not UTF-8, and escapes whatever is not printable. An `indent` of -1 gives one line.
std::string dump(const Json& value, int indent);

// To a tenth of a millisecond.
inline double rounded(double seconds) { return std::round(seconds * 1e4) / 1e4; }

}  // namespace whyrel::driver
