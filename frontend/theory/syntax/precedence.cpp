#include "frontend/theory/syntax/precedence.h"

#include <algorithm>
#include <utility>

#include "frontend/theory/rejection.h"

namespace whyrel::frontend::theory::syntax {
namespace {

Level tighter(Level level) { return static_cast<Level>(static_cast<int>(level) + 1); }

// All operands at such a level belong to one node.
bool is_flat(Level level) { return level <= Level::Comparison && level != Level::Implication; }

void append(Term& term, Term operand) {
  term.range.begin = std::min(term.range.begin, operand.range.begin);
  term.range.end = std::max(term.range.end, operand.range.end);
  term.operands.push_back(std::move(operand));
}

class Grouper {
 public:
  explicit Grouper(std::vector<Piece> pieces) : pieces_(std::move(pieces)) {}

  Term all() {
    Term term = climb(Level::Sequence, 0);
    if (next_ < pieces_.size()) reject("syntax", pieces_[next_].term.range, "this `else` belongs to no `if`");
    return term;
  }

 private:
  bool at(Level level) const { return next_ < pieces_.size() && pieces_[next_].level == level; }

  Term climb(Level loosest, std::size_t depth) {
    if (depth > kDeepest) reject_depth(pieces_.at(next_).term.range);
    Term left = operand(depth);
    while (next_ < pieces_.size() && pieces_[next_].level >= loosest) {
      const Level level = pieces_[next_].level;
      Term node = std::move(pieces_[next_++].term);
      append(node, std::move(left));
      append(node, climb(level == Level::Implication ? level : tighter(level), depth + 1));
      while (is_flat(level) && at(level)) {
        for (Name& comparison : pieces_[next_++].term.names) node.names.push_back(std::move(comparison));
        append(node, climb(tighter(level), depth + 1));
      }
      left = completed(std::move(node));
    }
    return left;
  }

  Term operand(std::size_t depth) {
    Piece& piece = pieces_.at(next_++);
    Term node = std::move(piece.term);
    if (piece.role == Piece::Role::Operand) return node;
    append(node, climb(piece.level, depth + 1));
    if (node.kind == Term::Kind::If && at(Level::Else)) {
      ++next_;
      append(node, climb(piece.level, depth + 1));
    }
    return completed(std::move(node));
  }

  std::vector<Piece> pieces_;
  std::size_t next_ = 0;
};

}  // namespace

Term group(std::vector<Piece> pieces) { return Grouper(std::move(pieces)).all(); }

Term operator_use(Name name) {
  Term use{Term::Kind::Application, name.range};
  use.operands.push_back({Term::Kind::Name, name.range, std::move(name)});
  return use;
}

Term completed(Term term) {
  std::size_t below = 0;
  for (const Term& operand : term.operands) below = std::max(below, operand.depth);
  for (const auto& trigger : term.triggers) {
    for (const Term& part : trigger) below = std::max(below, part.depth);
  }
  // Later passes nest the arms, steps or parameters of these nodes.
  const bool nests = term.kind == Term::Kind::Match || term.kind == Term::Kind::Sequence;
  term.depth = below + (nests ? term.operands.size() - 1 : term.kind == Term::Kind::Fun ? term.binders.size() : 1);
  if (term.depth > kDeepest || (term.kind == Term::Kind::Application && term.operands.size() > kDeepest)) {
    reject_depth(term.range);
  }
  return term;
}

void reject_depth(Range range) { reject("limit", range, "this is nested too deeply; split it into smaller parts"); }

}  // namespace whyrel::frontend::theory::syntax
