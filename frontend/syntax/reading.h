// What the steps from text to syntax tree share. Only the files of this folder include it, since it exposes ANTLR.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "RlParser.h"
#include "frontend/source/diagnostics.h"
#include "frontend/syntax/ast.h"

namespace whyrel::syntax {

using Rl = whyrel_grammar::RlParser;
using Tokens = std::vector<std::unique_ptr<antlr4::Token>>;

// Thrown to give up on a file.
struct Rejection {
  frontend::Diagnostic diagnostic;
};

// The file being read.
class Reading {
 public:
  // `tokens_used` counts across the files of a program.
  Reading(FileId file, std::size_t& tokens_used) : file_(file), tokens_used_(tokens_used) {}

  Range range(const antlr4::Token* first, const antlr4::Token* last) const;
  Range range(const antlr4::Token* token) const { return range(token, token); }
  Range range(const antlr4::ParserRuleContext* tree) const { return range(tree->start, tree->stop); }
  Name name(const Rl::NameContext* tree) const { return {tree->start->getText(), range(tree)}; }
  // Counts `tokens` towards the program's limit.
  void charge(std::size_t tokens, Range range);

 private:
  FileId file_;
  std::size_t& tokens_used_;
};

[[noreturn]] inline void reject(std::string kind, Range range, std::string message) {
  throw Rejection{{frontend::Severity::Error, std::move(kind), range, std::move(message)}};
}

inline std::size_t first_token(const antlr4::ParserRuleContext* tree) { return tree->start->getType(); }

inline bool may_be_name(std::size_t type) { return Rl::AND_WORD <= type && type <= Rl::NAME; }

inline bool opens(std::size_t type) {
  return type == Rl::OPEN_PAREN || type == Rl::OPEN_BRACE || type == Rl::OPEN_BRACKET || type == Rl::OPEN_ROLE ||
         type == Rl::OPEN_LEFT_FORMULA || type == Rl::OPEN_LEFT_VALUE || type == Rl::OPEN_RIGHT;
}

inline bool closes(std::size_t type) {
  return type == Rl::CLOSE_PAREN || type == Rl::CLOSE_BRACE || type == Rl::CLOSE_BRACKET || type == Rl::CLOSE_LEFT ||
         type == Rl::CLOSE_RIGHT_FORMULA || type == Rl::CLOSE_RIGHT_VALUE;
}

// All tokens of a file, the last being the end of the file.
Tokens read_tokens(antlr4::Lexer& lexer, Reading& reading, bool allows_open_comment = false);
// Finds the names `elif`, `IfL` and `IfR` that open a branch.
void mark_branches(Tokens& tokens);
// Finds the dots that end a list of binders or the guards of a loop, and the brackets that open triggers.
void mark_headers(Tokens& tokens);

TypeName build_type(Rl::TypeContext* tree, const Reading& reading);
// For an expression or a letValue. Gives null if `tree` is null.
Expr build_expression(antlr4::ParserRuleContext* tree, Reading& reading);
// Gives none if `tree` is null.
std::vector<Expr> build_expressions(Rl::ExpressionsContext* tree, Reading& reading);
// A name, perhaps called, and then `suffixes`.
Expr build_path(Rl::NameContext* name, Rl::ArgumentsContext* arguments, const std::vector<Rl::SuffixContext*>& suffixes,
                Reading& reading);
// Gives an empty block if `tree` is null.
Block build_block(Rl::BlockContext* tree, Reading& reading);
Spec build_spec(const std::vector<Rl::MethodClauseContext*>& clauses, Reading& reading);
// A unit with no declarations yet.
Unit build_header(const Rl::UnitHeaderContext* tree, Reading& reading);
void build_declaration(Rl::DeclarationContext* tree, Reading& reading, Unit& unit);
Unit build_unit(Rl::UnitContext* tree, Reading& reading);

}  // namespace whyrel::syntax
