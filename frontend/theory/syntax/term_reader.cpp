#include "frontend/theory/syntax/term_reader.h"

#include <algorithm>
#include <cctype>
#include <utility>

#include "frontend/theory/rejection.h"

namespace whyrel::frontend::theory::syntax {
namespace {

using Kind = Term::Kind;

constexpr std::size_t kLongestNumber = 10'000;

// The decimal digits of a literal in any of WhyML's bases.
std::string decimal(std::string text, Range range) {
  std::erase(text, '_');
  if (text.size() > kLongestNumber) reject("limit", range, "this number has more than {} digits", kLongestNumber);
  const int marker = text.size() > 1 ? std::tolower(text[1]) : '0';
  const int base = marker == 'x' ? 16 : marker == 'o' ? 8 : marker == 'b' ? 2 : 10;
  if (base == 10) return text.substr(std::min(text.find_first_not_of('0'), text.size() - 1));
  std::string digits = "0";  // Least significant first.
  for (const char figure : text.substr(2)) {
    int carry = std::isdigit(figure) != 0 ? figure - '0' : std::tolower(figure) - 'a' + 10;
    for (std::size_t i = 0; i < digits.size() || carry != 0; ++i) {
      if (i == digits.size()) digits += '0';
      carry += (digits[i] - '0') * base;
      digits[i] = static_cast<char>('0' + (carry % 10));
      carry /= 10;
    }
  }
  std::ranges::reverse(digits);
  return digits;
}

Term node_of(Kind kind, Range range, Term operand) {
  Term node{kind, range};
  node.operands.push_back(std::move(operand));
  return node;
}

// A node of `kind` over `parts`, or the only part.
Pattern joined(Pattern::Kind kind, Range range, std::vector<Pattern> parts) {
  if (parts.size() > kDeepest) reject_depth(range);
  return parts.size() == 1 ? std::move(parts.front()) : Pattern{kind, range, {}, std::move(parts)};
}

// The name of the operator that a suffix in brackets applies.
std::string bracket_operator(Grammar::SuffixContext* suffix) {
  if (suffix->DOTS() == nullptr) return suffix->LEFT_ARROW() != nullptr ? "([<-])" : "([])";
  if (suffix->term().size() == 2) return "([..])";
  return suffix->children[1] == suffix->DOTS() ? "([.._])" : "([_..])";
}

}  // namespace

Range range_of(FileId file, const antlr4::Token* token) {
  const Position begin{static_cast<std::uint32_t>(token->getLine()),
                       static_cast<std::uint32_t>(token->getCharPositionInLine() + 1)};
  const auto width = static_cast<std::uint32_t>(token->getStopIndex() + 1 - token->getStartIndex());
  return {file, begin, {begin.line, begin.column + width}};
}

void require_few(const std::vector<Binder>& binders) {
  if (binders.size() > kDeepest) {
    reject("limit", binders[kDeepest].name.range, "there may be at most {} variables or fields in one list", kDeepest);
  }
}

Range TermReader::range(antlr4::ParserRuleContext* node) const {
  return {file_, range_of(file_, node->getStart()).begin, range_of(file_, node->getStop()).end};
}

Name TermReader::name(antlr4::tree::TerminalNode* token) const {
  return {token->getText(), range_of(file_, token->getSymbol())};
}

Name TermReader::name(antlr4::ParserRuleContext* node) const {
  Name result{node->children.back()->getText(), range(node)};
  for (std::size_t i = 0; i + 1 < node->children.size(); i += 2) {
    result.qualifiers.push_back(node->children[i]->getText());
  }
  // `(!)` and `(!_)` are one name.
  if (node->getStop()->getType() == Grammar::RIGHT_PAREN && (result.last[1] == '!' || result.last[1] == '?') &&
      result.last.find_first_of("_=<>~+-*/\\%") == std::string::npos) {
    result.last.insert(result.last.size() - 1, "_");
  }
  return result;
}

TypeTerm TermReader::type(Grammar::TypeContext* node) const {
  TypeTerm function{TypeTerm::Kind::Function, range(node)};
  for (auto* part : node->typeApplication()) function.arguments.push_back(type(part));
  return function.arguments.size() == 1 ? std::move(function.arguments.front()) : std::move(function);
}

TypeTerm TermReader::type(Grammar::TypeApplicationContext* node) const {
  if (node->typeName() == nullptr) return type(node->typeAtom(0));
  TypeTerm applied{TypeTerm::Kind::Named, range(node), name(node->typeName())};
  for (auto* part : node->typeAtom()) applied.arguments.push_back(type(part));
  return applied;
}

TypeTerm TermReader::type(Grammar::TypeAtomContext* node) const {
  if (auto* named = node->typeName()) return {TypeTerm::Kind::Named, range(node), name(named)};
  if (auto* variable = node->TYPE_VARIABLE()) return {TypeTerm::Kind::Variable, range(node), name(variable)};
  TypeTerm tuple{TypeTerm::Kind::Tuple, range(node)};
  for (auto* part : node->type()) tuple.arguments.push_back(type(part));
  return tuple.arguments.size() == 1 ? std::move(tuple.arguments.front()) : std::move(tuple);
}

std::vector<Binder> TermReader::parameters(const std::vector<Grammar::ParameterContext*>& nodes, bool named) const {
  std::vector<Binder> all;
  for (auto* node : nodes) {
    if (node->type() != nullptr) {
      for (auto* binder : node->binderName()) all.push_back({name(binder), type(node->type())});
    } else if (node->UNDERSCORE() != nullptr || (named && node->getStart()->getType() == Grammar::LOWER)) {
      all.push_back({{node->getText(), range(node)}});
    } else {
      all.push_back({{"_", range(node)}, type(node->typeAtom())});
    }
    require_few(all);
  }
  return all;
}

Pattern TermReader::pattern(Grammar::PatternContext* node) const {
  std::vector<Pattern> alternatives;
  for (auto* tuple : node->tuplePattern()) {
    std::vector<Pattern> parts;
    for (auto* part : tuple->namedPattern()) parts.push_back(pattern(part));
    alternatives.push_back(joined(Pattern::Kind::Tuple, range(tuple), std::move(parts)));
  }
  return joined(Pattern::Kind::Or, range(node), std::move(alternatives));
}

Pattern TermReader::pattern(Grammar::NamedPatternContext* node) const {
  Pattern result{Pattern::Kind::Constructor, range(node)};
  for (auto* part : node->patternAtom()) result.parts.push_back(pattern(part));
  if (auto* constructor = node->constructorName()) {
    result.name = name(constructor);
  } else {
    result = Pattern(std::move(result.parts.front()));
  }
  if (node->AS() == nullptr) return result;
  Pattern binder{Pattern::Kind::Binder, range(node), name(node->LOWER())};
  binder.parts.push_back(std::move(result));
  return binder;
}

Pattern TermReader::pattern(Grammar::PatternAtomContext* node) const {
  const Range whole = range(node);
  if (auto* binder = node->binderName()) return {Pattern::Kind::Binder, whole, name(binder)};
  if (auto* constructor = node->constructorName()) return {Pattern::Kind::Constructor, whole, name(constructor)};
  if (node->TRUE() != nullptr) return {Pattern::Kind::Constructor, whole, {"True", whole}};
  if (node->FALSE() != nullptr) return {Pattern::Kind::Constructor, whole, {"False", whole}};
  if (node->LEFT_BRACE() != nullptr) {
    Pattern record{Pattern::Kind::Record, whole};
    for (auto* field : node->fieldPattern()) {
      const Name& label = record.names.emplace_back(name(field->qualified()));
      record.parts.push_back(field->pattern() != nullptr
                                 ? pattern(field->pattern())
                                 : Pattern{Pattern::Kind::Binder, label.range, {label.last, label.range}});
    }
    return record;
  }
  if (node->pattern() == nullptr) return {Pattern::Kind::Tuple, whole};
  if (node->type() == nullptr) return pattern(node->pattern());
  return {Pattern::Kind::Cast, whole, {}, {pattern(node->pattern())}, {}, type(node->type())};
}

Term TermReader::cast(Term term, Grammar::TypeContext* annotation) const {
  if (annotation == nullptr) return term;
  const Range whole = term.range;
  Term node = node_of(Kind::Cast, whole, std::move(term));
  node.type = type(annotation);
  return completed(std::move(node));
}

Term TermReader::sequence(Grammar::SequenceContext* node) const {
  std::vector<Piece> pieces;
  for (auto* child : node->children) {
    if (auto* part = dynamic_cast<Grammar::TermContext*>(child)) flatten(part, pieces);
    if (auto* mark = dynamic_cast<Grammar::SeparatorContext*>(child)) pieces.push_back(infix(mark->getStart()));
  }
  return cast(group(std::move(pieces)), node->type());
}

Term TermReader::term(Grammar::TermContext* node) const {
  std::vector<Piece> pieces;
  flatten(node, pieces);
  return group(std::move(pieces));
}

std::vector<Term> TermReader::terms(Grammar::TermsContext* node) const {
  std::vector<Term> all;
  for (auto* part : node->term()) all.push_back(term(part));
  return all;
}

void TermReader::flatten(Grammar::TermContext* node, std::vector<Piece>& pieces) const {
  for (auto* child : node->children) {
    auto* operand = dynamic_cast<Grammar::OperandContext*>(child);
    if (operand == nullptr) {
      pieces.push_back(infix(dynamic_cast<Grammar::InfixContext&>(*child).getStart()));
      continue;
    }
    for (auto* before : operand->prefix()) {
      if (auto piece = prefix(before)) pieces.push_back(std::move(*piece));
    }
    pieces.push_back({Piece::Role::Operand, Level::Operand, application(operand)});
  }
}

Piece TermReader::infix(antlr4::Token* token) const {
  const Range place = range_of(file_, token);
  const auto connective = [&](Level level, Kind kind) { return Piece{Piece::Role::Infix, level, {kind, place}}; };
  const Name symbol{"(" + token->getText() + ")", place};
  switch (token->getType()) {
    case Grammar::ELSE:
      return connective(Level::Else, Kind::If);
    case Grammar::SEMICOLON:
      return connective(Level::Sequence, Kind::Sequence);
    case Grammar::COMMA:
      return connective(Level::Tuple, Kind::Tuple);
    case Grammar::ARROW:
      return connective(Level::Implication, Kind::Implies);
    case Grammar::IFF:
      return connective(Level::Implication, Kind::Iff);
    case Grammar::BY:
      return connective(Level::Implication, Kind::By);
    case Grammar::SO:
      return connective(Level::Implication, Kind::So);
    case Grammar::OR:
      return connective(Level::Or, Kind::Or);
    case Grammar::AND:
      return connective(Level::And, Kind::And);
    case Grammar::OPERATOR2:
      return {Piece::Role::Infix, Level::Sum, operator_use(symbol)};
    case Grammar::OPERATOR3:
      return {Piece::Role::Infix, Level::Product, operator_use(symbol)};
    case Grammar::OPERATOR4:
      return {Piece::Role::Infix, Level::Tightest, operator_use(symbol)};
    default:
      return {Piece::Role::Infix, Level::Comparison, {.kind = Kind::Chain, .range = place, .names = {symbol}}};
  }
}

std::optional<Piece> TermReader::prefix(Grammar::PrefixContext* node) const {
  const Range place = range(node);
  const auto piece = [](Level level, Term term) { return Piece{Piece::Role::Prefix, level, std::move(term)}; };
  const auto let = [&](Pattern bound, Term value) {
    Term match = node_of(Kind::Match, place, std::move(value));
    match.patterns.push_back(std::move(bound));
    return piece(Level::Sequence, std::move(match));
  };
  if (auto* unary = dynamic_cast<Grammar::OperatorPrefixContext*>(node)) {
    if (unary->NOT() != nullptr) return piece(Level::Comparison, {Kind::Not, place});
    return piece(Level::Operand, operator_use({"(" + node->getText() + "_)", place}));
  }
  if (auto* binder = dynamic_cast<Grammar::QuantifierPrefixContext*>(node)) {
    return piece(Level::Tuple, quantifier(binder));
  }
  if (auto* test = dynamic_cast<Grammar::IfPrefixContext*>(node)) {
    return piece(Level::Tuple, node_of(Kind::If, place, sequence(test->sequence())));
  }
  if (auto* binding = dynamic_cast<Grammar::LetPrefixContext*>(node)) {
    return let(pattern(binding->pattern()), cast(sequence(binding->sequence()), binding->type()));
  }
  if (auto* local = dynamic_cast<Grammar::LocalFunctionPrefixContext*>(node)) {
    Term function = node_of(Kind::Fun, place, cast(sequence(local->sequence()), local->type()));
    function.binders = parameters(local->parameter(), true);
    return let({Pattern::Kind::Binder, place, name(local->LOWER())}, completed(std::move(function)));
  }
  if (auto* function = dynamic_cast<Grammar::FunPrefixContext*>(node)) {
    return piece(Level::Sequence,
                 {.kind = Kind::Fun, .range = place, .binders = parameters(function->parameter(), true)});
  }
  return std::nullopt;  // `ghost` and labels change nothing in pure code.
}

Term TermReader::quantifier(Grammar::QuantifierPrefixContext* node) const {
  Term result{node->FORALL() != nullptr ? Kind::Forall : Kind::Exists, range(node)};
  for (auto* binders : node->binders()) {
    std::optional<TypeTerm> shared;
    if (binders->type() != nullptr) shared = type(binders->type());
    for (auto* binder : binders->binderName()) result.binders.push_back({name(binder), shared});
  }
  require_few(result.binders);
  if (auto* triggers = node->triggers()) {
    for (auto* trigger : triggers->terms()) result.triggers.push_back(terms(trigger));
  }
  return result;
}

Term TermReader::application(Grammar::OperandContext* node) const {
  if (auto* any = node->ANY()) {
    const Range whole{file_, name(any).range.begin, range(node).end};
    return {.kind = Kind::Any, .range = whole, .type = type(node->typeApplication())};
  }
  const auto arguments = node->argument();
  if (arguments.size() == 1) return argument(arguments.front());
  Term applied{Kind::Application, {file_, range(arguments.front()).begin, range(node).end}};
  for (auto* part : arguments) applied.operands.push_back(argument(part));
  return completed(std::move(applied));
}

Term TermReader::argument(Grammar::ArgumentContext* node) const {
  Term result = atom(node->atom());
  const auto wrap = [&](Term outer, antlr4::ParserRuleContext* last, const std::vector<Grammar::TermContext*>& more) {
    outer.range = {file_, range(node).begin, range(last).end};
    outer.operands.push_back(std::move(result));
    for (auto* part : more) outer.operands.push_back(term(part));
    result = completed(std::move(outer));
  };
  if (auto* tight = node->TIGHT_PREFIX()) {
    wrap(operator_use({"(" + tight->getText() + "_)", name(tight).range}), node->atom(), {});
  }
  for (auto* suffix : node->suffix()) {
    if (auto* field = suffix->qualified()) {
      wrap({Kind::Field, {}, name(field)}, suffix, {});
    } else {
      wrap(operator_use({bracket_operator(suffix), range(suffix)}), suffix, suffix->term());
    }
  }
  return result;
}

Term TermReader::atom(Grammar::AtomContext* node) const {
  const Range whole = range(node);
  if (auto* named = dynamic_cast<Grammar::NameAtomContext*>(node)) return {Kind::Name, whole, name(named->qualified())};
  if (auto* literal = dynamic_cast<Grammar::LiteralAtomContext*>(node)) {
    if (literal->ABSURD() != nullptr) return {Kind::Absurd, whole};
    if (literal->INTEGER() != nullptr) return {Kind::Integer, whole, {decimal(node->getText(), whole), whole}};
    return {Kind::Name, whole, {literal->TRUE() != nullptr ? "True" : "False", whole}};
  }
  if (auto* grouped = dynamic_cast<Grammar::GroupAtomContext*>(node)) {
    Term inner = grouped->block() != nullptr ? sequence(grouped->block()->sequence()) : Term{Kind::Tuple};
    inner.range = whole;
    return inner;
  }
  if (auto* fields = dynamic_cast<Grammar::RecordAtomContext*>(node)) {
    Term result = record(fields->fieldValues());
    result.range = whole;
    if (fields->argument() == nullptr) return result;
    result.kind = Kind::Update;
    result.operands.push_back(argument(fields->argument()));
    return completed(std::move(result));
  }
  if (auto* cases = dynamic_cast<Grammar::MatchAtomContext*>(node)) {
    return match(sequence(cases->sequence()), cases->arms(), whole);
  }
  auto& braced = dynamic_cast<Grammar::BracedAtomContext&>(*node);
  Term inner = sequence(braced.braced()->sequence());
  return completed(node_of(braced.PURE() != nullptr ? Kind::Pure : Kind::Assert, whole, std::move(inner)));
}

Term TermReader::record(Grammar::FieldValuesContext* node) const {
  Term result{Kind::Record, range(node)};
  for (auto* field : node->fieldValue()) {
    const Name& label = result.names.emplace_back(name(field->qualified()));
    result.operands.push_back(field->term() != nullptr ? term(field->term())
                                                       : Term{Kind::Name, label.range, {label.last, label.range}});
  }
  return completed(std::move(result));
}

Term TermReader::match(Term subject, Grammar::ArmsContext* arms, Range whole) const {
  Term result = node_of(Kind::Match, whole, std::move(subject));
  for (auto* arm : arms->arm()) {
    result.patterns.push_back(pattern(arm->pattern()));
    result.operands.push_back(sequence(arm->block()->sequence()));
  }
  return completed(std::move(result));
}

}  // namespace whyrel::frontend::theory::syntax
