// Evaluates formulas in sampled states.
#pragma once

#include <cstdint>
#include <functional>

#include "infer/terms/build.h"
#include "interpreter/formulas.h"

namespace whyrel::infer {

using interpreter::Reference;
using interpreter::Scope;
using interpreter::Truth;
using interpreter::Value;

// Equal for equal values. `rename` gives the number that stands for a reference.
std::uint64_t digest(const Value& value, const std::function<std::uint64_t(Reference)>& rename);

// One fixed meaning for each uninterpreted function, which pays no heed to axioms.
Value interpret(const typed::Program& program, FunctionId function, const std::vector<Value>& arguments);

class Judge {
 public:
  explicit Judge(const typed::Program& program);
  Judge(const Judge&) = delete;
  Judge& operator=(const Judge&) = delete;
  ~Judge() = default;

  // Unknown if it takes too long.
  Value value(const Expr& expr, const Scope& scope) { return refuelled().value(expr, scope); }
  Truth holds(const Expr& formula, const Scope& scope) { return truth_of(value(formula, scope)); }
  interpreter::Evaluator& refuelled();
  // How many evaluations took too long.
  std::size_t stalls() const { return stalls_; }

 private:
  interpreter::Options options_;
  interpreter::Evaluator evaluator_;
  std::size_t stalls_ = 0;
};

}  // namespace whyrel::infer
