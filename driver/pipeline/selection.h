// Names the goals, and picks those that --only asks for.
#pragma once

#include <string>
#include <vector>

#include "vcgen/proving/prover.h"

namespace whyrel::driver {

// A goal that is not advisory.
struct NamedGoal {
  std::string id;
  vcgen::Proof* proof;
  const vcgen::Goal* goal;
};

// In program order.
std::vector<NamedGoal> name_goals(std::vector<vcgen::Proof>& proofs);

// The goals that match one of `patterns`. Throws UsageError for a pattern that matches none.
std::vector<NamedGoal> select_goals(const std::vector<NamedGoal>& goals, const std::vector<std::string>& patterns,
                                    const frontend::Sources& sources);

// Leaves only the tasks of `selected` wanted, and the advisory ones of a procedure whose goals are all selected.
void want_only(const std::vector<NamedGoal>& selected, std::vector<vcgen::Proof>& proofs);

}  // namespace whyrel::driver
