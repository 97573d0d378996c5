#include "frontend/source/lookalikes.h"

#include <fmt/core.h>

#include <array>
#include <cstdint>

#include "frontend/source/decoding.h"

namespace whyrel::frontend {
namespace {

struct Lookalike {
  std::u32string_view characters;
  std::string_view kind;
  std::string_view remedy;
};

constexpr std::u32string_view kDashes = U"‐‑‒–—―−⁃﹘﹣－";

constexpr auto kLookalikes = std::to_array<Lookalike>({
    {kDashes, "dash", "type `-`"},
    {U"’‚′´ʼʹ", "quote", "type `'`"},
    {U"‘‛‵ˋ", "quote", "type a backquote or `'`"},
    {U"“”„‟″«»‹›", "quote", "retype or remove it"},
    {U"→⟶⇒⟹➔➝➞↦⟼", "arrow", "type `->`"},
    {U"↔⟷⇔⟺", "arrow", "type `<->`"},
    {U"←⟵⇐⟸", "arrow", "type `:=` to assign, or turn an implication round"},
    {U"ﬀ", "ligature", "type `ff`"},
    {U"ﬁ", "ligature", "type `fi`"},
    {U"ﬂ", "ligature", "type `fl`"},
    {U"ﬃ", "ligature", "type `ffi`"},
    {U"ﬄ", "ligature", "type `ffl`"},
    {U"ﬅﬆ", "ligature", "type `st`"},
    {U"≔", "sign", "type `:=`"},
    {U"∗×⋅·", "sign", "type `*`"},
    {U"∕⁄÷", "sign", "type `/`"},
    {U"∣│", "sign", "type `|`"},
    {U"∼˜", "sign", "type `~`"},
    {U"≤⩽≦", "sign", "type `<=`"},
    {U"≥⩾≧", "sign", "type `>=`"},
    {U"≠", "sign", "type `<>`"},
    {U"∧", "sign", "type `/\\`"},
    {U"∨", "sign", "type `\\/`"},
});

std::string named(char32_t c) { return fmt::format("`{}` is U+{:04X}", to_utf8(c), static_cast<std::uint32_t>(c)); }

}  // namespace

std::string lookalike_hint(std::string_view text) {
  for (const char32_t c : characters_of(text)) {
    for (const Lookalike& lookalike : kLookalikes) {
      if (lookalike.characters.find(c) == std::u32string_view::npos) continue;
      return fmt::format(": {}, a typographic {} as in text pasted from a PDF; {}", named(c), lookalike.kind,
                         lookalike.remedy);
    }
  }
  return "";
}

std::string stray_hint(std::string_view text) {
  if (std::string hint = lookalike_hint(text); !hint.empty()) return hint;
  for (const char32_t c : characters_of(text)) {
    if (c >= 0x80) return fmt::format(": {}, which may stand only in a comment", named(c));
  }
  return "";
}

std::string_view plain_spelling(char32_t c) {
  constexpr std::string_view kStart = "type `";
  for (const auto& [characters, kind, remedy] : kLookalikes) {
    if (characters.find(c) == std::u32string_view::npos || !remedy.starts_with(kStart)) continue;
    return remedy.substr(kStart.size(), remedy.find('`', kStart.size()) - kStart.size());
  }
  return "";
}

bool starts_with_dash(std::string_view text) {
  return text.starts_with('-') || characters_of(text).find_first_of(kDashes) == 0;
}

}  // namespace whyrel::frontend
