#include "frontend/theory/syntax/parse.h"

#include <algorithm>
#include <array>
#include <string_view>
#include <utility>

#include "TheoryLexer.h"
#include "frontend/source/lookalikes.h"
#include "frontend/theory/rejection.h"
#include "frontend/theory/syntax/contract_reader.h"
#include "frontend/theory/syntax/term_reader.h"

namespace whyrel::frontend::theory::syntax {
namespace {

// Stops at the first error, and says it in the user's words.
class FirstError : public antlr4::BaseErrorListener {
 public:
  FirstError(Grammar& parser, FileId file) : parser_(parser), file_(file) {}

  void syntaxError(antlr4::Recognizer* /*recognizer*/, antlr4::Token* token, std::size_t /*line*/,
                   std::size_t /*column*/, const std::string& /*message*/, std::exception_ptr /*error*/) override {
    const Range range = range_of(file_, token);
    if (const std::string construct = unsupported(*token); !construct.empty()) reject_unsupported(range, construct);
    const std::string found = token->getType() == antlr4::Token::EOF ? "end of file" : "`" + token->getText() + "`";
    // After a failed look ahead, the parser's state tells what could start the phrase, not what could stand here.
    const std::string wanted = token == parser_.getCurrentToken() ? expectation() : "";
    // A stray character cuts a word in two, and the error may come at the first half.
    const antlr4::misc::Interval with_next(token->getStartIndex(), token->getStopIndex() + 1);
    const std::string hint = stray_hint(token->getInputStream()->getText(with_next));
    reject("syntax", range, "unexpected {}{}{}{}", found, wanted.empty() ? "" : "; expected ", wanted, hint);
  }

 private:
  bool inside(std::size_t rule) const {
    for (antlr4::tree::ParseTree* node = parser_.getContext(); node != nullptr; node = node->parent) {
      if (dynamic_cast<antlr4::RuleContext&>(*node).getRuleIndex() == rule) return true;
    }
    return false;
  }

  // The construct of full WhyML that the token belongs to, if it is not in the pure part.
  std::string unsupported(const antlr4::Token& token) const {
    static constexpr auto kWords = std::to_array<std::pair<std::string_view, std::string_view>>({
        {"while", "`while` loops"},
        {"for", "`for` loops"},
        {"mutable", "`mutable` fields"},
        {":=", "assignment (`:=`)"},
        {"<-", "assignment (`<-`)"},
        {"exception", "exceptions (`exception`)"},
        {"raise", "exceptions (`raise`)"},
        {"raises", "exceptions (`raises`)"},
        {"try", "exceptions (`try`)"},
    });
    const std::string text = token.getText();
    for (const auto& [word, construct] : kWords) {
      if (word == text) return std::string(construct);
    }
    const std::size_t index = token.getTokenIndex();
    const std::size_t before = index == 0 ? 0 : parser_.getTokenStream()->get(index - 1)->getType();
    switch (token.getType()) {
      case Grammar::IMPURE:
        return "`" + text + "`";
      case Grammar::REAL:
        return "real numbers";
      case Grammar::STRING:
        return "strings";
      case Grammar::REC:
      case Grammar::LEMMA:
        return before == Grammar::LET ? "a local `let " + text + "`" : "";
      case Grammar::REQUIRES:
      case Grammar::ENSURES:
      case Grammar::VARIANT:
        return inside(Grammar::RuleSequence) || before == Grammar::LOWER ? "`" + text + "` on a local term" : "";
      case Grammar::WITH:
        return parser_.getContext()->getStart()->getType() == Grammar::VARIANT ? "a `variant` with its own order" : "";
      case Grammar::OPERATOR1:
        return text == "<" && parser_.getContext()->getRuleIndex() == Grammar::RuleTypeDefinition
                   ? "range and float types"
                   : "";
      default:
        return "";
    }
  }

