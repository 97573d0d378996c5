// The monomorphic, first-order instances of what theories declare. Each is added to the logic when first asked for.
#pragma once

#include <deque>
#include <functional>
#include <map>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "frontend/theory/typing/model.h"

namespace whyrel::frontend::theory {

// All types given to it must be resolved.
class Instances {
 public:
  Instances(Model& model, ir::Logic& logic) : model_(model), logic_(logic) {}

  Types& types() { return model_.types; }
  const ir::Logic& logic() const { return logic_; }

  Type sort(Ty type);
  // The inverse of `sort`. A sort that no theory defines becomes an opaque type.
  Ty theory_type(const Type& type);
  FunctionId function(const Call& call);
  ir::FactId fact(const Fact& fact, const std::vector<Ty>& type_arguments);

  // With too few arguments the value is a function.
  ir::Expr call(const Call& call, std::vector<ir::Expr> arguments, Range range = {});
  ir::Expr apply(const ir::Expr& function, const ir::Expr& argument, Range range = {});
  // The symbol's preconditions at these arguments, each on its own.
  std::vector<ir::Expr> preconditions(const Call& call, const std::vector<ir::Expr>& arguments);

  // The function that stands for a Lambda or an Unknown, applied to the values of the term's free variables.
  ir::Expr lifted(const Term& term, const Substitution& types, const std::string& owner,
                  std::vector<ir::Expr> captured);
  // Makes the name unique.
  FunctionId add_function(ir::Function function);

  // Marks the abstract sorts, and the functions with no body, as approximate.
  void approximate_all();

  // Instances get their definitions from a queue, so that long chains of them need no deep recursion.
  void complete();
  // Counts one node of translation, and rejects a theory that needs too many.
  void spend();

  // Null for a function that is no instance of a symbol.
  const Call* origin(FunctionId function) const;
  const std::vector<Call>& origins(ir::PredicateId predicate) const { return predicate_origins_.at(predicate); }
  // The fact that says what a closure gives when applied.
  std::optional<ir::FactId> closure_fact(FunctionId function) const;

 private:
  std::string unique(const std::string& name);
  std::string suffix(const std::vector<Ty>& type_arguments);
  void defer(Range range, std::function<void()> work);
  ir::PredicateId predicate(const Call& call);
  std::vector<ir::Expr> family_arguments(const Call& call, std::vector<ir::Expr> own);
  ir::Expr direct_call(const Call& call, std::vector<ir::Expr> arguments, Range range);
  FunctionId partial(const Call& call, std::size_t given);
  std::vector<ir::Binder> binders(const Variables& variables, const Substitution& types);
  void define_function(FunctionId id, const Call& call);
  // `body` gives the result from the closure's parameters followed by the argument.
  void define_closure(FunctionId id, const std::function<ir::Expr(const std::vector<ir::Expr>&)>& body);

  Model& model_;
  ir::Logic& logic_;
  std::map<Ty, SortId> sorts_;
  std::map<SortId, Ty> sort_origins_;
  std::map<Call, FunctionId> functions_;
  std::map<FunctionId, Call> function_origins_;
  std::map<Call, ir::PredicateId> predicates_;
  std::map<ir::PredicateId, std::vector<Call>> predicate_origins_;
  std::map<std::pair<Call, std::size_t>, FunctionId> partials_;
  std::map<std::pair<const Term*, Substitution>, FunctionId> lifted_;
  std::map<Ty, FunctionId> appliers_;
  std::map<Ty, FunctionId> fillers_;
  std::map<FunctionId, ir::FactId> closure_facts_;
  std::map<std::pair<const Fact*, std::vector<Ty>>, ir::FactId> facts_;
  std::map<std::string, std::size_t> names_;
  std::deque<std::pair<Range, std::function<void()>>> pending_;
  std::size_t deferred_ = 0;
  std::size_t nodes_ = 0;
};

Substitution substitution_of(const Call& call);
std::vector<ir::Expr> values_of(const std::vector<ir::Binder>& binders);

}  // namespace whyrel::frontend::theory
