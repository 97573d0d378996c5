// Decides whether a projection and a method do the same, whatever their commands and tests mean.
#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "frontend/adequacy/automaton.h"

namespace whyrel::frontend::adequacy {

struct Difference {
  Range in_projection;
  Range in_method;
  std::string reason;
  // The outcomes of the written tests on a path that leads there, in order.
  struct Outcome {
    typed::Expr test;
    bool holds;
  };
  std::vector<Outcome> path;
  const Node* choice = nullptr;  // The last on the way whose second arm was taken.
};

// The comparison took too many steps.
struct TooLong {};

// If they do, gives what must terminate for that. `method` may be another projection, whose ghost code is then left
// out too.
using Comparison = std::variant<Lemmas, Difference, TooLong>;
Comparison compare(const Automaton& projection, const Automaton& method, bool is_projection);

}  // namespace whyrel::frontend::adequacy
