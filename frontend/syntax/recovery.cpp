// Reads unfinished text for an editor. Each declaration is parsed alone, and its tokens are mended until it parses.
// Tokens keep their places, and those that are put in have no width. No verdict rests on the result.
#include <algorithm>
#include <array>
#include <span>
#include <utility>

#include "RlLexer.h"
#include "frontend/syntax/bounded_parser.h"
#include "frontend/syntax/layout.h"
#include "frontend/syntax/parser.h"

namespace whyrel::syntax {
namespace {

using Draft = std::vector<const antlr4::Token*>;
using Patch = std::vector<std::size_t>;

// What may be missing, the likelier first. Those that close something come before those that open more.
const std::vector<Patch>& patches() {
  static const std::vector<Patch> all{{Rl::CLOSE_PAREN},
                                      {Rl::CLOSE_BRACE},
                                      {Rl::CLOSE_BRACKET},
                                      {Rl::CLOSE_LEFT},
                                      {Rl::CLOSE_RIGHT_FORMULA},
                                      {Rl::CLOSE_SYNC},
                                      {Rl::DONE},
                                      {Rl::END},
                                      {Rl::THEN},
                                      {Rl::DO},
                                      {Rl::ELSE},
                                      {Rl::END_DOT},
                                      {Rl::COLON},
                                      {Rl::ASSIGN, Rl::NAME},
                                      {Rl::NAME},
                                      {Rl::OPEN_BRACE, Rl::NAME, Rl::CLOSE_BRACE},
                                      {Rl::OPEN_BRACE},
                                      {Rl::OPEN_PAREN},
                                      {Rl::SEMICOLON},
                                      {Rl::IN},
                                      {Rl::EQUAL},
                                      {Rl::BAR},
                                      {Rl::COMMA},
                                      {Rl::WITH},
                                      {Rl::SEMICOLON, Rl::NAME},
                                      {Rl::ASSIGN, Rl::NAME, Rl::SEMICOLON}};
  return all;
}

struct Stuck {
  std::size_t token;
};

// Stops at the first error, and spends no time on words for it.
class Stop : public antlr4::DefaultErrorStrategy {
 public:
  void sync(antlr4::Parser* /*parser*/) override {}
  void reportError(antlr4::Parser* /*parser*/, const antlr4::RecognitionException& error) override {
    throw Stuck{error.getOffendingToken()->getTokenIndex()};
  }
  antlr4::Token* recoverInline(antlr4::Parser* parser) override {
    throw Stuck{parser->getCurrentToken()->getTokenIndex()};
  }
};

std::unique_ptr<antlr4::CommonToken> copy_of(const antlr4::Token& token) {
  auto copy = std::make_unique<antlr4::CommonToken>(
      std::pair<antlr4::TokenSource*, antlr4::CharStream*>{nullptr, token.getInputStream()}, token.getType(),
      token.getChannel(), token.getStartIndex(), token.getStopIndex());
  copy->setLine(token.getLine());
  copy->setCharPositionInLine(token.getCharPositionInLine());
  // No program can spell this name.
  if (token.getStopIndex() + 1 == token.getStartIndex()) copy->setText("?");
  return copy;
}

class Mender {
 public:
  // `effort` is how many tokens may still be parsed in vain.
  Mender(FileId file, std::vector<Unit>& units, std::size_t& effort) : file_(file), units_(units), effort_(effort) {}

  // `piece` is a unit's header or a declaration, with whatever follows up to the next.
  void read(Draft piece) {
    if (is_header(*piece.front())) is_open_ = false;
    const std::optional<std::size_t> error = attempt(piece, true);
    if (!error || mend(piece, *error)) return;
    // What precedes the error is still worth having.
    piece.resize(std::min(*error, piece.size()));
    if (const std::optional<std::size_t> end = attempt(piece, true)) mend(piece, *end);
  }

