#include "frontend/syntax/errors.h"

#include <fmt/core.h>

#include <array>
#include <string_view>

#include "frontend/source/foreign_words.h"
#include "frontend/source/lookalikes.h"
#include "frontend/source/suggestion.h"

namespace whyrel::syntax {
namespace {

using antlr4::Token;
using antlr4::misc::IntervalSet;

struct Phrase {
  std::size_t key;
  std::string_view words;
};

// Rules whose first tokens are named together, the wider ones first.
constexpr std::array kGroups{
    Phrase{Rl::RuleOperand, "an expression"},
    Phrase{Rl::RuleStatement, "a command"},
    Phrase{Rl::RuleName, "a name"},
    Phrase{Rl::RuleMethodClause, "a clause such as `requires`"},
    Phrase{Rl::RuleDeclaration, "a declaration"},
};

// Tokens with several spellings, of which ANTLR knows none as their name.
constexpr std::array kSpellings{
    Phrase{Rl::END_DOT, "`.`"},
    Phrase{Rl::CLOSE_SYNC, "`_|`"},
    Phrase{Rl::CLOSE_LEFT, "`<]`"},
};

using Hint = std::pair<std::string_view, std::string_view>;

// What can replace a token that has a hint.
constexpr std::array kReplacements{
    Hint{"!", "not "},
    Hint{"=>", "->"},
    Hint{"==>", "->"},
    Hint{"<=>", "<->"},
    Hint{"<==>", "<->"},
    Hint{"::", ". "},
    Hint{"%", " mod "},
    Hint{"&", "&&"},
    Hint{"*/", ""},
    Hint{"decreases", "variant"},
    Hint{"modifies", "writes"},
    Hint{"return", "result :="},
};

// Spellings from other languages.
constexpr std::array kHints{
    Hint{"!", "negation is `not` or `~`"}, Hint{"=>", "implication is `->`"},
    Hint{"==>", "implication is `->`"},    Hint{"<=>", "equivalence is `<->`"},
    Hint{"<==>", "equivalence is `<->`"},  Hint{"::", "a dot ends the binders, as in `forall i: int. P`"},
    Hint{"%", "the remainder is `mod`"},   Hint{"&", "conjunction is `&&` or `/\\`"},
    Hint{"*/", "no comment is open here"}, Hint{"_", "a name starts with a letter"},
};

IntervalSet first_tokens(const antlr4::atn::ATN& atn, std::size_t rule) {
  return atn.nextTokens(atn.ruleToStartState[rule]);
}

std::string spelling(const antlr4::Parser& parser, std::size_t type) {
  for (const Phrase& phrase : kSpellings) {
    if (phrase.key == type) return std::string(phrase.words);
  }
  const std::string quoted = parser.getVocabulary().getLiteralName(type);
  return quoted.empty() ? "" : "`" + quoted.substr(1, quoted.size() - 2) + "`";
}

bool within_type(antlr4::ParserRuleContext* tree) {
  for (; tree != nullptr; tree = dynamic_cast<antlr4::ParserRuleContext*>(tree->parent)) {
    const std::size_t rule = tree->getRuleIndex();
    if (rule != Rl::RuleName) return rule == Rl::RuleType || rule == Rl::RuleResultType;
  }
  return false;
}

std::string describe(antlr4::Parser& parser, IntervalSet expected) {
  const antlr4::atn::ATN& atn = parser.getATN();
  const auto take = [&](const IntervalSet& tokens) {
    const bool all = tokens.subtract(expected).isEmpty();
    if (all) expected = expected.subtract(tokens);
    return all;
  };
  std::vector<std::string> groups;
  for (const Phrase& group : kGroups) {
    if (!take(first_tokens(atn, group.key))) continue;
    groups.emplace_back(group.key == Rl::RuleName && within_type(parser.getContext()) ? "a type" : group.words);
  }
  // What merely lengthens the expression, type or path before it is seldom what was meant.
  if (take(first_tokens(atn, Rl::RuleSuffix))) expected.remove(std::size_t{Rl::OPEN_PAREN});
  if (expected.contains(std::size_t{Rl::PLUS})) {
    const bool membership = parser.getContext()->getRuleIndex() != Rl::RuleLet;
    take(first_tokens(atn, Rl::RuleInfix));
    if (membership) expected.remove(std::size_t{Rl::IN});
  }
  for (const std::size_t type :
       {Rl::ARRAY, Rl::QUESTION, Rl::OF, Rl::IIN, Rl::IN_SIGN, Rl::OPEN_ROLE, Rl::ADD_ASSIGN, Rl::SUBTRACT_ASSIGN}) {
    expected.remove(type);
  }

  // Parsing that resumes after an error does not know whether a unit is open.
  if (expected.contains(std::size_t{Rl::END})) take(first_tokens(atn, Rl::RuleUnitHeader));

  std::vector<std::string> items;
  if (take(IntervalSet::of(Rl::SEMICOLON))) items.emplace_back("`;`");
  for (const ssize_t type : expected.toList()) {
    if (type <= 0) continue;
    if (std::string words = spelling(parser, static_cast<std::size_t>(type)); !words.empty()) items.push_back(words);
  }
  items.insert(items.end(), groups.begin(), groups.end());
  std::string text;
  for (std::size_t i = 0; i < items.size(); ++i)
    text += (i == 0 ? "" : i + 1 == items.size() ? " or " : ", ") + items[i];
  return text.empty() ? "something else" : text;
}

std::string describe(const Token& token) {
  constexpr std::size_t kLongest = 40;
  if (token.getType() == Token::EOF) return "the end of the file";
  const std::string text = token.getText();
  if (text == "`") return "a backquote";
  if (static_cast<unsigned char>(text[0]) < ' ' || text[0] == '\x7f') return "a control character";
  return "`" + (text.size() > kLongest ? text.substr(0, kLongest) + "..." : text) + "`";
}

// The first token of the innermost command that the parser is in.
const Token* start_of_command(antlr4::ParserRuleContext* tree) {
  for (; tree != nullptr; tree = dynamic_cast<antlr4::ParserRuleContext*>(tree->parent)) {
    if (tree->getRuleIndex() == Rl::RuleStatement || tree->getRuleIndex() == Rl::RuleCommand) return tree->start;
  }
  return nullptr;
}

std::string_view hint(const Token& found, const Token* command, const IntervalSet& expected) {
  const std::size_t type = found.getType();
  const std::string text = found.getText();
  for (const auto& [foreign, ours] : kHints) {
    if (text == foreign) return ours;
  }
  for (const Token* word : {command, &found}) {
    const std::string_view ours = word != nullptr ? frontend::foreign_word_hint(word->getText()) : "";
    if (!ours.empty()) return ours;
  }
  if ((type == Rl::PLUS || type == Rl::MINUS) && expected.contains(std::size_t{Rl::ASSIGN}))
    return "to count, write `i += 1` or `i -= 1`";
  if (type == Rl::EQUAL && expected.contains(std::size_t{Rl::ASSIGN})) return "assignment is `:=`";
  const bool reserved = Rl::AGREE <= type && type <= Rl::WHILE_RIGHT;
  const bool only_name = expected.contains(std::size_t{Rl::NAME}) && !expected.contains(std::size_t{Rl::OPEN_BRACE});
  return reserved && only_name ? "that word is reserved" : "";
}

// A stray character cuts a word in two, and the error may come at the first half.
std::string stray_hint(antlr4::TokenStream& tokens, const Token& found) {
  if (found.getType() == Rl::UNKNOWN) return frontend::stray_hint(found.getText());
  if (found.getType() == Token::EOF) return "";
  const Token& next = *tokens.get(found.getTokenIndex() + 1);
  const bool touches = next.getType() == Rl::UNKNOWN && next.getStartIndex() == found.getStopIndex() + 1;
  return touches ? frontend::stray_hint(next.getText()) : "";
}

// What the hint for `found` says to write.
std::vector<frontend::Remedy> remedies(antlr4::TokenStream& tokens, const Token& found, const Token* command,
                                       const IntervalSet& expected, const Reading& reading) {
  for (const Token* token : {&found, command}) {
    for (const auto& [foreign, ours] : kReplacements) {
      if (token != nullptr && token->getText() == foreign)
        return {{.range = reading.range(token), .text = std::string(ours)}};
    }
  }
  if (!expected.contains(std::size_t{Rl::ASSIGN})) return {};
  const std::size_t type = found.getType();
  if (type == Rl::EQUAL) return {{.range = reading.range(&found), .text = ":="}};
  if (type != Rl::PLUS && type != Rl::MINUS) return {};
  const Token* next = tokens.get(found.getTokenIndex() + 1);
  if (next->getType() != type) return {};
  return {{.range = reading.range(&found, next), .text = type == Rl::PLUS ? " += 1" : " -= 1"}};
}

// The keyword that `found`, or the name that starts its command, may be a misspelling of.
std::string misspelling(const antlr4::Parser& parser, const Token& found, const Token* previous,
                        const IntervalSet& expected, const Reading& reading, std::vector<frontend::Remedy>& into) {
  const bool starts_command = expected.contains(std::size_t{Rl::ASSIGN}) && previous->getType() == Rl::NAME;
  if (!starts_command && (found.getType() != Rl::NAME || expected.contains(std::size_t{Rl::NAME}))) return "";
  const std::string word = (starts_command ? *previous : found).getText();
  frontend::Suggestion suggestion(word, {});
  if (starts_command) {
    for (const char* keyword : {"assert", "assume", "havoc", "HavocR", "if", "skip", "var", "while", "Connect",
                                "invariant", "variant", "effects", "done", "else", "end", "meth"}) {
      suggestion.consider(keyword);
    }
  }
  for (const ssize_t type : starts_command ? std::vector<ssize_t>{} : expected.toList()) {
    const std::string quoted = type > 0 ? spelling(parser, static_cast<std::size_t>(type)) : "";
    if (!quoted.empty()) suggestion.consider(quoted.substr(1, quoted.size() - 2));
  }
  if (!suggestion.best().empty())
    into.push_back({.range = reading.range(starts_command ? previous : &found), .text = suggestion.best()});
  return suggestion.text();
}

// The innermost construct that the parser is in and that a token closes.
std::vector<Related> unclosed(antlr4::ParserRuleContext* tree, const IntervalSet& expected, const Reading& reading) {
  const std::size_t rule = tree->getRuleIndex();
  const bool closing = expected.contains(std::size_t{Rl::END}) || expected.contains(std::size_t{Rl::DONE}) ||
                       expected.contains(std::size_t{Rl::CLOSE_PAREN});
  if (!closing || (rule != Rl::RuleCommand && rule != Rl::RulePrimary && rule != Rl::RuleUnit)) return {};
  return {{reading.range(tree->start), fmt::format("this {} is still open", describe(*tree->start))}};
}

}  // namespace

void ErrorStrategy::sync(antlr4::Parser* parser) {
  const std::size_t token = parser->getTokenStream()->index();
  if (token != token_) choices_.clear();
  token_ = token;
  choices_.push_back(parser->getState());
}

IntervalSet ErrorStrategy::expected_here(antlr4::Parser* parser) {
  sync(parser);
  const antlr4::atn::ATN& atn = parser->getATN();
  IntervalSet expected = parser->getExpectedTokens();
  for (const std::size_t state : choices_) expected.addAll(atn.nextTokens(atn.states[state]));
  return expected;
}

void ErrorStrategy::reportError(antlr4::Parser* parser, const antlr4::RecognitionException& error) {
  const auto* choice = dynamic_cast<const antlr4::NoViableAltException*>(&error);
  if (choice == nullptr || choice->getStartToken() == error.getOffendingToken()) {
    fail(parser, parser->getCurrentToken(), expected_here(parser));
  }
  // The parser had looked ahead, past a word that is a keyword or a name. Prefer what continues the keyword.
  IntervalSet expected;
  IntervalSet as_keyword;
  for (const auto& configuration : choice->getDeadEndConfigs()->configs) {
    const std::size_t rule = configuration->state->ruleIndex;
    for (const auto* transition : configuration->state->transitions) {
      expected.addAll(transition->label());
      if (rule != Rl::RuleSuffix && rule != Rl::RuleAssignment && rule != Rl::RuleArguments) {
        as_keyword.addAll(transition->label());
      }
    }
  }
  fail(parser, error.getOffendingToken(), as_keyword.isEmpty() ? expected : as_keyword);
}

Token* ErrorStrategy::recoverInline(antlr4::Parser* parser) {
  fail(parser, parser->getCurrentToken(), expected_here(parser));
}

void ErrorStrategy::fail(antlr4::Parser* parser, Token* found, const IntervalSet& expected) const {
  const std::size_t at = found->getTokenIndex();
  const Token* previous = at == 0 ? nullptr : parser->getTokenStream()->get(at - 1);
  const std::string after = previous == nullptr ? "" : " after " + describe(*previous);
  std::string message =
      fmt::format("expected {}{}, but found {}", describe(*parser, expected), after, describe(*found));
  std::vector<frontend::Remedy> changes;
  if (const std::string stray = stray_hint(*parser->getTokenStream(), *found); !stray.empty()) {
    message += stray;
  } else {
    const Token* command = start_of_command(parser->getContext());
    const std::string_view more = hint(*found, command, expected);
    if (!more.empty()) changes = remedies(*parser->getTokenStream(), *found, command, expected, reading_);
    message +=
        more.empty() ? misspelling(*parser, *found, previous, expected, reading_, changes) : fmt::format(": {}", more);
  }
  const Range range = reading_.range(found->getType() == Token::EOF && previous != nullptr ? previous : found);
  throw SyntaxError{{frontend::Severity::Error, "syntax", range, std::move(message),
                     unclosed(parser->getContext(), expected, reading_), std::move(changes)},
                    at,
                    start_of_command(parser->getContext()) != nullptr,
                    expected.contains(std::size_t{Rl::END})};
}

}  // namespace whyrel::syntax
