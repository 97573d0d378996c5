// The monomorphic logic that procedures speak in: sorts, functions, predicates, and the facts known of them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "vcgen/ir/expr.h"

namespace whyrel::ir {

using FactId = Id<struct FactTag>;

// A recursive definition counts only once it is admitted: when all goals of the procedure that `admits` it are proved.
// All instances of a polymorphic definition, and all members of a mutually recursive one, share one admission.
using AdmissionId = Id<struct AdmissionTag>;

struct DataConstructor {
  std::string name;
  std::vector<Type> fields;
};

// Here and below a name is only for display, and independent of unrelated declarations. The identity is the Id.
struct Sort {
  std::string name;
  std::vector<DataConstructor> constructors;  // None for an abstract sort.
  // More is true of its values than the facts say: they are all the functions, say, or all the finite sets.
  bool approximate = false;
};

// Says which values there are of a sort that a function of two parameters looks into.
enum class Lookup {
  None,
  Application,       // `f(table, key)`. Each choice of a result for every key is some table.
  FiniteMembership,  // `f(key, set)`. Each finite choice of keys is some set.
};

// What applying a function value gives. A fact says the same to the solvers.
struct ClosureBody {
  std::vector<Binder> binders;  // What the value has captured, and then its argument.
  Expr value;
};

// A function of its arguments alone: it reads no state.
struct Function {
  std::string name;
  std::vector<Binder> parameters;
  Type result;
  Expr precondition;  // Null if there is none. A use in code must meet it.
  Expr body;          // Null if the function is uninterpreted.
  // Set exactly when the body is recursive. The equation then holds only under the precondition.
  std::optional<AdmissionId> admission;
  std::vector<Expr> measures;  // Integer variants over the parameters: hints for induction, never trusted.
  Range range;
  bool approximate = false;  // An axiom that is not among the facts may bear on it.
  Lookup lookup = Lookup::None;
  // Set if it makes a function value, which captures the arguments.
  std::optional<ClosureBody> closure;
};

struct Rule {
  std::string name;
  // Nested Forall, Let and Implies, ending in a use of the predicate. It occurs strictly positively in the premises.
  Expr formula;
};

// A predicate over the current state: defined by `body`, or if that is null, the least one closed under `rules`.
struct Predicate {
  std::string name;
  std::vector<Binder> parameters;
  Expr body;
  std::vector<Rule> rules;
  Range range;
};

// A lemma, axiom or contract: a closed formula that holds in every well-formed state.
struct Fact {
  std::string name;
  Expr formula;
  std::optional<AdmissionId> admission;  // If set, the fact is withheld until that admission.
  // True if it follows from the definitions and other facts, so that leaving it out loses no information.
  bool derived = false;
  Range range;
};

struct Logic {
  Table<SortId, Sort> sorts;
  Table<FunctionId, Function> functions;
  Table<PredicateId, Predicate> predicates;
  Table<FactId, Fact> facts;
};

}  // namespace whyrel::ir