 private:
  static bool is_header(const antlr4::Token& token) {
    return token.getType() == Rl::INTERFACE || token.getType() == Rl::MODULE || token.getType() == Rl::BIMODULE;
  }

  // False if it gives up.
  bool mend(Draft piece, std::size_t first_error) {
    constexpr std::size_t kMostSteps = 12;
    std::optional<std::size_t> error = first_error;
    for (std::size_t step = 0; error && step < kMostSteps && effort_ != 0; ++step) {
      piece = mended(piece, std::min(*error, piece.size()));
      error = attempt(piece, true);
    }
    return !error;
  }

  // Any number of `end` may follow a declaration, so the parser does not tell whether one is wanted.
  static bool has_open_branch(const Draft& piece, std::size_t error) {
    std::ptrdiff_t open = 0;
    for (const antlr4::Token* token : std::span(piece).first(error)) {
      const std::size_t type = token->getType();
      open += type == Rl::IF || type == Rl::IF4 || type == Rl::IF_LEFT || type == Rl::IF_RIGHT ? 1 : 0;
      open -= type == Rl::END ? 1 : 0;
    }
    return open > 0;
  }

  // It stands at the end of `previous`.
  const antlr4::Token* made_up(std::size_t type, const antlr4::Token& previous) {
    auto token = copy_of(previous);
    token->setType(type);
    token->setCharPositionInLine(previous.getCharPositionInLine() + previous.getStopIndex() + 1 -
                                 previous.getStartIndex());
    token->setStartIndex(previous.getStopIndex() + 1);
    return made_.emplace_back(std::move(token)).get();
  }

  // The change at `error` after which the parser gets furthest.
  Draft mended(const Draft& piece, std::size_t error) {
    const auto place = static_cast<std::ptrdiff_t>(error);
    Draft best = piece;
    best.erase(best.begin() + std::min(place, std::ssize(piece) - 1));
    if (error == 0) return best;
    // Counted in tokens of `piece`. A dropped token is no progress.
    std::optional<std::size_t> furthest;
    for (const Patch& patch : patches()) {
      if (effort_ == 0) break;
      if (patch.front() == Rl::END && !has_open_branch(piece, error)) continue;
      Draft draft = piece;
      for (std::size_t i = 0; i < patch.size(); ++i)
        draft.insert(draft.begin() + place + static_cast<std::ptrdiff_t>(i), made_up(patch[i], *piece[error - 1]));
      const std::optional<std::size_t> next = attempt(draft, false);
      if (!next) return draft;
      if (*next < error + patch.size() || (furthest && *next - patch.size() <= *furthest)) continue;
      furthest = *next - patch.size();
      best = std::move(draft);
    }
    if (error == piece.size() || !furthest) return best;
    Draft shorter = piece;
    shorter.erase(shorter.begin() + place);
    const std::optional<std::size_t> next = attempt(shorter, false);
    const bool is_stray = piece[error]->getType() == Rl::UNKNOWN;
    return is_stray || (*furthest == error && !is_unfinished(piece, error) && (!next || *next > error)) ? shorter
                                                                                                        : best;
  }

  // Whether the token before `error` needs something after it, or ends a line.
  static bool is_unfinished(const Draft& piece, std::size_t error) {
    const antlr4::Token& last = *piece[error - 1];
    return last.getType() == Rl::DOT || last.getType() == Rl::BACKQUOTE || last.getLine() < piece[error]->getLine() ||
           closes(piece[error]->getType()) || piece[error]->getType() == Rl::CLOSE_SYNC;
  }

