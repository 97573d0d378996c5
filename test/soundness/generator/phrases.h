// Well-typed expressions and formulas, made by filling the holes of templates.
#pragma once

#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "test/soundness/generator/dice.h"

namespace whyrel::test::soundness {

// All programs use the same names with the same types, so a scope is just the words that may not be used in it.
// Two words stand for features: `guards` for guards that do more than compare, and `HavocR` for --all-exists.
class Scope {
 public:
  // `words` are separated by spaces.
  Scope without(std::string_view words) const;
  Scope at_entry() const { return without(kLocals).without("result"); }
  Scope at_exit() const { return without(kLocals); }
  bool admits(std::string_view text) const;

 private:
  static constexpr std::string_view kLocals = "i j x n t w";
  std::set<std::string, std::less<>> banned_;
};

struct Phrase {
  std::string text;
  std::vector<std::string> needs;  // Conditions under which code can evaluate it, each safe after those before it.
};

// A hole is `$sort`, and holes that end in the same digit get the same filling. phrases.cpp lists the sorts.
class Phrases {
 public:
  Phrases(Dice& dice, Scope scope) : dice_(dice), scope_(std::move(scope)) {}

  // The scope admits the pattern.
  Phrase fill(std::string_view pattern) { return fill(pattern, "", scope_); }
  std::string text(std::string_view pattern) { return fill(pattern).text; }

 private:
  Phrase fill(std::string_view pattern, std::string_view need, const Scope& scope);
  Phrase expand(std::string_view sort, const Scope& scope);

  Dice& dice_;
  Scope scope_;
};

std::string joined(const std::vector<std::string>& texts, std::string_view separator);

}  // namespace whyrel::test::soundness
