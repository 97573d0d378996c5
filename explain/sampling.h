// Where the search for counterexamples gets made-up values from.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "explain/subject.h"

namespace whyrel::explain {

// Nothing that it gives is trusted: the interpreter checks each input against the precondition.
struct Sampling {
  // An endless series. It gives nothing for a try that failed.
  using Inputs = std::function<std::optional<interpreter::Input>()>;

  std::function<Inputs(const Subject&)> inputs;
  // One fixed meaning for each uninterpreted function. It is used only for those that no axiom mentions.
  std::function<interpreter::Value(FunctionId, const std::vector<interpreter::Value>&)> interpret;
};

}  // namespace whyrel::explain
