#include "frontend/source/decoding.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdint>

namespace whyrel::frontend {
namespace {

constexpr char32_t kReplacement = 0xFFFD;
constexpr char32_t kByteOrderMark = 0xFEFF;
constexpr char32_t kDosEndOfFile = 0x1A;

bool is_continuation(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80; }
bool is_scalar(char32_t c) { return c <= 0x10FFFF && (c < 0xD800 || c > 0xDFFF); }

void append_utf8(std::string& out, char32_t c) {
  if (c < 0x80) {
    out += static_cast<char>(c);
    return;
  }
  const unsigned following = c < 0x800 ? 1 : c < 0x10000 ? 2 : 3;
  out += static_cast<char>((0xFF80U >> following) | (c >> (6 * following)));
  for (unsigned i = following; i > 0; --i) out += static_cast<char>(0x80U | ((c >> (6 * (i - 1))) & 0x3FU));
}

char32_t from_windows_1252(unsigned char byte) {
  constexpr std::u32string_view kFrom0x80 = U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  static_assert(kFrom0x80.size() == 0x20);
  return byte >= 0x80 && byte < 0xA0 ? kFrom0x80[byte - 0x80] : byte;
}

// Removes one character from the front of `bytes`, which is not empty.
char32_t take_narrow(std::string_view& bytes) {
  constexpr std::array<char32_t, 4> kLeast{0, 0x80, 0x800, 0x10000};
  const auto lead = static_cast<unsigned char>(bytes.front());
  bytes.remove_prefix(1);
  const std::size_t following = lead >= 0xF8 ? 0 : lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : lead >= 0xC0 ? 1 : 0;
  const std::string_view tail = bytes.substr(0, following);
  if (following == 0 || tail.size() < following || !std::ranges::all_of(tail, is_continuation)) {
    return from_windows_1252(lead);
  }
  char32_t c = lead & (0x3FU >> following);
  for (const char byte : tail) c = (c << 6U) | (static_cast<unsigned char>(byte) & 0x3FU);
  if (c < kLeast.at(following) || !is_scalar(c)) return from_windows_1252(lead);
  bytes.remove_prefix(following);
  return c;
}

// UTF-16 or UTF-32.
struct WideEncoding {
  std::size_t width;
  bool big_endian;

  std::u32string units(std::string_view bytes) const {
    std::u32string all(bytes.size() / width, 0);
    for (std::size_t i = 0; i < all.size() * width; ++i) {
      const std::size_t place = big_endian ? width - 1 - (i % width) : i % width;
      all[i / width] |= static_cast<char32_t>(static_cast<unsigned char>(bytes[i])) << (8 * place);
    }
    return all;
  }
};

// Without a mark, the right encoding is the one in which the start of the file is mostly ASCII, as programs are.
std::optional<WideEncoding> detect_wide(std::string_view bytes) {
  constexpr std::size_t kSample = 1U << 16U;
  for (const WideEncoding encoding : {WideEncoding{4, false}, {4, true}, {2, false}, {2, true}}) {
    const std::u32string sample = encoding.units(bytes.substr(0, kSample));
    const auto ascii = std::ranges::count_if(sample, [](char32_t c) { return c != 0 && c < 0x80; });
    if (sample.starts_with(kByteOrderMark) || 2 * static_cast<std::size_t>(ascii) > sample.size()) return encoding;
  }
  return std::nullopt;
}

bool is_exotic_space(char32_t c) {
  return c == '\v' || c == '\f' || c == 0x85 || c == 0xA0 || c == 0x1680 || (c >= 0x2000 && c <= 0x200A) ||
         c == 0x2028 || c == 0x2029 || c == 0x202F || c == 0x205F || c == 0x3000;
}

bool reorders_text(char32_t c) {
  return c == 0x200E || c == 0x200F || (c >= 0x202A && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
}

bool is_control(char32_t c) { return (c < ' ' && (c < '\t' || c > '\r')) || (c >= 0x7F && c < 0xA0 && c != 0x85); }

bool is_binary(std::u32string_view text) {
  const auto controls = static_cast<std::size_t>(std::ranges::count_if(text, is_control));
  return text.find(U'\0') != std::u32string_view::npos || controls > 4 + (text.size() / 20);
}

}  // namespace

std::u32string code_points(std::string_view bytes) {
  const auto encoding = detect_wide(bytes);
  if (!encoding) return characters_of(bytes);
  std::u32string text;
  const std::u32string units = encoding->units(bytes);
  for (std::size_t i = 0; i < units.size(); ++i) {
    char32_t c = units[i];
    if (c >= 0xD800 && c < 0xDC00 && i + 1 < units.size() && units[i + 1] >= 0xDC00 && units[i + 1] < 0xE000) {
      c = 0x10000 + ((c - 0xD800) << 10U) + (units[++i] - 0xDC00);
    }
    text += is_scalar(c) ? c : kReplacement;
  }
  // A line end that a byte-minded tool appended is harmless. Any other half of a character must not vanish.
  if (bytes.find_first_not_of("\r\n", units.size() * encoding->width) != std::string_view::npos) text += kReplacement;
  return text;
}

// Includes the marks that reorder text on screen, so that a report shows a line as it is parsed.
bool is_invisible(char32_t c) {
  return c == kByteOrderMark || c == 0xAD || (c >= 0x200B && c <= 0x200D) || c == 0x2060 || reorders_text(c);
}

std::optional<std::string> decode(std::string_view bytes) {
  std::u32string text = code_points(bytes);
  if (text.ends_with(kDosEndOfFile)) text.pop_back();
  if (is_binary(text)) return std::nullopt;
  std::string clean;
  clean.reserve(text.size());
  char32_t previous = 0;
  for (const char32_t c : text) {
    if (c == '\r' || c == '\n') {
      if (c == '\r' || previous != '\r') clean += '\n';
    } else if (!is_invisible(c)) {
      append_utf8(clean, is_exotic_space(c) ? U' ' : is_control(c) ? kReplacement : c);
    }
    previous = c;
  }
  return clean;
}

std::string to_utf8(std::string_view bytes) {
  std::string text;
  while (!bytes.empty()) append_utf8(text, take_narrow(bytes));
  return text;
}

std::u32string characters_of(std::string_view bytes) {
  std::u32string text;
  while (!bytes.empty()) text += take_narrow(bytes);
  return text;
}

std::string to_utf8(char32_t c) {
  std::string text;
  append_utf8(text, c);
  return text;
}

bool is_printable(char32_t c) {
  return c >= ' ' && (c < 0x7F || c >= 0xA0) && c != 0x2028 && c != 0x2029 && c != 0xFFFE && c != 0xFFFF &&
         !reorders_text(c);
}

std::string printable(std::string_view bytes, std::string_view kept) {
  std::string text;
  for (const char32_t c : characters_of(bytes)) {
    const auto number = static_cast<std::uint32_t>(c);
    if (is_printable(c) || (c < 0x80 && kept.find(static_cast<char>(c)) != std::string_view::npos)) {
      append_utf8(text, c);
    } else {
      text += c < 0x80 ? fmt::format("\\x{:02X}", number) : fmt::format("\\u{:04X}", number);
    }
  }
  return text;
}

std::size_t offset_of_column(std::string_view line, std::size_t column) {
  std::size_t seen = 0;
  for (std::size_t offset = 0; offset < line.size(); ++offset) {
    if (!is_continuation(line[offset]) && ++seen >= column) return offset;
  }
  return line.size();
}

std::size_t length_of(std::string_view text) {
  return text.size() - static_cast<std::size_t>(std::ranges::count_if(text, is_continuation));
}

}  // namespace whyrel::frontend
