// The terms and formulas, taken from the code and the specs, out of which guesses at a site are made.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "infer/guess/site.h"
#include "infer/terms/code.h"

namespace whyrel::infer {

// How wide the guesses range. Each level has those of the one before.
enum class Breadth { Plain, Phased, Full };

struct Term {
  enum class Kind {
    Variable,
    Path,       // A field, or a first value.
    Computed,   // An element, a product, a function's value or a region.
    Sum,        // Linear in other terms.
    Test,       // A boolean of the code.
    Lookahead,  // What a term will be after an iteration, or at the end.
  };
  Expr expr;
  Side side;
  Kind kind;
  std::string text;
  bool changes;
};

class Vocabulary {
 public:
  Vocabulary(const typed::Program& program, const Site& site);

  const typed::Program& program() const { return program_; }
  const Site& site() const { return site_; }

  // The expression with each variable replaced by the one of its name in scope, or null if it cannot stand here.
  Expr here(const Expr& expr, Side side = Side::Left) const;
  bool changes(const Expr& expr, Side side) const;
  bool changes(const Expr& formula) const;

  // The variables that matter here, and the slots of those that are arrays.
  std::vector<Term> variables() const;
  std::vector<Term> terms(Breadth breadth) const;
  // The tests of the code, and their parts, as relational formulas.
  Exprs tests() const;
  // The conjuncts of the specs and of the stated invariants, also with other variables put in.
  Exprs hints(Breadth breadth) const;
  // The premises in those.
  Exprs premises() const;

 private:
  class Terms;

  Exprs spec_formulas() const;
  Exprs variants_of(const Expr& hint) const;
  void add_lookahead(Terms& terms) const;

  const typed::Program& program_;
  const Site& site_;
  const Spec& spec_;
  BySide<Changes> changes_;
  BySide<Exprs> parts_;  // All subexpressions of the code and the specs.
  std::set<FieldId> fields_;
};

// The premise and the conclusion of a relational formula, or nothing.
Exprs halves_of_implication(const Expr& formula);

}  // namespace whyrel::infer
