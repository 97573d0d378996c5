#include "driver/report/snippet.h"

#include <fmt/core.h>

#include <algorithm>

#include "frontend/source/decoding.h"

namespace whyrel::driver {
namespace {

constexpr std::uint32_t kMostLines = 3;
constexpr std::size_t kWidest = 160;
constexpr std::size_t kLeadIn = 40;
constexpr std::size_t kTabStop = 4;

struct MarkedLine {
  std::string text;
  std::string marks;
};

// Marks the columns from `first` up to `last`, and at least one.
MarkedLine mark(std::string_view line, std::size_t first, std::size_t last) {
  MarkedLine shown;
  const std::size_t start = frontend::length_of(line) > kWidest && first > kLeadIn ? first - kLeadIn : 1;
  if (start > 1) shown = {"...", "   "};
  line.remove_prefix(frontend::offset_of_column(line, start));
  for (std::size_t column = start; !line.empty() && column < start + kWidest; ++column) {
    const std::string_view character = line.substr(0, frontend::offset_of_column(line, 2));
    line.remove_prefix(character.size());
    const std::size_t width = character == "\t" ? kTabStop - (shown.marks.size() % kTabStop) : 1;
    shown.text += character == "\t" ? std::string(width, ' ') : std::string(character);
    shown.marks.append(width, column == first || (column > first && column < last) ? '^' : ' ');
  }
  if (!line.empty()) shown.text += "...";
  if (shown.marks.find('^') == std::string::npos) shown.marks += '^';
  shown.marks.erase(shown.marks.rfind('^') + 1);
  return shown;
}

}  // namespace

std::string snippet(Range range, const frontend::Sources& sources, const Palette& palette, Colour colour) {
  if (!range.known()) return "";
  const Position end = std::max(range.begin, range.end);
  const std::uint32_t last = std::min(end.line, range.begin.line + kMostLines - 1);
  const std::size_t gutter = std::max<std::size_t>(5, std::to_string(last).size());
  std::string out;
  for (std::uint32_t number = range.begin.line; number <= last; ++number) {
    const std::string_view line = sources.line(range.file, number);
    const std::size_t indent = line.find_first_not_of(" \t");
    const bool opening = number == range.begin.line;
    if (!opening && (indent == std::string_view::npos || (number == end.line && end.column <= indent + 1))) continue;
    const MarkedLine shown =
        mark(line, opening ? range.begin.column : indent + 1, number == end.line ? end.column : line.size() + 1);
    out += fmt::format("{:>{}} | {}\n{:>{}} | {}\n", number, gutter, shown.text, "", gutter,
                       palette.paint(colour, shown.marks));
  }
  if (last < end.line) out += fmt::format("{:>{}} | ...\n", "", gutter);
  return out;
}

}  // namespace whyrel::driver
