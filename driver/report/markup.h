#pragma once

#include <string>
#include <string_view>

#include "frontend/source/decoding.h"

namespace whyrel::driver {

// As text or as an attribute's value in HTML, SVG and other XML.
inline std::string markup_text(std::string_view text) {
  std::string out;
  for (const char c : frontend::printable(text, "\n\t")) {
    const bool special = std::string_view("&<>\"'").find(c) != std::string_view::npos;
    out += special ? "&#" + std::to_string(c) + ";" : std::string(1, c);
  }
  return out;
}

}  // namespace whyrel::driver
