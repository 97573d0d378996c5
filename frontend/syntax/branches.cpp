// `elif`, `IfL` and `IfR` are not reserved. One opens a branch where it is the last of them before a `then` that no
// `if` accounts for. A program that uses them only as names has no such `then`.
#include <optional>

#include "frontend/syntax/reading.h"

namespace whyrel::syntax {
namespace {

// What lies within one pair of brackets, or between a `then` and its `end`.
struct Stretch {
  bool is_branch = false;
  bool awaits_then = false;
  antlr4::CommonToken* candidate = nullptr;
};

std::optional<std::size_t> branch_word(const antlr4::Token& token) {
  if (token.getType() != Rl::NAME) return std::nullopt;
  const std::string text = token.getText();
  if (text == "elif") return Rl::ELIF;
  if (text == "IfL") return Rl::IF_LEFT;
  return text == "IfR" ? std::optional<std::size_t>(Rl::IF_RIGHT) : std::nullopt;
}

}  // namespace

void mark_branches(Tokens& tokens) {
  std::vector<Stretch> open(1);
  bool is_operand = false;  // What comes next can only be a name.
  for (const std::unique_ptr<antlr4::Token>& token : tokens) {
    const std::size_t type = token->getType();
    Stretch& stretch = open.back();
    if (type == Rl::IF) {
      open.push_back({.is_branch = true, .awaits_then = true});
    } else if (type == Rl::IF4 || opens(type)) {
      open.push_back({.is_branch = type == Rl::IF4});
    } else if (open.size() > 1 && (stretch.is_branch ? type == Rl::END : closes(type))) {
      open.pop_back();
    } else if (type == Rl::THEN) {
      antlr4::CommonToken* const word = std::exchange(stretch.candidate, nullptr);
      if (!std::exchange(stretch.awaits_then, false) && word != nullptr) {
        word->setType(branch_word(*word).value());
        if (word->getType() != Rl::ELIF) open.push_back({.is_branch = true});
      }
    } else if (!is_operand && branch_word(*token)) {
      stretch.candidate = static_cast<antlr4::CommonToken*>(token.get());
    }
    is_operand = type == Rl::DOT || type == Rl::BACKQUOTE || open.back().candidate == token.get();
  }
}

}  // namespace whyrel::syntax
