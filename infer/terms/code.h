// What a piece of code reads, changes and computes. The answers guide guesses, and need not be exact.
#pragma once

#include <set>

#include "infer/terms/build.h"

namespace whyrel::infer {

// What code may change.
class Changes {
 public:
  Changes(const typed::Program& program, const typed::Block& code);

  // Whether the value of a unary expression may change.
  bool affect(const Expr& expr) const;
  bool assigns(const Symbol& symbol) const { return symbols_.contains(symbol); }
  bool allocates() const { return allocates_; }

 private:
  void add(const typed::Method& callee);

  const typed::Program* program_;
  std::set<Symbol> symbols_;
  std::set<GlobalId> globals_;
  std::set<FieldId> fields_;
  bool allocates_ = false;
};

bool has_command(const typed::Block& code, const std::function<bool(const typed::Command&)>& test);
template <typename Form>
bool has_command(const typed::Block& code) {
  return has_command(code, [](const typed::Command& command) { return as<Form>(command) != nullptr; });
}

// The variables that the code may read before it assigns them, given those that are read after it.
std::set<Symbol> live_before(const typed::Block& code, std::set<Symbol> live);
// The expressions that the code evaluates, and the fields and elements that it assigns.
Exprs expressions_in(const typed::Program& program, const typed::Block& code);
// The guards, and the booleans that the code assigns.
Exprs tests_in(const typed::Block& code);
// The methods with bodies that the code may call, directly or not. Callees come before their callers.
std::vector<typed::MethodId> callees_of(const typed::Program& program, const typed::Block& code);

// What a relational formula, or a term of that side, says or is before `side` runs the code. Different expressions are
// taken to be different objects. Null if the code has a loop, a call or an allocation that matters, or `expr` is null.
// On the side that `chooses`, a havoc needs some value and an assumption must hold.
Expr value_before(const typed::Program& program, const typed::Block& code, Side side, Expr expr, bool chooses = false);

}  // namespace whyrel::infer
