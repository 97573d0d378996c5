#include "frontend/syntax/parser.h"

#include <fmt/core.h>

#include "RlLexer.h"
#include "frontend/syntax/errors.h"
#include "frontend/syntax/limits.h"

namespace whyrel::syntax {
namespace {

// The generated parser, with a bound on its recursion.
class Parser : public Rl {
 public:
  Parser(antlr4::TokenStream& tokens, const Reading& reading) : Rl(&tokens), reading_(reading) {
    removeErrorListeners();
    setErrorHandler(std::make_shared<ErrorStrategy>(reading));
    getInterpreter<antlr4::atn::ParserATNSimulator>()->setPredictionMode(antlr4::atn::PredictionMode::SLL);
  }

  void enterRule(antlr4::ParserRuleContext* tree, std::size_t state, std::size_t rule) override {
    // Every cycle in the grammar passes through one of these rules.
    if (rule == RuleBlock || rule == RuleOperand) {
      while (!open_.empty() && open_.back()->stop != nullptr) open_.pop_back();
      if (open_.size() == limits::kNesting) {
        reject("limit", reading_.range(getCurrentToken()),
               fmt::format("brackets and blocks are nested too deeply: the limit is {} levels", limits::kNesting));
      }
      open_.push_back(tree);
    }
    Rl::enterRule(tree, state, rule);
  }

  void restart_at(std::size_t token) {
    open_.clear();
    reset();
    getTokenStream()->seek(token);
  }

 private:
  const Reading& reading_;
  std::vector<const antlr4::ParserRuleContext*> open_;
};

// Whether a line starts at `at` with what can only be a unit or a declaration in it.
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
      return tokens.get(at - 1)->getLine() < tokens.get(at)->getLine() && may_be_name(tokens.get(at + 1)->getType());
    default:
      return false;
  }
}

// Reports the first error of each later declaration. Guessing a repair within one would report errors that are not
// there.
void report_later_errors(Parser& parser, std::size_t failed_at, frontend::Diagnostics& diagnostics) {
  constexpr std::size_t kMostErrors = 20;
  antlr4::TokenStream& tokens = *parser.getTokenStream();
  std::size_t at = 0;
  for (std::size_t errors = 1; errors < kMostErrors; ++errors) {
    at = std::max(at + 1, failed_at);
    while (at < tokens.size() && !starts_declaration(tokens, at)) ++at;
    if (at >= tokens.size()) return;
    parser.restart_at(at);
    try {
      parser.remainder();
      return;
    } catch (const SyntaxError& error) {
      diagnostics.add(error.diagnostic);
      failed_at = error.token;
    }
  }
}

void parse_file(const std::string& text, Reading& reading, std::vector<Unit>& units,
                frontend::Diagnostics& diagnostics) {
  antlr4::ANTLRInputStream input(text);
  whyrel_grammar::RlLexer lexer(&input);
  lexer.removeErrorListeners();
  Tokens tokens = read_tokens(lexer, reading);
  mark_headers(tokens);
  antlr4::ListTokenSource source(std::move(tokens));
  antlr4::BufferedTokenStream stream(&source);
  stream.fill();
  Parser parser(stream, reading);
  try {
    for (Rl::UnitContext* unit : parser.file()->unit()) units.push_back(build_unit(unit, reading));
  } catch (const SyntaxError& error) {
    diagnostics.add(error.diagnostic);
    report_later_errors(parser, error.token, diagnostics);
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
