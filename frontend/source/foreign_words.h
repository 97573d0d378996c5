#pragma once

#include <array>
#include <string_view>
#include <utility>

namespace whyrel::frontend {

// How to write here what a keyword of another language says. Empty for any other word.
inline std::string_view foreign_word_hint(std::string_view word) {
  using Hint = std::pair<std::string_view, std::string_view>;
  static constexpr std::array kHints{
      Hint{"return", "there is no `return`; write `result := e`, and put what would be skipped under `if` or `else`"},
      Hint{"break", "there is no `break`; set a flag that the guard tests, as in `while not found && i < n do`"},
      Hint{"continue", "there is no `continue`; put the rest of the body under `if not c then ... end`"},
      Hint{"for", "there is no `for`; write `var i: int := 0 in while i < n do ...; i += 1 done`"},
      Hint{"modifies", "what a method may write is `effects { wr x, p.f }`, or `rw` if it reads it too"},
      Hint{"decreases", "what gets smaller is written `variant { e }`"},
  };
  for (const auto& [foreign, ours] : kHints) {
    if (word == foreign) return ours;
  }
  return "";
}

}  // namespace whyrel::frontend
