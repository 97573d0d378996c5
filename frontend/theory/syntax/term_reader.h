// From ANTLR's parse tree to types, patterns and terms. Only the parsing files include this.
#pragma once

#include <vector>

#include "TheoryParser.h"
#include "frontend/theory/syntax/precedence.h"

namespace whyrel::frontend::theory::syntax {

using Grammar = whyrel_grammar::TheoryParser;

Range range_of(FileId file, const antlr4::Token* token);
// Later passes nest one binder within the next.
void require_few(const std::vector<Binder>& binders);

class TermReader {
 public:
  explicit TermReader(FileId file) : file_(file) {}

  Range range(antlr4::ParserRuleContext* node) const;
  Name name(antlr4::tree::TerminalNode* token) const;
  // Of any rule that is a name, with or without qualifiers.
  Name name(antlr4::ParserRuleContext* node) const;
  TypeTerm type(Grammar::TypeContext* node) const;
  // With `named`, a parameter that is one bare word is a name. Otherwise it is a type.
  std::vector<Binder> parameters(const std::vector<Grammar::ParameterContext*>& nodes, bool named) const;
  Term sequence(Grammar::SequenceContext* node) const;
  std::vector<Term> terms(Grammar::TermsContext* node) const;
  Term record(Grammar::FieldValuesContext* node) const;
  Term match(Term subject, Grammar::ArmsContext* arms, Range whole) const;

 private:
  TypeTerm type(Grammar::TypeApplicationContext* node) const;
  TypeTerm type(Grammar::TypeAtomContext* node) const;
  Pattern pattern(Grammar::PatternContext* node) const;
  Pattern pattern(Grammar::NamedPatternContext* node) const;
  Pattern pattern(Grammar::PatternAtomContext* node) const;
  Term term(Grammar::TermContext* node) const;
  void flatten(Grammar::TermContext* node, std::vector<Piece>& pieces) const;
  Piece infix(antlr4::Token* token) const;
  std::optional<Piece> prefix(Grammar::PrefixContext* node) const;
  Term quantifier(Grammar::QuantifierPrefixContext* node) const;
  Term application(Grammar::OperandContext* node) const;
  Term argument(Grammar::ArgumentContext* node) const;
  Term atom(Grammar::AtomContext* node) const;
  Term cast(Term term, Grammar::TypeContext* annotation) const;

  FileId file_;
};

}  // namespace whyrel::frontend::theory::syntax