  std::string expectation() const {
    const antlr4::misc::IntervalSet expected = parser_.getExpectedTokens();
    const auto allows = [&](std::size_t type) { return expected.contains(type); };
    std::vector<std::string> choices;
    for (const std::size_t closer : {Grammar::RIGHT_PAREN, Grammar::RIGHT_BRACE, Grammar::RIGHT_BRACKET, Grammar::THEN,
                                     Grammar::IN, Grammar::END, Grammar::MODULE, Grammar::THEORY}) {
      if (allows(closer)) choices.push_back(spelling(closer));
    }
    if (allows(Grammar::AXIOM)) choices.emplace_back("a declaration");
    if (choices.empty() && allows(Grammar::INTEGER)) return "a term";
    if (choices.empty() && allows(Grammar::TYPE_VARIABLE)) return "a type";
    if (choices.empty() && allows(Grammar::TRUE)) return "a pattern";
    if (choices.empty() && allows(Grammar::LOWER)) return "a name";
    if (choices.empty() && allows(Grammar::UPPER)) return "a name that starts with a capital";
    if (choices.empty() && expected.size() <= 4) {
      for (const auto type : expected.toList()) choices.push_back(spelling(static_cast<std::size_t>(type)));
    }
    std::string all;
    for (const std::string& choice : choices) all += (all.empty() ? "" : " or ") + choice;
    return all;
  }

  std::string spelling(std::size_t type) const {
    std::string quoted = parser_.getVocabulary().getDisplayName(type);
    std::ranges::replace(quoted, '\'', '`');
    return quoted;
  }

  Grammar& parser_;
  FileId file_;
};

// Bounds the parser's own recursion.
class BoundedParser : public Grammar {
 public:
  BoundedParser(antlr4::TokenStream* tokens, FileId file) : Grammar(tokens), file_(file) {}

  void enterRule(antlr4::ParserRuleContext* context, std::size_t state, std::size_t rule) override {
    constexpr int kDeepestRules = 4 * kDeepest;
    if (context->depth() > kDeepestRules) reject_depth(range_of(file_, getCurrentToken()));
    Grammar::enterRule(context, state, rule);
  }

 private:
  FileId file_;
};

Statement::Kind statement_kind(antlr4::ParserRuleContext* node) {
  const std::size_t word = node->getStart()->getType();
  return word == Grammar::AXIOM   ? Statement::Kind::Axiom
         : word == Grammar::LEMMA ? Statement::Kind::Lemma
                                  : Statement::Kind::Goal;
}

class DeclarationReader {
 public:
  explicit DeclarationReader(FileId file) : read_(file) {}

  Theory theory(Grammar::TheoryContext* node) const {
    return {read_.name(node->UPPER()), declarations(node->declaration()), std::nullopt, read_.range(node)};
  }

 private:
  std::vector<Declaration> declarations(const std::vector<Grammar::DeclarationContext*>& nodes) const {
    std::vector<Declaration> all;
    for (auto* node : nodes) {
      const auto add = [&](auto form) { all.push_back({std::move(form), read_.range(node)}); };
      if (auto* uses = dynamic_cast<Grammar::UseDeclarationContext*>(node)) {
        for (auto* used : uses->used()) add(use(used, uses->IMPORT() != nullptr, uses->EXPORT() != nullptr));
      } else if (auto* cloned = dynamic_cast<Grammar::CloneDeclarationContext*>(node)) {
        add(clone(cloned));
      } else if (auto* opened = dynamic_cast<Grammar::ImportDeclarationContext*>(node)) {
        add(Import{read_.name(opened->qualified())});
      } else if (auto* scope = dynamic_cast<Grammar::ScopeDeclarationContext*>(node)) {
        add(Scope{read_.name(scope->UPPER()), scope->IMPORT() != nullptr, declarations(scope->declaration())});
      } else if (auto* types = dynamic_cast<Grammar::TypeDeclarationContext*>(node)) {
        TypeGroup group;
        for (auto* member : types->typeDefinition()) group.members.push_back(type(member));
        add(std::move(group));
      } else if (auto* claim = dynamic_cast<Grammar::StatementDeclarationContext*>(node)) {
        add(Statement{statement_kind(claim), read_.name(claim->word()), read_.sequence(claim->sequence())});
      } else if (auto* meta = dynamic_cast<Grammar::MetaDeclarationContext*>(node)) {
        // The other metas steer Why3's own transformations, and have no meaning.
        const std::string key = meta->children.at(1)->getText();
        auto* function = meta->metaArgument(0)->qualified();
        if ((key == "coercion" || key == "\"coercion\"") && function != nullptr) add(Coercion{read_.name(function)});
      } else {
        add(definitions(node));
      }
    }
    return all;
  }

