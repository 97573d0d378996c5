#include "frontend/syntax/layout.h"

#include <fmt/core.h>

#include <vector>

namespace whyrel::syntax {
namespace {

bool starts_line(antlr4::TokenStream& tokens, std::size_t at) {
  return at == 0 || tokens.get(at - 1)->getLine() < tokens.get(at)->getLine();
}

bool opens_branch(std::size_t type) {
  return type == Rl::IF || type == Rl::IF4 || type == Rl::IF_LEFT || type == Rl::IF_RIGHT;
}

// Whether the token ends something around a command.
bool ends_block(std::size_t type) {
  return type == antlr4::Token::EOF || type == Rl::DONE || type == Rl::CLOSE_PAREN || type == Rl::BAR ||
         type == Rl::CLOSE_SYNC || type == Rl::ELSE || type == Rl::ELIF || type == Rl::THEN_ELSE ||
         type == Rl::ELSE_THEN || type == Rl::ELSE_ELSE;
}

}  // namespace

bool starts_declaration(antlr4::TokenStream& tokens, std::size_t at) {
  switch (tokens.get(at)->getType()) {
    case Rl::INTERFACE:
    case Rl::MODULE:
    case Rl::BIMODULE:
    case Rl::IMPORT:
    case Rl::CLASS:
    case Rl::METH:
    case Rl::PREDICATE:
    case Rl::PRIVATE:
    case Rl::COUPLING:
    case Rl::INDUCTIVE:
    case Rl::LEMMA:
    case Rl::AXIOM:
    case Rl::EXTERN:
      return starts_line(tokens, at) && may_be_name(tokens.get(at + 1)->getType());
    default:
      return false;
  }
}

bool starts_command(antlr4::TokenStream& tokens, std::size_t at) {
  if (tokens.get(at - 1)->getType() != Rl::SEMICOLON || !starts_line(tokens, at)) return false;
  const std::size_t type = tokens.get(at)->getType();
  // A semicolon also stands between effects.
  if (type == Rl::RD || type == Rl::WR || type == Rl::RW) return false;
  return may_be_name(type) || opens_branch(type) || type == Rl::WHILE || type == Rl::WHILE_LEFT ||
         type == Rl::WHILE_RIGHT || type == Rl::OPEN_PAREN || type == Rl::OPEN_BRACE || type == Rl::OPEN_SYNC;
}

// The `if` is the first whose `end` starts a line further left than its own does, and so was meant for something around
// it. Failing that, it is the last that is still open.
std::optional<frontend::Diagnostic> missing_end(antlr4::TokenStream& tokens, const SyntaxError& error,
                                                const Reading& reading) {
  std::size_t noticed = error.token;
  if (noticed > 0 && starts_declaration(tokens, noticed - 1)) --noticed;
  const bool after_command = noticed > 0 && (noticed != error.token || error.may_end);
  if (!after_command || !(starts_declaration(tokens, noticed) || ends_block(tokens.get(noticed)->getType())))
    return std::nullopt;
  std::size_t first = noticed - 1;
  while (first > 0 && !starts_declaration(tokens, first)) --first;

  struct Open {
    const antlr4::Token* token;
    std::size_t indentation;
  };
  std::vector<Open> open;
  const antlr4::Token* culprit = nullptr;
  std::size_t indentation = 0;
  for (std::size_t at = first; at < noticed && culprit == nullptr; ++at) {
    const antlr4::Token* token = tokens.get(at);
    if (starts_line(tokens, at)) indentation = token->getCharPositionInLine();
    if (opens_branch(token->getType())) open.push_back({token, indentation});
    if (token->getType() != Rl::END || open.empty()) continue;
    if (starts_line(tokens, at) && indentation < open.back().indentation) culprit = open.back().token;
    open.pop_back();
  }
  if (culprit == nullptr && open.empty()) return std::nullopt;
  if (culprit == nullptr) culprit = open.back().token;
  return frontend::Diagnostic{frontend::Severity::Error,
                              "syntax",
                              reading.range(culprit),
                              fmt::format("this `{}` has no `end`", culprit->getText()),
                              {{error.diagnostic.range, "noticed here"}}};
}

}  // namespace whyrel::syntax
