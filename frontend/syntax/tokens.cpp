// From text to tokens.
#include <fmt/core.h>

#include "RlLexer.h"
#include "frontend/syntax/limits.h"
#include "frontend/syntax/reading.h"

namespace whyrel::syntax {
namespace {

using antlr4::CommonToken;
using antlr4::Token;
using whyrel_grammar::RlLexer;

std::size_t length(const Token* token) {
  return token->getType() == Token::EOF ? 0 : token->getStopIndex() + 1 - token->getStartIndex();
}

Position position(const Token* token, std::size_t offset) {
  return {static_cast<std::uint32_t>(token->getLine()),
          static_cast<std::uint32_t>(token->getCharPositionInLine() + offset + 1)};
}

// Within |_ _|, `x_|` is `x` and the closing bracket, though `x_` could be a name.
void close_sync(CommonToken& word, CommonToken& bar) {
  if (word.getType() != Rl::NAME || word.getStopIndex() + 1 != bar.getStartIndex()) return;
  std::string text = word.getText();
  if (!text.ends_with('_')) return;
  text.pop_back();
  antlr4::ANTLRInputStream input(text);
  word.setType(RlLexer(&input).nextToken()->getType());
  word.setStopIndex(word.getStopIndex() - 1);
  bar.setType(Rl::CLOSE_SYNC);
  bar.setStartIndex(bar.getStartIndex() - 1);
  bar.setCharPositionInLine(bar.getCharPositionInLine() - 1);
}

}  // namespace

Range Reading::range(const Token* first, const Token* last) const {
  return {file_, position(first, 0), position(last, length(last))};
}

void Reading::charge(std::size_t tokens, Range range) {
  tokens_used_ += tokens;
  if (tokens_used_ > limits::kTokens) {
    reject("limit", range, fmt::format("the program is too long: the limit is {} tokens", limits::kTokens));
  }
}

Tokens read_tokens(antlr4::Lexer& lexer, Reading& reading, bool allows_open_comment) {
  Tokens tokens;
  Range comment;
  bool in_sync = false;
  while (tokens.empty() || tokens.back()->getType() != Token::EOF) {
    std::unique_ptr<Token> token = lexer.nextToken();
    const Range range = reading.range(token.get());
    reading.charge(1, range);
    if (token->getType() == Rl::OPEN_COMMENT) {
      comment = range;
      continue;
    }
    if (length(token.get()) > limits::kTokenLength) {
      reject("limit", {range.file, range.begin, position(token.get(), 1)},
             fmt::format("this name or number is too long: the limit is {} characters", limits::kTokenLength));
    }
    if (in_sync && token->getType() == Rl::BAR) {
      close_sync(static_cast<CommonToken&>(*tokens.back()), static_cast<CommonToken&>(*token));
    }
    in_sync = token->getType() == Rl::OPEN_SYNC || (in_sync && token->getType() != Rl::CLOSE_SYNC);
    tokens.push_back(std::move(token));
  }
  if (lexer.mode != RlLexer::DEFAULT_MODE && !allows_open_comment) {
    reject("syntax", comment, "this comment is never closed: comments nest, so each `/*` needs its own `*/`");
  }
  return tokens;
}

}  // namespace whyrel::syntax
