#include "driver/navigation/text.h"

#include <algorithm>
#include <cctype>
#include <ranges>

#include "frontend/source/decoding.h"

namespace whyrel::driver::navigation {
namespace {

constexpr std::string_view kBlanks = " \t\n\f\r";
constexpr std::size_t kNowhere = std::string_view::npos;

std::string_view trimmed(std::string_view text, std::string_view unwanted) {
  const std::size_t first = text.find_first_not_of(unwanted);
  return first == kNowhere ? std::string_view() : text.substr(first, text.find_last_not_of(unwanted) + 1 - first);
}

std::vector<std::string_view> lines_of(std::string_view text) {
  std::vector<std::string_view> lines;
  for (std::size_t at = 0; at <= text.size(); at += lines.back().size() + 1)
    lines.push_back(text.substr(at, text.find('\n', at) - at));
  return lines;
}

}  // namespace

bool is_name_character(char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_' || c == '\''; }

Text::Text(const frontend::SourceFile& source, FileId file, bool is_theory)
    : file_(file), is_theory_(is_theory), text_(source.text), code_(source.text), line_starts_(source.line_starts) {
  for (std::size_t at = 0; at < text_.size();) {
    const std::string_view rest = std::string_view(text_).substr(at);
    if (is_theory ? rest.starts_with("(*") && !rest.starts_with("(*)") : rest.starts_with("/*")) {
      comments_.push_back(block_comment(at));
    } else if (!is_theory && rest.starts_with("//")) {
      comments_.push_back({at, std::min(text_.find('\n', at), text_.size()), false});
    } else {
      ++at;
      continue;
    }
    for (; at < comments_.back().end; ++at) code_[at] = text_[at] == '\n' ? '\n' : ' ';
  }
}

// Comments nest.
Text::Comment Text::block_comment(std::size_t begin) const {
  std::size_t depth = 0;
  for (std::size_t at = begin; at < text_.size();) {
    const std::string_view rest = std::string_view(text_).substr(at);
    if (is_theory_ && rest.starts_with("(*)")) {
      at += 3;
    } else if (rest.starts_with(is_theory_ ? "(*" : "/*")) {
      ++depth;
      at += 2;
    } else if (rest.starts_with(is_theory_ ? "*)" : "*/")) {
      at += 2;
      if (--depth == 0) return {begin, at, true};
    } else {
      ++at;
    }
  }
  return {begin, text_.size(), false};
}

std::size_t Text::offset(Position position) const {
  if (position.line == 0) return 0;
  if (position.line > line_starts_.size()) return text_.size();
  const std::size_t start = line_starts_[position.line - 1];
  const std::size_t end = position.line == line_starts_.size() ? text_.size() : line_starts_[position.line] - 1;
  return start + frontend::offset_of_column(std::string_view(text_).substr(start, end - start),
                                            std::max<std::size_t>(position.column, 1));
}

Position Text::position(std::size_t offset) const {
  const auto next = std::ranges::upper_bound(line_starts_, offset);
  const std::size_t start = *std::prev(next);
  return {static_cast<std::uint32_t>(next - line_starts_.begin()),
          static_cast<std::uint32_t>(frontend::length_of(std::string_view(text_).substr(start, offset - start)) + 1)};
}

std::string_view Text::code(Range range) const {
  const std::size_t begin = offset(range.begin);
  return code().substr(begin, std::max(begin, offset(range.end)) - begin);
}

bool Text::is_in_comment(std::size_t offset) const {
  return std::ranges::any_of(comments_, [&](const Comment& it) {
    return it.begin < offset && (offset < it.end || (offset == it.end && !it.is_closed));
  });
}

std::size_t Text::word_start(std::size_t offset) const {
  while (offset > 0 && is_name_character(code_[offset - 1])) --offset;
  return offset;
}

std::string_view Text::word_at(std::size_t offset) const {
  std::size_t end = offset;
  while (end < code_.size() && is_name_character(code_[end])) ++end;
  return code().substr(offset, end - offset);
}

std::string_view Text::token_before(std::size_t offset) const {
  const std::size_t last = code().substr(0, offset).find_last_not_of(kBlanks);
  if (last == kNowhere) return code().substr(0, 0);
  const std::size_t first = std::min(word_start(last + 1), last);
  return code().substr(first, last + 1 - first);
}

std::size_t Text::skip_blanks(std::size_t offset) const {
  return std::min(code_.find_first_not_of(kBlanks, offset), code_.size());
}

Range Text::find(std::string_view name, Range range) const {
  if (!range.known() || name.empty()) return {};
  // A name usually fills its range, and then no column is counted.
  if (range.begin.line == range.end.line && range.end.column - range.begin.column == name.size())
    return code(range) == name ? range : Range{};
  const std::string_view part = code(range);
  if (name.starts_with('(') && name.substr(1, name.size() - 2) == part) return range;
  for (std::size_t at = part.rfind(name); at != kNowhere; at = at == 0 ? kNowhere : part.rfind(name, at - 1)) {
    const std::size_t begin = offset(part) + at;
    if (word_start(begin) == begin && word_at(begin + name.size()).empty())
      return this->range(begin, begin + name.size());
  }
  return {};
}

std::string Text::excerpt(Range range) const {
  const std::string_view part = code(range);
  const std::size_t start = offset(Position{range.begin.line, 1});
  const std::size_t indent = std::min(text_.find_first_not_of(" \t", start), text_.size()) - start;
  std::string out;
  for (const std::string_view line : lines_of(std::string_view(text_).substr(offset(part), part.size())))
    out.append(out.empty() ? "" : "\n")
        .append(line.substr(std::min({indent, line.find_first_not_of(" \t"), line.size()})));
  return out;
}

std::string Text::summary(Range range) const {
  constexpr std::size_t kLongest = 100;
  std::string out;
  for (const char c : code(range)) {
    const bool is_blank = kBlanks.find(c) != kNowhere;
    if (is_blank && out.size() > kLongest) return out + " ...";
    if (!is_blank || (!out.empty() && out.back() != ' ')) out += is_blank ? ' ' : c;
  }
  return std::string(trimmed(out, kBlanks));
}

std::string Text::words_of(const Comment& comment) const {
  const std::size_t marks = comment.is_closed ? 4 : 2;
  std::string out;
  for (std::string_view line :
       lines_of(std::string_view(text_).substr(comment.begin + 2, comment.end - comment.begin - marks))) {
    line = trimmed(line, kBlanks);
    line.remove_prefix(std::min(line.find_first_not_of(comment.is_closed ? '*' : '/'), line.size()));
    out.append(trimmed(line, kBlanks)).append("\n");
  }
  return std::string(trimmed(out, kBlanks));
}

std::string Text::comment_above(Position position) const {
  std::size_t below = offset(position);
  const auto after = std::ranges::upper_bound(comments_, below, {}, &Comment::end);
  std::string out;
  for (const Comment& comment : std::ranges::subrange(comments_.begin(), after) | std::views::reverse) {
    const std::string_view gap = code().substr(comment.end, below - comment.end);
    if (gap.find_first_not_of(kBlanks) != kNowhere || std::ranges::count(gap, '\n') > 1) break;
    // One that follows code on its line is about that code.
    const std::size_t line = offset(Position{this->position(comment.begin).line, 1});
    if (skip_blanks(line) < comment.begin) break;
    const std::string words = words_of(comment);
    if (words.starts_with("flags:")) break;
    out.insert(0, out.empty() ? words : words + "\n");
    below = comment.begin;
  }
  return out;
}

}  // namespace whyrel::driver::navigation
