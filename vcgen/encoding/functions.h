// The functions of theories and externs.
#pragma once

#include <map>
#include <set>
#include <vector>

#include "vcgen/encoding/fuelled.h"

namespace whyrel::vcgen {

class Encoder;

class Functions {
 public:
  Functions(Encoder& encoder, std::set<ir::AdmissionId> withheld) : encoder_(encoder), withheld_(std::move(withheld)) {}

  Value apply(const ir::Apply& form, const Scope& scope);
  bool is_withheld(std::optional<ir::AdmissionId> admission) const {
    return admission && withheld_.contains(*admission);
  }
  // The user's variants of the recursive function that `application` applies, at its arguments.
  Terms measures(Term application);
  // More fuel for the recursive functions that the hypotheses mention.
  Terms refills();
  const std::map<FunctionId, smt::Function>& symbols() const { return symbols_; }

 private:
  smt::Function symbol(FunctionId id);
  bool is_abbreviation(FunctionId id);
  Term equation(FunctionId id, const Terms& arguments, Fuel fuel);

  Encoder& encoder_;
  std::set<ir::AdmissionId> withheld_;
  std::map<FunctionId, smt::Function> symbols_;
  std::map<FunctionId, Fuelled> recursive_;
  std::map<FunctionId, std::size_t> sizes_;
};

}  // namespace whyrel::vcgen
