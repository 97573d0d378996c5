// Puts formulas into the shape in which solvers do best: no existentials, and small universals with patterns.
#pragma once

#include <array>
#include <map>
#include <unordered_map>
#include <utility>

#include "vcgen/logic/background.h"
#include "vcgen/logic/elimination.h"

namespace whyrel::vcgen {

// `forall variables. premises -> conclusion`
struct Implication {
  Terms variables;
  Terms premises;
  Term conclusion;

  Term closed(smt::Store& store) const;
};

class Normalizer {
 public:
  explicit Normalizer(Background& background) : background_(background), store_(background.store()) {}

  // Formulas whose conjunction is `formula`, found by splitting through and, implies and forall. Two formulas that
  // say the same in different groupings have the same pieces, unless those are very many.
  const Terms& pieces(Term formula);

  // A formula that can stand for `formula` among the hypotheses: it follows from it for some choice of the new Skolem
  // functions, and each use of one formula makes the same choice.
  Term prepare(Term formula);

 private:
  std::size_t count_pieces(Term formula);
  void split(Implication& context, Term formula, Terms& out);
  Term skolemize(Term formula, bool positive);
  Term skolemize_quantifier(Term formula, bool positive);
  Term finish(Term formula);
  bool refuels(const smt::Opened& universal) const;
  void distribute(Clause clause, std::size_t budget, Terms& out);
  bool flatten(Clause& clause);
  Term close(const Clause& clause);
  bool has_witness(Term formula) const;
  Term merge(const Terms& formulas);

  Background& background_;
  smt::Store& store_;
  std::unordered_map<Term, Terms> pieces_;
  std::unordered_map<Term, std::size_t> piece_counts_;
  std::array<std::unordered_map<Term, Term>, 2> skolemized_;
  std::unordered_map<Term, Term> finished_;
  // By the formula closed over its free variables, and their number.
  std::map<std::pair<Term, std::size_t>, std::vector<smt::Function>> witnesses_;
};

}  // namespace whyrel::vcgen