  Use use(Grammar::UsedContext* node, bool imported, bool exported) const {
    Use result;
    for (auto* word : node->word()) result.theory.qualifiers.push_back(word->getText());
    result.theory.last = result.theory.qualifiers.back();
    result.theory.qualifiers.pop_back();
    result.theory.range = read_.range(node);
    result.alias = node->AS() != nullptr ? node->UPPER()->getText() : result.theory.last;
    if (node->AS() != nullptr && !imported) result.mode = Use::Mode::Qualified;
    if (exported) result.mode = Use::Mode::Export;
    return result;
  }

  // A substitution with no right side repeats its left side.
  Clone clone(Grammar::CloneDeclarationContext* node) const {
    Clone result{use(node->used(), node->IMPORT() != nullptr, node->EXPORT() != nullptr)};
    for (auto* choice : node->substitution()) {
      if (choice->TYPE() != nullptr) {
        const Name name = read_.name(choice->typeName());
        Clone::TypeChoice chosen{name, {}, {TypeTerm::Kind::Named, name.range, name}};
        for (auto* parameter : choice->TYPE_VARIABLE()) chosen.parameters.push_back(read_.name(parameter));
        if (choice->type() != nullptr) chosen.target = read_.type(choice->type());
        result.types.push_back(std::move(chosen));
      } else if (choice->DOT() != nullptr) {
        result.other_axioms = statement_kind(choice);
      } else if (choice->AXIOM() != nullptr || choice->LEMMA() != nullptr || choice->GOAL() != nullptr) {
        result.statements.push_back({read_.name(choice->qualified(0)), statement_kind(choice)});
      } else {
        result.symbols.push_back(
            {read_.name(choice->qualified(0)), read_.name(choice->qualified().back()), choice->VAL() != nullptr});
      }
    }
    return result;
  }

  TypeDefinition type(Grammar::TypeDefinitionContext* node) const {
    TypeDefinition result{read_.name(node->LOWER())};
    for (auto* parameter : node->TYPE_VARIABLE()) result.parameters.push_back(read_.name(parameter));
    if (node->type() != nullptr) result.alias = read_.type(node->type());
    for (auto* constructor : node->constructor()) {
      result.constructors.push_back(
          {read_.name(constructor->UPPER()), read_.parameters(constructor->parameter(), false)});
    }
    if (auto* fields = node->recordType()) {
      Record record{fields->ABSTRACT() != nullptr || fields->PRIVATE() != nullptr};
      for (auto* field : fields->fieldType()) {
        record.fields.push_back({read_.name(field->LOWER()), read_.type(field->type())});
      }
      require_few(record.fields);
      for (auto* invariant : fields->braced()) record.invariants.push_back(read_.sequence(invariant->sequence()));
      if (fields->BY() != nullptr) record.witness = read_.record(fields->fieldValues());
      result.record = std::move(record);
    }
    return result;
  }

