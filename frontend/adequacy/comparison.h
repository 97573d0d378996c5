// Decides whether two pieces of code are the same but for the names and the declarations of their locals.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "frontend/typed/command.h"

namespace whyrel::frontend::adequacy {

// For the code of one module: the definition that a call of each method of the module's own interface runs.
using Callees = std::map<typed::MethodId, typed::MethodId>;

// Commands with no annotations.
struct Code {
  std::span<const typed::Command> commands;
  Range whole;  // The place to show if the commands end too early.
};

// A variable that the code does not declare stands for itself, except for these.
struct Correspondence {
  // Variables of the first code, each with the variable of the second that it stands for.
  std::map<typed::Symbol, typed::Symbol> renamed;
  // Variables of the second code that hold no known value before it, and that nothing reads after it.
  std::vector<typed::Symbol> scratch;
};

struct Difference {
  Range first;
  Range second;
  std::string reason;
};

std::optional<Difference> compare(const Code& first, const Code& second, const Correspondence& correspondence,
                                  const Callees& callees);

bool same_expression(const typed::Expr& first, const typed::Expr& second, const Callees& callees);

}  // namespace whyrel::frontend::adequacy
