// The functions of theories and externs.
#pragma once

#include <functional>
#include <map>
#include <set>
#include <utility>
#include <vector>

#include "vcgen/encoding/evaluation.h"
#include "vcgen/encoding/fuelled.h"

namespace whyrel::vcgen {

class Encoder;

class Functions {
 public:
  Functions(Encoder& encoder, std::set<ir::AdmissionId> withheld);

  Value apply(const ir::Apply& form, const Scope& scope);
  bool is_withheld(std::optional<ir::AdmissionId> admission) const {
    return admission && withheld_.contains(*admission);
  }
  const std::set<ir::AdmissionId>& withheld() const { return withheld_; }
  // From now on each defining equation gives way to `restate` of it, which must follow from it and the facts.
  void restate_equations(std::function<Term(Term)> restate) { restate_ = std::move(restate); }
  // The user's variants of the recursive function that `application` applies, at its arguments.
  Terms measures(Term application);
  // The condition under which an application equals `unfolded` of it. Nothing if it has no definition to be used.
  std::optional<Term> domain(Term application);
  Term unfolded(Term application, Fuel fuel = {});
  // The definition, if the term applies a function that has one with no recursion. Otherwise the term.
  Term expanded(Term term);
  // Whether the symbol is defined as an existential, with no recursion.
  bool is_existential(smt::Function function) const;
  // More fuel for the recursive functions that the hypotheses mention.
  Terms refills();
  // Those functions, each applied to fresh variables.
  Terms recursive_uses();
  const std::map<FunctionId, smt::Function>& symbols() const { return symbols_; }

 private:
  // Null unless the symbol has a definition that may be used.
  const ir::Function* defined(smt::Function function) const;
  Term evaluated(FunctionId id, const Terms& arguments);
  smt::Function symbol(FunctionId id);
  bool is_abbreviation(FunctionId id);
  Term equation(FunctionId id, const Terms& arguments, Fuel fuel);

  Encoder& encoder_;
  std::set<ir::AdmissionId> withheld_;
  std::map<FunctionId, smt::Function> symbols_;
  std::unordered_map<smt::Function, FunctionId> definitions_;
  std::function<Term(Term)> restate_;
  Evaluation evaluation_;
  std::map<FunctionId, Fuelled> recursive_;
  std::map<FunctionId, std::size_t> sizes_;
};

}  // namespace whyrel::vcgen
