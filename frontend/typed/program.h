// A resolved, typed program.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "frontend/theory/library.h"
#include "frontend/typed/command.h"
#include "vcgen/ir/heap.h"
#include "vcgen/ir/logic.h"

namespace whyrel::typed {

struct Signature {
  std::vector<Symbol> parameters;
  Symbol result;  // Present for `unit` too.
};

// An interface's method and a module's definition of it are two methods. Each holds only the clauses written at it.
struct Method {
  std::string name;
  UnitId unit;
  Range range;  // Of the name.
  Signature signature;
  // The interface's method, whose signature equals this one's in all but names.
  std::optional<MethodId> implements;
  std::vector<Clause> preconditions;
  std::vector<Clause> postconditions;
  Effects effects;
  std::optional<Clause> variant;
  std::optional<Block> body;
  Opening opening;
};

struct Bimethod {
  std::string name;
  UnitId unit;
  Range range;  // Of the name.
  BySide<Signature> signatures;
  // What the name resolves to in each side's module. One with no body may have another signature.
  BySide<std::optional<MethodId>> methods;
  std::vector<Clause> preconditions;
  std::vector<Clause> postconditions;
  std::optional<BySide<Effects>> effects;
  std::optional<Clause> variant;  // Relational.
  std::optional<Biblock> body;    // None if it is `auto`.
  Opening opening;

  bool is_auto() const { return !opening.requests.empty(); }
};

struct Rule {
  std::string name;
  // Nested forall, let and `->`, ending in a use of the predicate. It occurs strictly positively in the premises.
  Expr formula;
  Range range;
};

struct Predicate {
  enum class Role { Plain, PublicInvariant, PrivateInvariant, Coupling };
  std::string name;
  UnitId unit;
  Range range;  // Of the name.
  Role role = Role::Plain;
  bool relational = false;
  std::vector<Binding> parameters;  // The left ones first. None has a value.
  Expr body;                        // Null for an inductive predicate, which is never relational.
  std::vector<Rule> rules;
};

struct Lemma {
  std::string name;
  Range range;  // From the keyword on.
  bool axiom = false;
  Expr formula;  // Relational in a bimodule.
};

struct Import {
  UnitId unit;
  std::optional<UnitId> related_by;  // A bimodule of two modules of the interface `unit`.
  Range range;
};

struct Unit {
  enum class Kind { Interface, Module, Bimodule };
  Kind kind;
  std::string name;
  Range range;                      // Of the name.
  std::optional<UnitId> interface;  // Of a module.
  BySide<UnitId> sides;             // Of a bimodule.
  std::vector<Import> imports;      // As written: not closed under transitivity.
  std::vector<Location> boundary;   // Of an interface.
  std::vector<PredicateId> predicates;
  std::vector<Lemma> lemmas;  // In source order.
  std::vector<MethodId> methods;
  std::vector<BimethodId> bimethods;
};

struct Program {
  Layout layout;
  Table<UnitId, Unit> units;
  Table<MethodId, Method> methods;
  Table<BimethodId, Bimethod> bimethods;
  Table<PredicateId, Predicate> predicates;
  // What a biprogram calls where its methods do not, and all that those call. Each must be shown to terminate.
  std::set<MethodId> lemma_methods;
  std::set<BimethodId> lemma_bimethods;

  // The theories' instances, and the uninterpreted sorts and functions of externs that no theory defines.
  ir::Logic logic;
  frontend::theory::Contribution theories;
  // Each extern type that is a Named sort, with the constant that is its default.
  std::map<SortId, FunctionId> defaults;
  // The constant that a new object's field starts at, or each of its slots, where the type was written as an extern
  // type that is an alias. See SymbolInfo::extern_default.
  std::map<FieldId, FunctionId> field_defaults;
  std::map<FieldId, FunctionId> element_defaults;
  // The names by which .rl files know the externs.
  std::map<SortId, std::string> sort_names;
  std::map<FunctionId, std::string> function_names;
};

}  // namespace whyrel::typed
