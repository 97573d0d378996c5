#pragma once

#include <map>
#include <set>

#include "vcgen/ir/logic.h"

namespace whyrel::ir {

// Finds the variables that an expression depends on, through the predicates that it uses.
class Reads {
 public:
  explicit Reads(const Logic& logic) : logic_(logic) {}

  // Includes what is read under At.
  std::set<Variable> of(const Expr& expr);
  const std::set<Variable>& of(PredicateId id);

 private:
  void collect(const Expr& expr, std::set<Variable>& out);

  const Logic& logic_;
  std::map<PredicateId, std::set<Variable>> predicates_;
};

}  // namespace whyrel::ir
