// Steers the interpreter along a model's path.
#pragma once

#include <vector>

#include "explain/model.h"

namespace whyrel::explain {

// The model's entry state, and its arguments for the signatures that are not null.
interpreter::Input input_of(const Model& model, const ir::Procedure& procedure, const typed::Program& program,
                            const BySide<const typed::Signature*>& signatures);

// Serves one run.
class Guide {
 public:
  Guide(const Model& model, const ir::Procedure& procedure, const Layout& layout)
      : model_(model), procedure_(procedure), layout_(layout), used_(model.steps.size()) {}

  // With `jumps`, loops and calls end where the model says. Otherwise they are run.
  interpreter::Oracle oracle(bool jumps);
  // The values of uninterpreted functions that the run has asked for.
  const std::vector<const Application*>& consulted() const { return consulted_; }

 private:
  const Step* take(std::optional<ir::Havoc::Cause> cause, Range range, std::optional<Side> side);
  std::optional<interpreter::Value> choose(const interpreter::Choice& choice);
  interpreter::Value interpret(FunctionId function, const std::vector<interpreter::Value>& arguments);
  bool jump(interpreter::Jump& jump);

  const Model& model_;
  const ir::Procedure& procedure_;
  const Layout& layout_;
  std::vector<bool> used_;
  std::vector<const Application*> consulted_;
};

// Whether one of the two ranges lies within the other.
bool nested(Range first, Range second);

}  // namespace whyrel::explain
