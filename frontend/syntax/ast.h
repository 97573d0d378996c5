// A program as written: no name is resolved, and unary and relational forms are not yet told apart.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "vcgen/ir/basics.h"

namespace whyrel::syntax {

struct Name {
  std::string text;
  Range range;
};

// `left | right`, or with no bar one thing, which is kept in `left` and stands for both sides.
template <typename T>
struct Halves {
  T left;
  T right;
  bool barred = false;
  const T& operator[](Side side) const { return barred && side == Side::Right ? right : left; }
};

// K, K? or int, followed by `array` so many times.
struct TypeName {
  Name base;
  bool nullable = false;
  std::size_t arrays = 0;
  Range range;
};

struct Variable {
  Name name;
  TypeName type;
  bool ghost = false;
};

struct Node;
using Expr = std::shared_ptr<const Node>;

enum class Literal { Unit, Null, True, False };
struct Integer {
  std::string digits;  // With no leading zero.
};
// f(a, b | c). Bars separate the groups, so there is at least one.
struct Call {
  Name callee;
  std::vector<std::vector<Expr>> groups;
};
struct Select {
  Expr object;
  Name field;
};
struct Index {
  Expr object;
  Expr index;
};
struct Image {
  Expr region;
  Name field;
};
struct OfClass {
  Name name;
  Expr region;
};
struct Operation {
  Op op;
  std::vector<Expr> operands;
};
// a < b <= c, with at least two operators.
struct Chain {
  std::vector<Op> ops;
  std::vector<Expr> operands;
};
// if c then a else b end
struct Conditional {
  Expr condition;
  Expr then;
  Expr otherwise;
};
struct Binder {
  Variable variable;
  Expr region;  // May be null.
};
struct Quantifier {
  Quantity quantity;
  Halves<std::vector<Binder>> binders;
  std::vector<std::vector<Expr>> triggers;
  Expr body;
};
struct Definition {
  Name name;
  std::optional<TypeName> type;
  Expr value;
};
struct Let {
  Halves<std::optional<Definition>> definitions;
  Expr body;
};
struct OnSide {
  Side side;
  bool formula;  // The brackets are those of a formula.
  Expr value;
};
// [e]
struct Constant {
  Expr value;
};
struct Both {
  Expr formula;
};
// e =:= e' has two halves, and `Agree e` one.
struct Agree {
  Halves<Expr> values;
};

struct Node {
  using Form = std::variant<Literal, Integer, Name, Call, Select, Index, Image, OfClass, Operation, Chain, Conditional,
                            Quantifier, Let, OnSide, Constant, Both, Agree>;
  Form form;
  Range range;
};

struct Clause {
  Expr formula;
  Range range;
};

struct Effect {
  bool reads;
  bool writes;
  Expr location;
};
struct EffectClause {
  Halves<std::vector<Effect>> effects;
  Range range;
};

// The clauses of a method or of a loop.
struct Spec {
  std::vector<Clause> preconditions;
  std::vector<Clause> postconditions;
  std::vector<Clause> invariants;
  std::vector<Clause> variants;
  std::vector<EffectClause> effects;
  Opening opening;
};

struct Command;
using Block = std::vector<Command>;  // `skip` is left out.

// new K and new K[n]
struct Allocation {
  Name name;
  Expr length;  // May be null.
};
// It has at most one of the two initial values.
struct Local {
  Variable variable;
  Expr value;
  std::optional<Allocation> allocation;
  Range range;
};
struct Declare {
  Halves<std::vector<Local>> locals;
};
struct Assign {
  Expr target;
  Expr value;
  std::optional<Op> update;  // For += and -=.
};
struct New {
  Name target;
  Allocation allocation;
};
struct Invoke {
  Expr call;
};
struct Havoc {
  Name target;
};
struct HavocRight {
  Name target;
  Expr formula;
};
struct Assert {
  bool assumed;
  Expr formula;
};
struct Connect {
  BySide<Name> references;
};
struct If {
  Halves<Expr> guards;  // IfL and IfR have a bar, and a null guard on the other side.
  Block then;
  Block otherwise;
};
struct If4 {
  Halves<Expr> guards;
  std::vector<Block> arms;
};
struct While {
  Halves<Expr> guards;     // WhileL and WhileR have a bar, and a null guard on the other side.
  BySide<Expr> alignment;  // Null where omitted.
  Spec spec;
  Block body;
};
// (C) and (C | C')
struct Group {
  Halves<Block> blocks;
};
struct Sync {
  Block block;
};

struct Command {
  using Form =
      std::variant<Declare, Assign, New, Invoke, Havoc, HavocRight, Assert, Connect, If, If4, While, Group, Sync>;
  Form form;
  Range range;
};

struct Import {
  Name unit;
  std::optional<Name> related_by;
  Range range;
};
struct Class {
  Name name;
  std::vector<Variable> fields;
};
struct Boundary {
  std::vector<Expr> locations;
  Range range;
};
struct Method {
  Name name;
  Halves<std::vector<Variable>> parameters;
  std::optional<Halves<TypeName>> result;
  Spec spec;
  std::optional<Block> body;
};
struct Rule {
  Name name;
  Expr formula;
  Range range;
};
struct Predicate {
  enum class Role { Plain, Public, Private, Coupling };
  Name name;
  Role role = Role::Plain;
  Halves<std::vector<Variable>> parameters;
  Expr body;  // Null for an inductive predicate.
  std::vector<Rule> rules;
};
struct Lemma {
  Name name;
  bool axiom;
  Expr formula;
  Range range;
};
struct ExternType {
  Name name;
  std::optional<Name> initial;
};
// A constant, function, predicate or bipredicate.
struct ExternFunction {
  Name name;
  Halves<std::vector<TypeName>> parameters;
  std::optional<TypeName> result;  // None for a predicate.
};

// Each list is in source order.
struct Unit {
  enum class Kind { Interface, Module, Bimodule };
  Kind kind;
  Name name;
  std::optional<Name> interface;
  BySide<Name> sides;
  std::vector<Import> imports;
  std::vector<Name> theories;
  std::vector<Class> classes;
  std::vector<Variable> globals;
  std::vector<Boundary> boundaries;
  std::vector<Method> methods;
  std::vector<Predicate> predicates;
  std::vector<Lemma> lemmas;
  std::vector<ExternType> extern_types;
  std::vector<ExternFunction> extern_functions;
  std::vector<Name> extern_facts;
  Range range{};
  std::vector<Range> declarations;  // The whole of each.
};

}  // namespace whyrel::syntax
