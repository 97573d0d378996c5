// A dot selects a field, and also ends a header: the binders of a quantifier, or the guards of a loop. No grammar can
// tell `forall x: K in s.rep. b` from `forall x: K in s. rep.b`, so spacing decides. A header ends at its first dot
// that does not look like a selection. If all do, it ends at the first that could end it.
#include <optional>

#include "frontend/syntax/reading.h"

namespace whyrel::syntax {
namespace {

bool may_stand_among_binders(std::size_t type) {
  return may_be_name(type) || opens(type) || type == Rl::COMMA || type == Rl::BAR || type == Rl::QUESTION ||
         type == Rl::BACKQUOTE || type == Rl::UNION_SIGN || type == Rl::INTER_SIGN || type == Rl::EMPTY_SIGN;
}

// The header being read at one depth of brackets.
struct Header {
  enum class Kind { None, Binders, Guards };
  Kind kind = Kind::None;
  bool in_region = false;  // The current binder has had its `in`.
  std::size_t bars = 0;
  std::optional<std::size_t> fallback;  // The first dot that could end the header.
};

class Marker {
 public:
  explicit Marker(Tokens& tokens) : tokens_(tokens), opener_(tokens.size()) {}

  void run() {
    std::vector<std::size_t> open;
    std::vector<Header> headers(1);
    for (std::size_t at = 0; at < tokens_.size(); ++at) {
      Header& header = headers.back();
      if (header.kind == Header::Kind::Binders) continue_binders(header, at);
      if (header.kind == Header::Kind::Guards) continue_guards(header, at);
      if (type(at) == Rl::FORALL || type(at) == Rl::EXISTS) {
        header = {Header::Kind::Binders};
      } else if (type(at) == Rl::WHILE) {
        header = {Header::Kind::Guards};
      } else if (opens(type(at))) {
        open.push_back(at);
        headers.emplace_back();
      } else if (closes(type(at)) && !open.empty()) {
        opener_[at] = open.back();
        open.pop_back();
        headers.pop_back();
      }
    }
  }

 private:
  std::size_t type(std::size_t at) const { return tokens_[at]->getType(); }
  void retype(std::size_t at, std::size_t type) { static_cast<antlr4::CommonToken&>(*tokens_[at]).setType(type); }
  bool touches_previous(std::size_t at) const {
    return tokens_[at - 1]->getStopIndex() + 1 == tokens_[at]->getStartIndex();
  }
  bool looks_like_selection(std::size_t dot) const {
    return touches_previous(dot) && touches_previous(dot + 1) && may_be_name(type(dot + 1));
  }

  void end(Header& header, std::optional<std::size_t> dot) {
    if (dot) retype(*dot, Rl::END_DOT);
    if (dot && header.kind == Header::Kind::Binders && type(*dot - 1) == Rl::CLOSE_BRACKET) {
      // After a region, a bracket with no space before it is an index.
      const std::size_t bracket = opener_[*dot - 1];
      if (type(bracket) == Rl::OPEN_BRACKET && !(header.in_region && touches_previous(bracket))) {
        retype(bracket, Rl::TRIGGERS);
      }
    }
    header = {};
  }

  void continue_binders(Header& header, std::size_t at) {
    const std::size_t now = type(at);
    if (now == Rl::DOT) {
      if (!header.in_region || !looks_like_selection(at)) {
        end(header, at);
      } else if (!header.fallback) {
        header.fallback = at;
      }
    } else if (now == Rl::COLON && (!header.in_region || type(at - 2) == Rl::COMMA || type(at - 2) == Rl::BAR)) {
      header = {Header::Kind::Binders};
    } else if (!header.in_region && (now == Rl::IN || now == Rl::IIN || now == Rl::IN_SIGN)) {
      header.in_region = true;
    } else if (!may_stand_among_binders(now)) {
      end(header, header.fallback);
    }
  }

  void continue_guards(Header& header, std::size_t at) {
    if (type(at) == Rl::BAR) {
      ++header.bars;
    } else if (type(at) == Rl::DO) {
      end(header, header.bars > 1 ? header.fallback : std::nullopt);
    } else if (type(at) == Rl::DOT && (header.bars > 0 || !may_be_name(type(at + 1)))) {
      if (!looks_like_selection(at)) {
        end(header, at);
      } else if (!header.fallback) {
        header.fallback = at;
      }
    }
  }

  Tokens& tokens_;
  std::vector<std::size_t> opener_;  // For each closing bracket, the position of its partner.
};

}  // namespace

void mark_headers(Tokens& tokens) { Marker(tokens).run(); }

}  // namespace whyrel::syntax