  // Gives the position of the first error. If there is none, `keep` adds what was read to the units.
  std::optional<std::size_t> attempt(const Draft& piece, bool keep) {
    if (piece.empty()) return std::nullopt;
    Tokens tokens;
    for (const antlr4::Token* token : piece) tokens.push_back(copy_of(*token));
    tokens.push_back(copy_of(*made_up(antlr4::Token::EOF, *piece.back())));
    antlr4::ListTokenSource source(std::move(tokens));
    antlr4::BufferedTokenStream stream(&source);
    stream.fill();
    std::size_t tokens_used = 0;
    Reading reading(file_, tokens_used);
    Parser parser(stream, reading);
    parser.setErrorHandler(std::make_shared<Stop>());
    try {
      Rl::RemainderContext* tree = parser.remainder();
      if (keep) add(tree, reading);
      return std::nullopt;
    } catch (const Stuck& stuck) {
      constexpr std::size_t kOverhead = 50;
      effort_ -= std::min(effort_, stuck.token + (piece.size() / 4) + kOverhead);
      return stuck.token;
    } catch (const Rejection&) {
      return std::nullopt;
    }
  }

  void add(Rl::RemainderContext* tree, Reading& reading) {
    for (antlr4::tree::ParseTree* child : tree->children) {
      if (auto* header = dynamic_cast<Rl::UnitHeaderContext*>(child)) {
        is_open_ = units_.size() < limits::kUnits;
        if (is_open_) units_.push_back(build_header(header, reading));
      } else if (auto* member = dynamic_cast<Rl::DeclarationContext*>(child); member != nullptr && is_open_) {
        build_declaration(member, reading, units_.back());
        units_.back().range.end = reading.range(member).end;
      } else if (auto* word = dynamic_cast<antlr4::tree::TerminalNode*>(child); word != nullptr && is_open_) {
        units_.back().range.end = reading.range(word->getSymbol()).end;
      }
    }
  }

  FileId file_;
  std::vector<Unit>& units_;
  std::size_t& effort_;
  Tokens made_;
  bool is_open_ = false;  // The last of the units is the one being read.
};

bool starts_piece(antlr4::TokenStream& tokens, std::size_t at) {
  static constexpr std::array<std::size_t, 4> kOthers{Rl::PUBLIC, Rl::MODSCOPE, Rl::BOUNDARY, Rl::IMPORT};
  // A public field stands within braces, where a modifier starts no declaration.
  const std::size_t before = at == 0 ? 0 : tokens.get(at - 1)->getType();
  const bool starts_line = at == 0 || tokens.get(at - 1)->getLine() < tokens.get(at)->getLine();
  return starts_declaration(tokens, at) || (starts_line && before != Rl::OPEN_BRACE && before != Rl::SEMICOLON &&
                                            std::ranges::count(kOthers, tokens.get(at)->getType()) != 0);
}

void recover_file(const std::string& text, FileId file, std::size_t& tokens_used, std::size_t& effort,
                  std::vector<Unit>& units) {
  antlr4::ANTLRInputStream input(text);
  whyrel_grammar::RlLexer lexer(&input);
  lexer.removeErrorListeners();
  Reading reading(file, tokens_used);
  Tokens tokens = read_tokens(lexer, reading, true);
  mark_branches(tokens);
  mark_headers(tokens);
  antlr4::ListTokenSource source(std::move(tokens));
  antlr4::BufferedTokenStream stream(&source);
  stream.fill();
  Mender mender(file, units, effort);
  Draft piece;
  for (std::size_t at = 0; at < stream.size(); ++at) {
    if (!piece.empty() && (at + 1 == stream.size() || starts_piece(stream, at))) mender.read(std::exchange(piece, {}));
    piece.push_back(stream.get(at));
  }
}

}  // namespace

std::vector<Unit> recover_units(const frontend::Sources& sources, const std::vector<FileId>& files) {
  constexpr std::size_t kEffort = 400'000;
  std::vector<Unit> units;
  std::size_t tokens_used = 0;
  std::size_t effort = kEffort;
  for (const FileId file : files) {
    try {
      recover_file(sources[file].text, file, tokens_used, effort, units);
    } catch (const Rejection&) {
      if (tokens_used > limits::kTokens) break;
    }
  }
  return units;
}

}  // namespace whyrel::syntax
