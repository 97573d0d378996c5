// The places where a formula can be added to a program.
#pragma once

#include <memory>
#include <vector>

#include "infer/samples/runs.h"

namespace whyrel::infer {

// Formulas at a site are relational. Where it is unary they are about one side, and lose their brackets in the text.
struct Site {
  Point point;
  Member member;
  std::shared_ptr<const Spec> spec;
  Opening opening;
  BySide<std::vector<Symbol>> scope;  // Without those that are hidden.

  BySide<Expr> guards;  // Of a loop. Null on a side that stands still.
  BySide<Expr> alignment;
  BySide<typed::Block> body;   // Of a loop, or else of the member.
  BySide<typed::Block> after;  // All that may run after the loop.
  bool connects = false;       // The refperm may grow in the body.

  std::optional<Side> unary() const { return point.in_method ? Side::Left : point.side; }
  std::vector<Side> sides() const { return unary() ? std::vector{*unary()} : std::vector{Side::Left, Side::Right}; }
};

// The entry and the exit of a member, its loops and its relational assertions. `stated` adds to the invariants in its
// spec.
std::vector<Site> sites_in(const typed::Program& program, Member member, const Exprs& stated = {});
std::vector<Point> points_of(const std::vector<Site>& sites);

// Adds an invariant, a precondition or a postcondition, as it stands in the text.
void add_clause(typed::Program& program, const Site& site, const Expr& formula);

}  // namespace whyrel::infer
