#pragma once

#include "frontend/syntax/reading.h"

namespace whyrel::syntax {

// Thrown at the first token that cannot continue the file.
struct SyntaxError {
  frontend::Diagnostic diagnostic;
  std::size_t token;
  bool in_command = false;
  bool may_end = false;  // An `end` could have stood there.
};

// Stops the parser at its first error, and says in the user's words what could have stood there.
class ErrorStrategy : public antlr4::DefaultErrorStrategy {
 public:
  explicit ErrorStrategy(const Reading& reading) : reading_(reading) {}

  void sync(antlr4::Parser* parser) override;
  void reportError(antlr4::Parser* parser, const antlr4::RecognitionException& error) override;
  antlr4::Token* recoverInline(antlr4::Parser* parser) override;

 private:
  antlr4::misc::IntervalSet expected_here(antlr4::Parser* parser);
  [[noreturn]] void fail(antlr4::Parser* parser, antlr4::Token* found, const antlr4::misc::IntervalSet& expected) const;

  const Reading& reading_;
  // The states in which the parser has made a choice since it reached `token_`.
  std::vector<std::size_t> choices_;
  std::size_t token_ = 0;
};

}  // namespace whyrel::syntax
