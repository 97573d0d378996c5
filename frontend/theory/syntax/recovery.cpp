// Reads an unfinished theory file for an editor, by blanking the declarations that have errors.
#include <algorithm>
#include <array>
#include <string_view>

#include "frontend/theory/rejection.h"
#include "frontend/theory/syntax/parse.h"

namespace whyrel::frontend::theory::syntax {
namespace {

class Lines {
 public:
  explicit Lines(const std::string& text) : lines_(1) {
    for (const char c : text) c == '\n' ? void(lines_.emplace_back()) : lines_.back().push_back(c);
  }

  std::string text() const {
    std::string all;
    for (const std::string& line : lines_) all += line + '\n';
    return all;
  }

  // False if there is nothing to blame.
  bool blank_around(Position error) {
    if (error.line == 0) return false;
    if (error.line > lines_.size()) {
      lines_.emplace_back("end");
      return true;
    }
    // An error at the first word of a line may be that the lines before it are unfinished.
    std::size_t first = error.line - 1;
    if (first > 0 && error.column <= indent(first) + 1 && (is_declaration(first) || word(first) == "end")) --first;
    const std::size_t blamed = first;
    while (first > 0 && !is_declaration(first)) --first;
    if (!is_declaration(first)) first = blamed;
    std::size_t last = blamed + 1;
    const auto ends_theory = [&](std::size_t i) {
      return word(i) == "end" && (indent(i) < indent(first) || indent(i) == 0);
    };
    while (last < lines_.size() && !is_declaration(last) && !ends_theory(last)) ++last;
    for (std::size_t i = first; i < last; ++i) lines_[i].clear();
    return true;
  }

 private:
  std::size_t indent(std::size_t i) const { return std::min(lines_[i].find_first_not_of(" \t"), lines_[i].size()); }
  std::string_view word(std::size_t i) const {
    const std::string_view rest = std::string_view(lines_[i]).substr(indent(i));
    return rest.substr(0, rest.find_first_of(" \t"));
  }
  // A `let` may be local too. It is taken for a declaration unless it lies deeper than the last other one.
  bool is_declaration(std::size_t i) const {
    static constexpr auto kWords = std::to_array<std::string_view>(
        {"use", "clone", "type", "constant", "function", "predicate", "inductive", "val", "axiom", "lemma", "goal"});
    const auto is_sure = [&](std::size_t line) { return std::ranges::count(kWords, word(line)) != 0; };
    if (word(i) != "let") return is_sure(i);
    constexpr std::size_t kFurthest = 200;
    for (std::size_t back = 1; back <= std::min(i, kFurthest); ++back) {
      if (is_sure(i - back)) return indent(i) <= indent(i - back);
    }
    return true;
  }

  std::vector<std::string> lines_;
};

}  // namespace

std::vector<Theory> recover(const std::string& text, FileId file) {
  constexpr std::size_t kMostAttempts = 6;
  Lines lines(text);
  std::vector<Theory> theories;
  for (std::size_t attempt = 0; attempt < kMostAttempts; ++attempt) {
    Position error;
    try {
      theories = parse(lines.text(), file);
      const auto broken = std::ranges::find_if(theories, [](const Theory& it) { return it.error.has_value(); });
      if (broken != theories.end()) error = broken->error->range.begin;
    } catch (const Rejection& rejection) {
      error = rejection.diagnostic.range.begin;
    }
    if (!lines.blank_around(error)) break;
  }
  for (Theory& theory : theories) theory.error.reset();
  return theories;
}

}  // namespace whyrel::frontend::theory::syntax
