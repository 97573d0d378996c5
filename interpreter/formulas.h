// Total, three-valued evaluation of expressions and formulas.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <vector>

#include "interpreter/functions.h"

namespace whyrel::interpreter {

using Variables = std::map<typed::Symbol, Value>;

// Where an expression is evaluated.
struct Scope {
  const State* state;
  Variables* variables;  // Binders add theirs while they are in force.
  Side side = Side::Left;
  const State* entry = nullptr;
  const Variables* entry_variables = nullptr;
  bool in_old = false;

  const Heap& heap() const { return state->heaps[side]; }
  Scope on(std::optional<Side> other_side) const {
    Scope scope = *this;
    scope.side = other_side.value_or(side);
    return scope;
  }
  Scope old() const {
    Scope scope = *this;
    if (entry == nullptr) return scope;
    scope.state = entry;
    scope.in_old = true;
    return scope;
  }
};

// Gives a variable a value for as long as it lives.
class Binding {
 public:
  Binding(const Scope& scope, typed::Symbol symbol, Value value)
      : variables_(*scope.variables), symbol_(std::move(symbol)) {
    variables_[symbol_] = std::move(value);
  }
  Binding(const Binding&) = delete;
  Binding& operator=(const Binding&) = delete;
  ~Binding() { variables_.erase(symbol_); }

 private:
  Variables& variables_;
  typed::Symbol symbol_;
};

struct FalseConjunct {
  std::vector<Range> path;
  std::vector<Observation> values;
};

class Evaluator {
 public:
  Evaluator(const typed::Program& program, const Options& options) : program_(program), functions_(program, options) {}

  Value value(const typed::Expr& expr, const Scope& scope);
  Truth holds(const typed::Expr& formula, const Scope& scope) { return truth_of(value(formula, scope)); }
  // The value of an expression that binds nothing, from those of its direct subexpressions.
  Value combine(const typed::Expr& expr, const std::vector<Value>& parts, const Scope& scope);
  // The false conjuncts of a false formula. `relational` says whether the scope's side is worth naming.
  std::vector<FalseConjunct> explain(const typed::Expr& formula, const Scope& scope, bool relational);
  // Values of `variable`, which has none yet, for which the formula may have the value `expected`.
  Domain candidates(const typed::Symbol& variable, Side side, const typed::Expr& formula, bool expected,
                    const Scope& scope);

  Functions& functions() { return functions_; }

 private:
  class Derivation;
  class Explanation;
  using Bindings = std::span<const typed::Binding>;
  // An inductive predicate with arguments.
  struct Atom {
    typed::PredicateId predicate;
    std::vector<Value> arguments;
  };
  // Arguments for which an inductive predicate holds.
  struct Answers {
    std::vector<std::vector<Value>> tuples;
    bool complete = true;  // No others fit the question.
  };
  struct Question {
    Atom atom;  // An unknown argument stands for any value.
    Answers answers;
    bool recurs = false;          // It came up again within itself.
    bool is_provisional = false;  // It used the answers to an earlier question that is still open.
  };

  Value with_values(Bindings bindings, const Scope& scope, const std::function<Value()>& body);
  Value image(const Value& region, std::optional<FieldId> field, const Heap& heap) const;
  Truth predicate(typed::PredicateId id, const std::vector<Value>& arguments, const Scope& scope);
  static Variables parameters(const typed::Predicate& predicate, const std::vector<Value>& arguments);

  Truth quantified(const typed::Quantifier& form, Bindings rest, const Scope& scope);
  Domain domain(const typed::Quantifier& form, const typed::Binding& binding, const Scope& scope);
  // The values of the subexpressions and their neighbours.
  std::vector<Value> hints_from(const typed::Expr& formula, const Scope& scope);
  Truth admits(const typed::Binding& binding, const Value& candidate, const Scope& scope);
  Truth inductive(const Atom& atom, const Scope& scope);
  Answers answers_to(const Atom& atom, const Scope& scope);
  // Adds the value, and those that differ from it by one or are its direct parts.
  static void add_neighbours(const Value& value, std::vector<Value>& hints);

  // The only value of `variable` for which the expression may equal `target`, or else unknown.
  Value solve_for(const typed::Symbol& variable, const typed::Expr& expr, const Value& target, const Scope& scope);
  // As `candidates`, from the equations and inductive predicates that the formula then implies.
  Domain solutions(const typed::Symbol& variable, const typed::Expr& formula, bool expected, const Scope& scope);
  Domain solutions(const typed::Symbol& variable, const typed::PredicateUse& use, const Scope& scope);

  const typed::Program& program_;
  Functions functions_;
  std::vector<Question> deriving_;
  std::vector<Question> answered_;  // Within the outermost of those, so in one state.
};

}  // namespace whyrel::interpreter
