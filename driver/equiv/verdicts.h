// What the proof of the combined versions says of each method.
#pragma once

#include <string>
#include <vector>

#include "driver/equiv/versions.h"
#include "driver/pipeline/result.h"

namespace whyrel::driver::equiv {

struct MethodVerdict {
  enum class Status { Equivalent, Different, Undecided };
  std::string name;
  Status status = Status::Undecided;
  std::string reason;                // Unless it is equivalent.
  const GoalResult* goal = nullptr;  // The one that fails, if there is one.
};

// "equivalent", "different" or "undecided".
std::string_view name_of(MethodVerdict::Status status);

std::vector<MethodVerdict> verdicts_of(const Versions& versions, const Result& result);

}  // namespace whyrel::driver::equiv
