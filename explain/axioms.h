// What a model says of functions and abstract values counts for a run only where no axiom can contradict it.
#pragma once

#include <set>
#include <vector>

#include "explain/model.h"

namespace whyrel::explain {

class Axioms {
 public:
  Axioms(const ir::Logic& logic, const std::vector<ir::FactId>& facts);

  // The model with unknown values in place of those that the axioms may rule out.
  Model vouch_for(Model model) const;
  // The same for what is made up with no regard to the axioms.
  interpreter::Input vouch_for(interpreter::Input input) const;
  interpreter::Value vouch_for(interpreter::Value value) const;
  // Whether an uninterpreted function may have any meaning.
  bool leave_free(FunctionId function) const;

 private:
  void note(const ir::Expr& expr);
  void note(const Type& type);
  void blur(interpreter::Value& value, bool axioms_hold) const;

  const ir::Logic& logic_;
  // What the axioms mention, directly or through definitions.
  std::set<FunctionId> functions_;
  std::set<ir::PredicateId> predicates_;
  std::set<SortId> sorts_;
  // They speak only of integers, booleans, datatypes and abstract values, and of nothing that is approximated.
  bool plain_ = true;
};

}  // namespace whyrel::explain
