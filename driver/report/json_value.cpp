#include "driver/report/json_value.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdint>

#include "frontend/source/decoding.h"

namespace whyrel::driver {

// The library escapes only the controls below U+0020. All the others lie below U+10000, and stand only in strings.
std::string dump(const Json& value, int indent) {
  std::string text = value.dump(indent, ' ', false, Json::error_handler_t::replace);
  if (std::ranges::all_of(text, [](unsigned char c) { return c < 0x7F; })) return text;
  std::string escaped;
  for (const char32_t c : frontend::characters_of(text)) {
    const bool plain = c == '\n' || frontend::is_printable(c);
    escaped += plain ? frontend::to_utf8(c) : fmt::format("\\u{:04x}", static_cast<std::uint32_t>(c));
  }
  return escaped;
}

}  // namespace whyrel::driver
