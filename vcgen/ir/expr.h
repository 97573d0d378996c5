// Expressions of the IR. They are total and have no side effects. A formula is an expression of type bool.
#pragma once

#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "vcgen/ir/basics.h"

namespace whyrel::ir {

using PredicateId = Id<struct PredicateTag>;
using LabelId = Id<struct LabelTag>;

// One component of the product state.
struct Variable {
  enum class Kind { Refperm, Alloc, Global, Field, Local };
  Kind kind = Kind::Local;
  Side side = Side::Left;
  std::uint32_t index = 0;  // A GlobalId, a FieldId, or a position in Procedure::locals.

  static Variable refperm() { return {Kind::Refperm}; }
  static Variable alloc(Side side) { return {Kind::Alloc, side}; }
  static Variable global(GlobalId id, Side side) { return {Kind::Global, side, id.index}; }
  static Variable field(FieldId id, Side side) { return {Kind::Field, side, id.index}; }
  auto operator<=>(const Variable&) const = default;
};

// A logical variable. The pointer is its identity.
struct BinderInfo {
  std::string name;
  Type type;
};
using Binder = std::shared_ptr<const BinderInfo>;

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
// A local, a global or alloc.
struct Read {
  Variable variable;
};
struct Bound {
  Binder binder;
};
struct FieldRead {
  Variable field;
  Expr object;
};
// G`f
struct Image {
  Variable field;
  Expr region;
};
// K of G
struct OfClass {
  ClassId id;
  Expr region;
};
// The reference is not null and its class is K.
struct HasClass {
  ClassId id;
  Expr reference;
};
// Every reference in the value is null, or is allocated on `side` and has the class that the value's type gives.
struct WellFormed {
  Side side;
  Expr value;
};
struct Operation {
  Op op;
  std::vector<Expr> operands;
};
struct Conditional {
  Expr condition;
  Expr then;
  Expr otherwise;
};
struct Apply {
  FunctionId function;
  std::vector<Expr> arguments;
};
// Uses of one constructor of a datatype.
struct DataOperation {
  enum class Kind { Construct, Test, Select };
  Kind kind;
  SortId sort;
  std::uint32_t constructor;
  std::uint32_t field;  // For Select, which gives an unknown value on another constructor.
  std::vector<Expr> operands;
};
struct PredicateUse {
  PredicateId predicate;
  std::vector<Expr> arguments;
};
// Ranges over all values of the binders' sorts: the body carries any guard on allocation or class.
struct Quantifier {
  Quantity quantity;
  std::vector<Binder> binders;
  Expr body;
  std::vector<std::vector<Expr>> triggers;  // Chosen automatically if empty.
};
struct Let {
  Binder binder;
  Expr value;
  Expr body;
};
// The value in the state that the label recorded.
struct At {
  LabelId label;
  Expr value;
};
// e =:= e'
struct Agree {
  BySide<Expr> values;
};
// Agree G`f
struct AgreeOn {
  FieldId field;
  BySide<Expr> regions;
};
// The refperm pairs this reference of `side` with some reference.
struct Paired {
  Side side;
  Expr reference;
};

using Form = std::variant<UnitValue, Null, Boolean, Integer, Read, Bound, FieldRead, Image, OfClass, HasClass,
                          WellFormed, Operation, Conditional, Apply, DataOperation, PredicateUse, Quantifier, Let, At,
                          Agree, AgreeOn, Paired>;

struct Node {
  Form form;
  Type type;
  Range range;  // Unknown unless the user wrote this expression.
};

inline Expr make(Form form, Type type, Range range = {}) {
  return std::make_shared<const Node>(Node{std::move(form), std::move(type), range});
}

inline Binder make_binder(std::string name, Type type) {
  return std::make_shared<const BinderInfo>(BinderInfo{std::move(name), std::move(type)});
}

}  // namespace whyrel::ir
