// Resolved, typed expressions. A formula is an expression of type bool.
//
// A unary expression is evaluated in one state and names no side. A relational one is built from constants, operators,
// OnSide, Agree, AgreeOn, binders with sides, and relational predicates. `Both P` is the conjunction of two OnSide.
// A chain of comparisons is a conjunction, and `x notin G` a negation.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "vcgen/ir/basics.h"

namespace whyrel::typed {

using UnitId = Id<struct UnitTag>;
using MethodId = Id<struct MethodTag>;
using BimethodId = Id<struct BimethodTag>;
using PredicateId = Id<struct SourcePredicateTag>;

// A name that is not global. The pointer is its identity: the two sides of a bimethod never share one.
struct SymbolInfo {
  enum class Kind { Parameter, Result, Local, Bound };
  Kind kind;
  std::string name;
  Type type;
  // False only for a method's parameter or result, or a quantified variable, of a class type written without `?`.
  bool nullable = true;
  Range range;
  // Set if the type was written as an extern type that is an alias, whose default Program::defaults cannot give.
  // A result then starts at this constant and a local at an arbitrary value, even if `type` is int, bool or rgn.
  std::optional<FunctionId> extern_default;
  bool ghost = false;
};
using Symbol = std::shared_ptr<const SymbolInfo>;

// Whether a local starts with an arbitrary value, and not its type's default.
inline bool starts_arbitrary(const Symbol& local) {
  return local->extern_default || local->type.kind == Type::Kind::Named || local->type.kind == Type::Kind::Array;
}

struct Node;
using Expr = std::shared_ptr<const Node>;

struct UnitValue {};
struct Null {};
struct Boolean {
  bool value;
};
struct Integer {
  std::string digits;  // Decimal, not negative.
};
struct SymbolRead {
  Symbol symbol;
};
struct GlobalRead {
  GlobalId global;
};
struct Alloc {};
struct FieldRead {
  Expr object;
  FieldId field;
};
// a[i], where `a` is an object of an array class.
struct IndexRead {
  Expr object;
  Expr index;
};
// G`f, or G`any if there is no field. G is a region.
struct Image {
  Expr region;
  std::optional<FieldId> field;
};
// K of G
struct OfClass {
  ClassId id;
  Expr region;
};
// Type(G, K1 | K2)
struct TypeTest {
  Expr region;
  std::vector<ClassId> classes;
};
struct Operation {
  Op op;
  std::vector<Expr> operands;
};
// In code, only the arm that is taken is evaluated.
struct Conditional {
  Expr condition;
  Expr then;
  Expr otherwise;
};
// An extern function, constant or predicate. The operands of a bipredicate are OnSide.
struct Apply {
  FunctionId function;
  std::vector<Expr> arguments;
};
// Only in formulas. A relational predicate's arguments are OnSide, the left ones first.
struct PredicateUse {
  PredicateId predicate;
  std::vector<Expr> arguments;
};
// Only in code.
struct MethodCall {
  std::optional<MethodId> method;  // Absent only where `aligned` has no unary counterpart that fits the call.
  // Set on both sides of a call within |_ _| to which a bimethod applies, unless `&&` or `||` may skip the call.
  std::optional<BimethodId> aligned;
  std::vector<Expr> arguments;
};
// old(e) and init(e). Only in the specs and annotations of methods.
struct Old {
  Expr value;
};

struct Binding {
  Symbol symbol;
  std::optional<Side> side;  // Set exactly in relational formulas.
  // A unary expression of that side. For a Let: the value. For a Quantifier: the region after `in`, or null.
  Expr value;
};
// A binding's region may mention the bindings before it.
struct Quantifier {
  Quantity quantity;
  std::vector<Binding> bindings;
  Expr body;
  std::vector<std::vector<Expr>> triggers;  // Unary or relational, as the body is.
};
struct Let {
  std::vector<Binding> bindings;
  Expr body;
};

// <| P <], [> P |>, [< e <] and [> e >]
struct OnSide {
  Side side;
  Expr value;
};
// e =:= e' and Agree x. The operands are unary.
struct Agree {
  BySide<Expr> values;
};
// Agree G`f, or Agree G`any if there is no field. The operands are unary.
struct AgreeOn {
  BySide<Expr> regions;
  std::optional<FieldId> field;
};

using Form = std::variant<UnitValue, Null, Boolean, Integer, SymbolRead, GlobalRead, Alloc, FieldRead, IndexRead, Image,
                          OfClass, TypeTest, Operation, Conditional, Apply, PredicateUse, MethodCall, Old, Quantifier,
                          Let, OnSide, Agree, AgreeOn>;

struct Node {
  Form form;
  Type type;
  Range range;
};

inline Expr make(Form form, Type type, Range range = {}) {
  return std::make_shared<const Node>(Node{std::move(form), std::move(type), range});
}

}  // namespace whyrel::typed
