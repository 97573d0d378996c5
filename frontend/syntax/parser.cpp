#include "frontend/syntax/parser.h"

#include <fmt/core.h>

#include "RlLexer.h"
#include "frontend/syntax/bounded_parser.h"
#include "frontend/syntax/layout.h"
#include "frontend/syntax/limits.h"

namespace whyrel::syntax {
namespace {

// The next place after an error where parsing can resume: a declaration, or a command that starts a line.
std::size_t next_start(antlr4::TokenStream& tokens, std::size_t at, bool in_command) {
  while (at < tokens.size() && !starts_declaration(tokens, at) && !(in_command && starts_command(tokens, at))) ++at;
  return at;
}

// Reports the first error of each later declaration, and of each later command of a method that has one. Guessing a
// repair within one would report errors that are not there.
void report_errors(Parser& parser, SyntaxError error, const Reading& reading, frontend::Diagnostics& diagnostics) {
  constexpr std::size_t kMostErrors = 20;
  antlr4::TokenStream& tokens = *parser.getTokenStream();
  std::size_t at = 0;
  for (std::size_t errors = 0; errors < kMostErrors; ++errors) {
    const std::optional<frontend::Diagnostic> unclosed = missing_end(tokens, error, reading);
    diagnostics.add(unclosed.value_or(error.diagnostic));
    bool in_command = error.in_command && !unclosed;
    try {
      for (std::size_t from = error.token;; from = tokens.index()) {
        at = next_start(tokens, std::max(at + 1, from), in_command);
        if (at >= tokens.size()) return;
        parser.restart_at(at);
        in_command = !starts_declaration(tokens, at);
        if (!in_command) break;
        parser.statement();
      }
      parser.remainder();
      return;
    } catch (const SyntaxError& next) {
      error = next;
    }
  }
}

void parse_file(const std::string& text, Reading& reading, std::vector<Unit>& units,
                frontend::Diagnostics& diagnostics) {
  antlr4::ANTLRInputStream input(text);
  whyrel_grammar::RlLexer lexer(&input);
  lexer.removeErrorListeners();
  Tokens tokens = read_tokens(lexer, reading);
  mark_branches(tokens);
  mark_headers(tokens);
  antlr4::ListTokenSource source(std::move(tokens));
  antlr4::BufferedTokenStream stream(&source);
  stream.fill();
  Parser parser(stream, reading);
  try {
    for (Rl::UnitContext* unit : parser.file()->unit()) units.push_back(build_unit(unit, reading));
  } catch (const SyntaxError& error) {
    report_errors(parser, error, reading, diagnostics);
  }
}

}  // namespace

std::optional<std::vector<Unit>> parse_units(const frontend::Sources& sources, const std::vector<FileId>& files,
                                             frontend::Diagnostics& diagnostics) {
  const std::size_t errors = diagnostics.error_count();
  std::vector<Unit> units;
  std::size_t tokens_used = 0;
  for (const FileId file : files) {
    Reading reading(file, tokens_used);
    try {
      parse_file(sources[file].text, reading, units, diagnostics);
    } catch (const Rejection& rejection) {
      diagnostics.add(rejection.diagnostic);
      if (tokens_used > limits::kTokens) break;
    }
  }
  if (units.size() > limits::kUnits) {
    diagnostics.error("limit", units[limits::kUnits].name.range,
                      fmt::format("the program has too many units: the limit is {}", limits::kUnits));
  }
  if (diagnostics.error_count() != errors) return std::nullopt;
  return units;
}

}  // namespace whyrel::syntax
