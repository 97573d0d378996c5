#include "infer/text/edits.h"

#include <algorithm>
#include <array>
#include <utility>

#include "frontend/source/decoding.h"

namespace whyrel::infer {
namespace {

constexpr std::string_view kBlanks = " \t";
constexpr std::uint32_t kInvariantLength = std::string_view("invariant").size();
constexpr std::uint32_t kAutoLength = std::string_view("auto").size();

std::size_t offset_of(const frontend::Sources& sources, FileId file, Position position) {
  return sources[file].line_starts.at(position.line - 1) +
         frontend::offset_of_column(sources.line(file, position.line), position.column);
}

std::string indent_of(const frontend::Sources& sources, Range range) {
  const std::string_view line = sources.line(range.file, range.begin.line);
  return std::string(line.substr(0, line.find_first_not_of(kBlanks)));
}

std::string_view rest_of_line(const frontend::Sources& sources, FileId file, Position position) {
  const std::string_view line = sources.line(file, position.line);
  return line.substr(frontend::offset_of_column(line, position.column));
}

bool is_blank(std::string_view text) { return text.find_first_not_of(kBlanks) == std::string_view::npos; }

std::string indented(std::string_view text, const std::string& indent) {
  std::string out;
  for (std::size_t i = 0; i < text.size(); ++i) {
    out += text[i];
    if (text[i] == '\n' && !text.substr(i + 1).starts_with('\n')) out += indent;
  }
  return out;
}

// The indent of the clauses: that of the next line if it lies deeper than the owner's, or else one step more.
std::string clause_indent(const frontend::Sources& sources, Range owner, Range last) {
  std::string own = indent_of(sources, owner);
  for (const std::uint32_t line : {last.begin.line, last.end.line + 1}) {
    std::string found = indent_of(sources, {owner.file, {line, 1}, {}});
    if (found.size() > own.size()) return found;
  }
  return own + (own.starts_with('\t') ? "\t" : "  ");
}

bool is_visible(char32_t c) { return c > ' ' && c < 0x7F; }

// One way to store ASCII.
struct Units {
  std::size_t width;
  bool big_endian;

  char32_t at(std::string_view bytes, std::size_t offset) const {
    char32_t unit = 0;
    for (std::size_t i = 0; i < width && offset + i < bytes.size(); ++i)
      unit |= static_cast<char32_t>(static_cast<unsigned char>(bytes[offset + i]))
              << (8 * (big_endian ? width - 1 - i : i));
    return unit;
  }

  std::string encode(std::string_view text, std::string_view line_end) const {
    std::string out;
    for (const char c : text) {
      for (const char each : c == '\n' ? line_end : std::string_view(&c, 1))
        out += big_endian ? std::string(width - 1, '\0') + each : each + std::string(width - 1, '\0');
    }
    return out;
  }

  std::string_view line_end_in(std::string_view bytes) const {
    for (std::size_t i = 0; i < bytes.size(); i += width) {
      if (at(bytes, i) == '\n') break;
      if (at(bytes, i) == '\r') return at(bytes, i + width) == '\n' ? "\r\n" : "\r";
    }
    return "\n";
  }