  DefinitionGroup definitions(Grammar::DeclarationContext* node) const {
    DefinitionGroup group;
    if (auto* logic = dynamic_cast<Grammar::LogicDeclarationContext*>(node)) {
      for (auto* member : logic->definition()) {
        // After `with`, a definition is a predicate exactly if it has no result type.
        const bool predicate = group.members.empty() ? logic->PREDICATE() != nullptr : member->resultType() == nullptr;
        group.members.push_back(
            definition(member, predicate ? Definition::Kind::Predicate : Definition::Kind::Function));
      }
    } else if (auto* let = dynamic_cast<Grammar::LetDeclarationContext*>(node)) {
      group.kind = let->REC() != nullptr ? DefinitionGroup::Kind::LetRec : DefinitionGroup::Kind::Let;
      for (auto* member : let->programDefinition()) {
        group.members.push_back(definition(member));
        if (!group.members.back().body) reject("syntax", read_.range(member), "this `let` needs `=` and a body");
      }
    } else if (auto* val = dynamic_cast<Grammar::ValDeclarationContext*>(node)) {
      group.kind = DefinitionGroup::Kind::Val;
      group.members.push_back(definition(val->programDefinition()));
      if (group.members.back().body) reject("syntax", read_.range(node), "a `val` has no body; use `let`");
    } else {
      group.kind = DefinitionGroup::Kind::Inductive;
      for (auto* member : dynamic_cast<Grammar::InductiveDeclarationContext&>(*node).inductiveDefinition()) {
        group.members.push_back(inductive(member));
      }
    }
    return group;
  }

  Definition inductive(Grammar::InductiveDefinitionContext* node) const {
    Definition result{Definition::Kind::Predicate, read_.name(node->valueName()),
                      read_.parameters(node->parameter(), false)};
    for (auto* rule : node->inductiveRule()) {
      result.rules.push_back({Statement::Kind::Axiom, read_.name(rule->word()), read_.sequence(rule->sequence())});
    }
    return result;
  }

  Definition definition(Grammar::ProgramDefinitionContext* node) const {
    Definition result = definition(node->definition(), node->LEMMA() != nullptr       ? Definition::Kind::Lemma
                                                       : node->PREDICATE() != nullptr ? Definition::Kind::Predicate
                                                                                      : Definition::Kind::Function);
    result.program_only = node->CONSTANT() == nullptr && node->FUNCTION() == nullptr && node->PREDICATE() == nullptr;
    return result;
  }

  Definition definition(Grammar::DefinitionContext* node, Definition::Kind kind) const {
    Definition result{kind, read_.name(node->valueName()),
                      read_.parameters(node->parameter(), node->sequence() != nullptr)};
    if (node->sequence() != nullptr) result.body = read_.sequence(node->sequence());
    read_contract(read_, node, result);
    return result;
  }

  TermReader read_;
};

Theory parse_theory(antlr4::CommonTokenStream& tokens, std::size_t start, FileId file) {
  BoundedParser parser(&tokens, file);
  FirstError listener(parser, file);
  parser.removeErrorListeners();
  parser.addErrorListener(&listener);
  parser.getInterpreter<antlr4::atn::ParserATNSimulator>()->setPredictionMode(antlr4::atn::PredictionMode::SLL);
  tokens.seek(start);
  return DeclarationReader(file).theory(parser.entry()->theory());
}

// The name of the theory that starts at the current token. Null if none does.
const antlr4::Token* heading(antlr4::CommonTokenStream& tokens) {
  const bool keyword = tokens.LA(1) == Grammar::MODULE || tokens.LA(1) == Grammar::THEORY;
  return keyword && tokens.LA(2) == Grammar::UPPER ? tokens.LT(2) : nullptr;
}

}  // namespace

std::vector<Theory> parse(const std::string& text, FileId file) {
  antlr4::ANTLRInputStream input(text);
  whyrel_grammar::TheoryLexer lexer(&input);
  lexer.removeErrorListeners();
  antlr4::CommonTokenStream tokens(&lexer);
  tokens.fill();
  if (!lexer.modeStack.empty()) {
    reject("syntax", range_of(file, tokens.get(tokens.size() - 2)), "this comment is never closed");
  }

  std::vector<Theory> theories;
  for (tokens.seek(0); tokens.LA(1) != antlr4::Token::EOF; tokens.consume()) {
    const antlr4::Token* name = heading(tokens);
    if (name == nullptr && !theories.empty()) continue;
    const std::size_t start = tokens.index();
    try {
      theories.push_back(parse_theory(tokens, start, file));
    } catch (const Rejection& rejection) {
      if (name == nullptr) throw;
      theories.push_back({{name->getText(), range_of(file, name)}, {}, rejection.diagnostic});
    }
    tokens.seek(start);
  }
  return theories;
}

}  // namespace whyrel::frontend::theory::syntax
