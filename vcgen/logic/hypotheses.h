// The hypotheses in force at one point of a procedure, with just the axioms that they reach.
#pragma once

#include <unordered_map>
#include <unordered_set>
#include <utility>
#include <vector>

#include "smt/problem.h"
#include "vcgen/logic/normal_form.h"

namespace whyrel::vcgen {

// A set that can go back to an earlier size.
class TermTrail {
 public:
  bool insert(Term term) {
    if (!members_.insert(term).second) return false;
    order_.push_back(term);
    return true;
  }
  bool contains(Term term) const { return members_.contains(term); }
  const Terms& order() const { return order_; }
  void truncate(std::size_t size) {
    for (; order_.size() > size; order_.pop_back()) members_.erase(order_.back());
  }

 private:
  std::unordered_set<Term> members_;
  Terms order_;
};

class Hypotheses {
 public:
  Hypotheses(smt::Problem& problem, Background& background)
      : problem_(problem), background_(background), store_(problem.store), normalizer_(background) {}

  // The condition under which control is here.
  Term path() const { return path_; }

  // Takes a closed formula to hold on the current path.
  void assume(Term formula);
  // Brings in the axioms of the symbols in `formula`.
  void reach(Term formula);
  // Assumes a valid formula once all of `subjects` are reached.
  void await(const std::vector<smt::Function>& subjects, Term formula);
  // The awaited formulas of which some subjects are reached, but not all.
  Terms within_reach() const;
  bool has_reached(smt::Function function) const { return axioms_added_.contains(function); }
  // Whether the formula is a hypothesis of every query from now on, under no condition.
  bool is_settled(Term formula) const { return settled_.contains(formula); }
  // The latest constants of the sort that stand for existentials of the hypotheses.
  Terms witnesses(smt::Sort sort, std::size_t most) const;
  const Terms& nonlinear_terms() const { return nonlinear_; }
  // The formula less those parts that are among the hypotheses of the current path.
  Term remainder(Term formula);
  // The query whether a closed formula holds here. It is exact if none of its sorts and symbols is approximate.
  smt::Query query(Term formula);
  // Says that something is true which no hypothesis states, so that no later query is exact.
  void note_incomplete() { incomplete_ = true; }
  // Adds an instance of each universal hypothesis, so that even a query with no terms of its own can use them.
  void seed_instances();

  // Runs `body` where `condition` holds too. What it assumes stays, under that condition.
  void on_path(Term condition, const std::function<void()>& body);
  // Runs `body`, and forgets what it assumes.
  void tentatively(const std::function<void()>& body);

 private:
  Term simplify(Term formula, std::unordered_map<Term, Term>& done);
  bool is_known(Term formula);
  bool has_reached_all(const std::vector<smt::Function>& functions) const;
  bool has_known_part(Term formula);
  void add(Term prepared);
  void scan(Term prepared, Terms& axioms);
  void take_axioms(smt::Function function, Terms& axioms);

  smt::Problem& problem_;
  Background& background_;
  smt::Store& store_;
  Normalizer normalizer_;

  smt::Context context_ = smt::kEmptyContext;
  Term path_ = smt::Store::kTrue;
  bool exact_ = true;
  bool incomplete_ = false;
  bool is_tentative_ = false;
  std::unordered_set<Term> settled_;
  TermTrail known_;                               // Pieces that hold on the current path.
  TermTrail scanned_;                             // Terms whose axioms are in the context.
  TermTrail added_;                               // Formulas in the context.
  std::unordered_map<Term, Terms> closed_parts_;  // Of each quantified formula.
  struct Awaited {
    std::vector<smt::Function> subjects;
    Term formula;
  };
  std::vector<Awaited> awaited_;
  std::unordered_map<smt::Function, std::vector<std::size_t>> awaiting_;
  Terms nonlinear_;  // The non-linear ones among the scanned terms.
  std::unordered_map<smt::Function, std::size_t> axioms_added_;
  std::vector<std::pair<smt::Function, std::optional<std::size_t>>> axiom_trail_;
};

}  // namespace whyrel::vcgen
