// What does not depend on the state: theory functions, defaults, and values to try for a quantified variable.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "interpreter/interpreter.h"

namespace whyrel::interpreter {

// Bounds the work and the stack that an evaluation takes.
class Budget {
 public:
  explicit Budget(std::uint64_t steps) : steps_(steps) {}
  bool exhausted() const { return steps_ == 0; }
  void spend(std::uint64_t steps) { steps_ -= std::min(steps_, steps); }

  // One step, which holds a level of nesting while it lives.
  class Step {
   public:
    explicit Step(Budget& budget) : budget_(budget), allowed_(!budget.exhausted() && budget.depth_ < kDeepest) {
      budget.spend(1);
      ++budget.depth_;
    }
    Step(const Step&) = delete;
    Step& operator=(const Step&) = delete;
    ~Step() { --budget_.depth_; }
    bool allowed() const { return allowed_; }

   private:
    Budget& budget_;
    bool allowed_;
  };

 private:
  static constexpr unsigned kDeepest = 1500;
  std::uint64_t steps_;
  unsigned depth_ = 0;
};

// The values to try for a variable.
struct Domain {
  std::vector<Value> values;
  bool complete = false;  // No other value can matter.
};

// Whether `test` holds of all values of the domain, or of some.
Truth quantify(Quantity quantity, const Domain& domain, const std::function<Truth(const Value&)>& test);

class Functions {
 public:
  Functions(const typed::Program& program, const Options& options)
      : program_(program), oracle_(options.oracle), fuel_(options.fuel), most_parts_(options.fuel / 20) {}

  Value apply(FunctionId id, const std::vector<Value>& arguments);
  Truth precondition(FunctionId id, const std::vector<Value>& arguments);
  // The ranges of the parts that make the function's body or precondition false: its false conjuncts, and theirs.
  std::vector<Range> false_parts(const ir::Function& function, const ir::Expr& formula,
                                 const std::vector<Value>& arguments);
  // `constant` is the default of an extern type that is an alias.
  Value default_value(const Type& type, std::optional<FunctionId> constant = std::nullopt);
  Value default_field(FieldId field);
  Value default_element(FieldId slots);
  // Well-formed values of the type: `hints` and the oracle's hints, where they fit, and some small ones.
  Domain samples(const Type& type, const Heap& heap, const std::vector<Value>& hints = {}) const;

  Budget& fuel() { return fuel_; }

 private:
  using Bindings = std::map<ir::Binder, Value>;

  static Bindings bind(const ir::Function& function, const std::vector<Value>& arguments);
  Value call(const ir::Function& function, const ir::Expr& expr, const std::vector<Value>& arguments);
  Value evaluate(const ir::Expr& expr, Bindings& bindings);
  std::vector<Value> evaluate_all(const std::vector<ir::Expr>& exprs, Bindings& bindings);
  Value apply(const Closure& closure, const Value& argument);
  Value unless_too_large(Value made);
  Domain domain(const ir::Binder& binder, const Bindings& bindings) const;
  void narrow(const ir::Expr& formula, Bindings& bindings, std::vector<Range>& parts);
  void narrow(const ir::Quantifier& form, std::size_t next, Bindings& bindings, std::vector<Range>& parts);
  Truth quantified(const ir::Quantifier& form, std::size_t next, Bindings& bindings);
  Domain small_values(const Type& type, const Heap& heap, unsigned depth) const;

  const typed::Program& program_;
  const Oracle& oracle_;
  Budget fuel_;
  std::uint64_t most_parts_;  // Of a datatype's value or a closure.
};

}  // namespace whyrel::interpreter
