// Restates formulas about sets, maps and sequences as formulas about their elements.
//
// A sort is extensional if some fact says that two of its values are equal when they are *alike*, and each value is
// alike itself. Its observers are the functions in terms of which that is said, such as membership. Each step replaces
// a formula by one that the facts make equivalent, so its place decides only how well the solvers do.
#pragma once

#include <map>
#include <optional>
#include <tuple>
#include <vector>

#include "vcgen/encoding/encoder.h"

namespace whyrel::vcgen {

// Whether the hypotheses speak of a sort for which one of the procedure's facts has the form of extensionality.
bool has_extensional_sort(Encoder& encoder);

class Pointwise {
 public:
  // Whether the members of a set of sets are compared by their elements too. Each comparison brings an element, which
  // may lead to a further member, so it can swamp a proof that does not need it.
  enum class Members { Opaque, Compared };

  // The facts hold in every state.
  Pointwise(Encoder& encoder, const Terms& facts, Members members);

  // Whether Members::Compared would have made a difference so far.
  bool has_skipped_members() const { return has_skipped_members_; }

  // Something that the fact implies.
  Term fact(Term formula);
  Term definition(Term equation) { return restate(equation, Place::Given, true); }
  Term claim(Term formula) { return restate(formula, Place::Wanted, true); }

 private:
  enum class Place { Given, Wanted, Either };

  struct Likeness {
    Term left;
    Term right;
    Term formula;
  };

  // `forall variables. observed = value`, where an observer is applied to `made`, as in `mem x (union s t)`.
  struct Rule {
    Terms variables;
    Term observed;
    Term made;
    Term value;
  };

  std::optional<Likeness> as_extensionality(Term formula);
  std::optional<Rule> as_rule(Term formula);
  Term with_triggers(const Rule& rule);
  Term with_single_triggers(Term formula);
  bool is_made(Term term) const;
  Term alike(Term left, Term right);
  bool is_equation(Term formula);

  // With `compares`, an equation that is wanted may be shown element by element.
  Term restate(Term term, Place place, bool compares);
  Term restate_parts(Term term, Place place, bool compares);
  Term restate_equation(Term left, Term right, Place place, bool compares);
  Term restate_observation(Term term, Place place, bool compares);

  Encoder& encoder_;
  smt::Store& store_;
  Members members_;
  bool has_skipped_members_ = false;
  std::map<smt::Sort, Likeness> likenesses_;
  std::map<smt::Function, std::size_t> observers_;  // With the position of what each observes.
  std::vector<Rule> rules_;
  std::map<std::tuple<Term, Place, bool>, Term> done_;
  std::size_t depth_ = 0;
};

}  // namespace whyrel::vcgen
