// One procedure's goals, and what is known of them.
#pragma once

#include <algorithm>
#include <vector>

#include "smt/portfolio/portfolio.h"
#include "vcgen/conditions.h"

namespace whyrel::vcgen {

inline bool is_advisory(const Goal& goal) { return goal.obligation.role != ir::Role::Proof; }

struct Proof {
  // Only a generated proof has a problem and a trace. A recalled one has its outcomes from an earlier run.
  enum class Stage { Listed, Recalled, Generated };

  const ir::Procedure* procedure = nullptr;
  Options options;  // Those under which `conditions` were generated.
  Conditions conditions;
  Stage stage = Stage::Listed;
  std::vector<bool> wanted;            // By task: whether to solve it. All, at first.
  std::vector<smt::Outcome> outcomes;  // By task.

  bool proves(const Goal& goal) const {
    return goal.task ? outcomes.at(*goal.task).status == smt::Status::Proved : !goal.is_false;
  }
  // Whether all goals but the advisory ones are proved.
  bool complete() const {
    return std::ranges::all_of(conditions.goals, [&](const Goal& goal) { return is_advisory(goal) || proves(goal); });
  }
};

}  // namespace whyrel::vcgen
