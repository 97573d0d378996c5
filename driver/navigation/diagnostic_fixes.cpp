#include <fmt/core.h>

#include <utility>

#include "driver/navigation/clauses.h"
#include "driver/navigation/fixes.h"
#include "driver/navigation/text.h"
#include "frontend/source/decoding.h"
#include "frontend/source/lookalikes.h"

namespace whyrel::driver::navigation {
namespace {

using frontend::Remedy;

// Blanks around `with` keep it from joining its neighbours, and are left out where the text has some.
Fix replacement(const frontend::Sources& sources, Range range, std::string with) {
  const Text text(sources[range.file], range.file, false);
  const std::size_t begin = text.offset(range.begin);
  const std::size_t end = text.offset(range.end);
  std::string bare = with;
  if (bare.ends_with(' ')) bare.pop_back();
  if (bare.starts_with(' ')) bare.erase(0, 1);
  if (with.ends_with(' ') && text.skip_blanks(end) != end) with.pop_back();
  if (with.starts_with(' ') && begin > 0 && text.skip_blanks(begin - 1) != begin - 1) with.erase(0, 1);
  const std::string old = in_quotes(std::string(sources.text(range)));
  return {bare.empty() ? "Remove " + old : fmt::format("Change {} to {}", old, in_quotes(bare)),
          {{range, std::move(with)}}};
}

std::optional<Fix> carry_out(const Remedy& remedy, const frontend::Sources& sources) {
  const Range range = remedy.range;
  if (remedy.kind == Remedy::Kind::Replace) return replacement(sources, range, remedy.text);
  if (remedy.kind == Remedy::Kind::Import) return add_import(sources, range, remedy.text);
  return Fix{
      fmt::format("Enclose it in `{}...{}`", remedy.text, remedy.closing),
      {{{range.file, range.begin, range.begin}, remedy.text}, {{range.file, range.end, range.end}, remedy.closing}}};
}

// A stray character is at the place of a syntax error, or just after it.
std::optional<Fix> retyped(const frontend::Diagnostic& diagnostic, const frontend::Sources& sources) {
  const Range range = diagnostic.range;
  if (range.begin.line != range.end.line) return std::nullopt;
  Position at = range.begin;
  for (const char32_t c : frontend::characters_of(sources.text({range.file, at, {at.line, range.end.column + 1}}))) {
    const Position begin = std::exchange(at, {at.line, at.column + 1});
    // Some of them are tokens too, and then the message has no such hint.
    const std::string_view plain = frontend::plain_spelling(c);
    if (!plain.empty() && diagnostic.message.ends_with(frontend::lookalike_hint(frontend::to_utf8(c))))
      return replacement(sources, {range.file, begin, at}, std::string(plain));
  }
  return std::nullopt;
}

// The clause or the command that the warning is at tells what is redundant.
std::optional<Fix> tidied(Range range, const frontend::Sources& sources) {
  const Text text(sources[range.file], range.file, false);
  std::size_t begin = text.offset(range.begin);
  const std::string word(text.word_at(begin));
  if (!text.code().substr(text.skip_blanks(begin + word.size())).starts_with('{')) return std::nullopt;
  if (word == "assume" || word == "Assume")
    return replacement(sources, text.range(begin, begin + word.size()), word.substr(0, 3) + "ert");
  if (word != "variant" && word != "effects" && word != "reads" && word != "writes") return std::nullopt;
  // The blanks before it go too, unless a comment ends there.
  const std::size_t last = sources[range.file].text.find_last_not_of(" \t\n", begin - 1);
  if (begin > 0 && last != std::string::npos && !text.is_in_comment(last + 1)) begin = last + 1;
  return Fix{fmt::format("Remove this `{}` clause", word), {{text.range(begin, text.offset(range.end)), ""}}};
}

}  // namespace

std::vector<Fix> fixes_for(const frontend::Diagnostic& diagnostic, const frontend::Sources& sources) {
  if (!diagnostic.range.known() || diagnostic.range.file.index >= sources.size()) return {};
  std::vector<Fix> fixes;
  const auto add = [&](std::optional<Fix> fix) {
    if (fix) fixes.push_back(*std::move(fix));
  };
  for (const Remedy& remedy : diagnostic.remedies) add(carry_out(remedy, sources));
  if (diagnostic.kind == "syntax") add(retyped(diagnostic, sources));
  if (diagnostic.kind == "redundant") add(tidied(diagnostic.range, sources));
  return fixes;
}

}  // namespace whyrel::driver::navigation