  // Decoding keeps all visible ASCII, so a place is found by counting that, and then the blanks after it.
  std::size_t find(std::string_view bytes, std::string_view text_before) const {
    std::size_t offset = 0;
    for (auto count = std::ranges::count_if(text_before, [](unsigned char c) { return is_visible(c); });
         count > 0 && offset < bytes.size(); offset += width)
      count -= is_visible(at(bytes, offset)) ? 1 : 0;
    const auto last =
        std::ranges::find_if(text_before.rbegin(), text_before.rend(), [](unsigned char c) { return is_visible(c); });
    const std::size_t wanted = frontend::length_of(
        text_before.substr(text_before.size() - static_cast<std::size_t>(last - text_before.rbegin())));
    const std::size_t start = frontend::length_of(text_before) - wanted;
    const auto is_short = [&](std::size_t end) {
      const bool splits = width == 1 && (at(bytes, end) & 0xC0U) == 0x80 && at(bytes, end - 1) >= 0x80;
      const bool splits_line_end = at(bytes, end) == '\n' && at(bytes, end - width) == '\r';
      return splits || splits_line_end ||
             frontend::length_of(frontend::decode(bytes.substr(0, end)).value_or("")) < start + wanted;
    };
    while (wanted != 0 && offset < bytes.size() && is_short(offset)) offset += width;
    return offset;
  }
};

}  // namespace

Edits clause_edits(const frontend::Sources& sources, Range owner, const Opening& opening,
                   const std::vector<std::string>& lines, bool drops_requests) {
  const FileId file = owner.file;
  const Range origin = opening.requests.empty() ? Range{file, owner.begin, std::min(owner.end, opening.last.end)}
                                                : opening.requests.front();
  const std::string indent = clause_indent(sources, owner, opening.last);
  const bool ends_line = is_blank(rest_of_line(sources, file, opening.last.end));
  std::string text;
  for (const std::string& line : lines) text.append(ends_line ? "\n" + indent : " ").append(line);
  Edits edits;
  for (Range request : drops_requests ? opening.requests : std::vector<Range>{}) {
    const bool has_own_line = request.begin.column == indent_of(sources, request).size() + 1;
    // A comment between the two words stays.
    if (sources.text(request).find('/') != std::string_view::npos) {
      edits.push_back(
          {{file, request.begin, {request.begin.line, request.begin.column + kInvariantLength}}, "", origin});
      request.begin = {request.end.line, request.end.column - kAutoLength};
    }
    if (!text.empty()) {
      const std::string separator = has_own_line ? "\n" + indent_of(sources, request) : " ";
      text.clear();
      for (const std::string& line : lines) text += (text.empty() ? "" : separator) + line;
    } else if (has_own_line && request.begin.column == indent_of(sources, request).size() + 1 &&
               is_blank(rest_of_line(sources, file, request.end))) {
      request = {file, {request.begin.line, 1}, {request.end.line + 1, 1}};
    } else if (rest_of_line(sources, file, request.end).starts_with(' ')) {
      ++request.end.column;
    }
    edits.push_back({request, std::exchange(text, {}), origin});
  }
  if (!text.empty()) edits.push_back({{file, opening.last.end, opening.last.end}, text, origin});
  return edits;
}

Edit body_edit(const frontend::Sources& sources, Range name, Range request, std::string_view body,
               std::string_view more) {
  const std::string own = indent_of(sources, name);
  const std::string line = indent_of(sources, request);
  const std::string_view before = sources.text({request.file, {request.begin.line, 1}, request.begin});
  // After `= ` at the start of a line, the body lines up with its first word.
  const bool lines_up = is_blank(before) || before.substr(line.size()) == "= ";
  const std::string indent = lines_up ? line + std::string(before.size() - line.size(), ' ') : own + "  ";
  const bool fits = lines_up || body.find('\n') == std::string_view::npos;
  Range range = request;
  if (!fits && before.ends_with("= ")) --range.begin.column;
  return {range, indented(std::string(fits ? "" : "\n") + std::string(body), indent) + indented(more, own), request};
}

std::string edited_text(const frontend::Sources& sources, FileId file, const Edits& edits) {
  const std::string& text = sources[file].text;
  std::string out;
  std::size_t done = 0;
  for (const Edit& edit : edits) {
    if (edit.range.file != file) continue;
    out += text.substr(done, offset_of(sources, file, edit.range.begin) - done) + edit.text;
    done = offset_of(sources, file, edit.range.end);
  }
  return out + text.substr(done);
}

Edits flattened(Edits edits) {
  for (Edit& edit : edits) {
    std::ranges::replace(edit.text, '\n', ' ');
    edit.text.append(edit.range.end.line - edit.range.begin.line, '\n');
  }
  return edits;
}

namespace {

// The position before the edits, or else the edit whose text it lies in. An end lies just past what it belongs to.
std::pair<Position, const Edit*> trace_back(FileId file, Position position, bool is_end, const Edits& edits) {
  for (const Edit& edit : edits) {
    if (edit.range.file != file || edit.range.end.line != position.line) continue;
    if (edit.range.begin.line != position.line) {
      position.column += edit.range.end.column - 1;
      continue;
    }
    const std::uint32_t place = position.column - (is_end ? 1 : 0);
    const auto length = static_cast<std::uint32_t>(edit.text.size());
    if (place < edit.range.begin.column) break;
    if (place < edit.range.begin.column + length) return {position, &edit};
    position.column = position.column - length + (edit.range.end.column - edit.range.begin.column);
  }
  return {position, nullptr};
}

}  // namespace

Range original_range(Range range, const Edits& edits) {
  if (!range.known()) return range;
  const auto [begin, around_begin] = trace_back(range.file, range.begin, false, edits);
  const auto [end, around_end] = trace_back(range.file, range.end, range.end != range.begin, edits);
  return around_begin != nullptr ? around_begin->origin
                                 : Range{range.file, begin, around_end != nullptr ? around_end->range.end : end};
}

bool is_in_new_text(Range range, const Edits& edits) {
  return range.known() && trace_back(range.file, range.begin, false, edits).second != nullptr;
}

std::optional<std::string> edited_bytes(std::string_view bytes, const frontend::Sources& sources, FileId file,
                                        const Edits& edits) {
  const std::string_view text = sources[file].text;
  const std::string expected = edited_text(sources, file, edits);
  if (frontend::decode(bytes) != text) return std::nullopt;
  for (const Units units : std::array<Units, 5>{{{1, false}, {2, false}, {2, true}, {4, false}, {4, true}}}) {
    std::string out;
    std::size_t done = 0;
    for (const Edit& edit : edits) {
      if (edit.range.file != file) continue;
      const std::size_t begin =
          std::max(done, units.find(bytes, text.substr(0, offset_of(sources, file, edit.range.begin))));
      out.append(bytes.substr(std::min(done, bytes.size()), begin - done))
          .append(units.encode(edit.text, units.line_end_in(bytes)));
      done = std::max(begin, units.find(bytes, text.substr(0, offset_of(sources, file, edit.range.end))));
    }
    out.append(bytes.substr(std::min(done, bytes.size())));
    if (frontend::decode(out) == expected) return out;
  }
  return std::nullopt;
}

}  // namespace whyrel::infer
