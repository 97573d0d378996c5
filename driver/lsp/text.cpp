#include "driver/lsp/text.h"

#include <algorithm>
#include <cstdint>
#include <utility>

#include "frontend/source/decoding.h"

namespace whyrel::driver::lsp {
namespace {

std::size_t utf16_units(char32_t c) { return c > 0xFFFF ? 2 : 1; }

std::size_t count_in(const Json& position, const char* name) {
  const Json& count = position.at(name);
  if (!count.is_number_unsigned()) throw ProtocolError(ErrorCode::InvalidParams, "a position needs two whole numbers");
  return count.get<std::size_t>();
}

}  // namespace

Text::Text(std::u32string characters) : characters_(std::move(characters)) {
  for (std::size_t i = 0; i < characters_.size(); ++i) {
    if (characters_[i] == '\n' || (characters_[i] == '\r' && characters_[i + 1] != '\n')) line_starts_.push_back(i + 1);
  }
}

std::string Text::utf8() const {
  std::string bytes;
  for (const char32_t c : characters_) bytes += frontend::to_utf8(c);
  return bytes;
}

void Text::replace(const Json& range, std::string_view text) {
  const std::size_t begin = offset_at(range.at("start"));
  const std::size_t end = std::max(begin, offset_at(range.at("end")));
  *this = Text(characters_.replace(begin, end - begin, frontend::characters_of(text)));
}

std::u32string_view Text::line(std::size_t index) const {
  if (index >= line_starts_.size()) return {};
  const std::u32string_view rest = std::u32string_view(characters_).substr(line_starts_[index]);
  return rest.substr(0, rest.find_first_of(U"\r\n"));
}

std::size_t Text::offset_at(const Json& position) const {
  const std::size_t index = count_in(position, "line");
  std::size_t units = count_in(position, "character");
  if (index >= line_starts_.size()) return characters_.size();
  std::size_t offset = line_starts_[index];
  for (const char32_t c : line(index)) {
    if (units < utf16_units(c)) break;
    units -= utf16_units(c);
    ++offset;
  }
  return offset;
}

Position Text::position_at(const Json& position) const {
  const std::size_t offset = offset_at(position);
  const auto number = static_cast<std::size_t>(std::ranges::upper_bound(line_starts_, offset) - line_starts_.begin());
  const std::u32string_view before = line(number - 1).substr(0, offset - line_starts_[number - 1]);
  return {static_cast<std::uint32_t>(number),
          static_cast<std::uint32_t>(1 + std::ssize(before) - std::ranges::count_if(before, frontend::is_invisible))};
}

// Invisible characters at the edge of a range stay outside it.
Json Text::position_json(Position position, bool is_end) const {
  const std::size_t index = std::max(position.line, 1U) - 1;
  std::size_t units = 0;
  std::uint32_t column = 1;
  for (const char32_t c : line(index)) {
    if (column >= position.column && (is_end || !frontend::is_invisible(c))) break;
    units += utf16_units(c);
    column += frontend::is_invisible(c) ? 0 : 1;
  }
  return {{"line", index}, {"character", units}};
}

Json Text::range_json(Range range) const {
  return {{"start", position_json(range.begin, false)},
          {"end", position_json(std::max(range.begin, range.end), range.begin < range.end)}};
}

}  // namespace whyrel::driver::lsp
