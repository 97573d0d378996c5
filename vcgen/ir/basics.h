// Vocabulary that the typed program and the IR share: places in the source, sides, identifiers and types.
#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <string>
#include <vector>

namespace whyrel {

// Builds a visitor for std::visit from lambdas.
template <typename... Cases>
struct Overloaded : Cases... {
  using Cases::operator()...;
};
template <typename... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

// An index into the table that `Tag` names.
template <typename Tag>
struct Id {
  std::uint32_t index = 0;
  auto operator<=>(const Id&) const = default;
};

// A vector indexed by Id<Tag>.
template <typename Key, typename Value>
class Table {
 public:
  Key add(Value value) {
    values_.push_back(std::move(value));
    return {static_cast<std::uint32_t>(values_.size() - 1)};
  }
  Value& operator[](Key key) { return values_.at(key.index); }
  const Value& operator[](Key key) const { return values_.at(key.index); }
  std::uint32_t size() const { return static_cast<std::uint32_t>(values_.size()); }
  auto begin() const { return values_.begin(); }
  auto end() const { return values_.end(); }
  std::vector<Key> ids() const {
    std::vector<Key> all(size());
    for (std::uint32_t i = 0; i < size(); ++i) all[i].index = i;
    return all;
  }

 private:
  std::vector<Value> values_;
};

using FileId = Id<struct FileTag>;
using ClassId = Id<struct ClassTag>;
using FieldId = Id<struct FieldTag>;
using GlobalId = Id<struct GlobalTag>;
using SortId = Id<struct SortTag>;
using FunctionId = Id<struct FunctionTag>;

// Lines and columns count from 1, columns in code points. Line 0 means that there is no place.
struct Position {
  std::uint32_t line = 0;
  std::uint32_t column = 0;
  auto operator<=>(const Position&) const = default;
};

struct Range {
  FileId file;
  Position begin;
  Position end;  // Just past the last character.
  bool known() const { return begin.line != 0; }
  auto operator<=>(const Range&) const = default;
};

// Another place that bears on a message.
struct Related {
  Range range;
  std::string note;
};

// Where the text of a method or a loop has room for inferred parts.
struct Opening {
  Range last;                   // The token after which more clauses can stand.
  std::vector<Range> requests;  // A loop's clauses `invariant auto`, or a bimethod's body `auto`.
};

// A unary method runs on the left.
enum class Side { Left, Right };
inline constexpr std::array kSides{Side::Left, Side::Right};
inline Side other(Side side) { return side == Side::Left ? Side::Right : Side::Left; }
inline const char* name_of(Side side) { return side == Side::Left ? "left" : "right"; }

template <typename T>
struct BySide {
  T left;
  T right;
  T& operator[](Side side) { return side == Side::Left ? left : right; }
  const T& operator[](Side side) const { return side == Side::Left ? left : right; }
};

struct Type {
  enum class Kind {
    Unit,
    Bool,
    Int,
    Reference,  // Of no known class: the type of `null`, and of references within theories.
    Object,     // A reference to an object of class `index`, or null.
    Region,
    Array,
    Named,  // The sort `index` of the logic: an extern or theory type.
  };
  Kind kind = Kind::Unit;
  std::uint32_t index = 0;
  std::vector<Type> elements;  // An Array has one.

  static Type unit() { return {Kind::Unit}; }
  static Type boolean() { return {Kind::Bool}; }
  static Type integer() { return {Kind::Int}; }
  static Type reference() { return {Kind::Reference}; }
  static Type object(ClassId id) { return {Kind::Object, id.index}; }
  static Type region() { return {Kind::Region}; }
  static Type array(Type element) { return {Kind::Array, 0, {std::move(element)}}; }
  static Type named(SortId id) { return {Kind::Named, id.index}; }

  bool is_reference() const { return kind == Kind::Reference || kind == Kind::Object; }
  // Whether the heap's well-formedness constrains a value of this type.
  bool holds_references() const {
    return is_reference() || kind == Kind::Region || (kind == Kind::Array && element().holds_references());
  }
  ClassId class_id() const { return {index}; }
  SortId sort_id() const { return {index}; }
  const Type& element() const { return elements.at(0); }

  bool operator==(const Type& that) const {
    return kind == that.kind && index == that.index && elements == that.elements;
  }
  bool operator<(const Type& that) const {
    if (kind != that.kind || index != that.index) return kind != that.kind ? kind < that.kind : index < that.index;
    return kind == Kind::Array && element() < that.element();
  }
};

// Operators that mean the same in the source and in the IR.
enum class Op {
  Not,
  And,  // Any number of operands. In code it short-circuits, as Or does.
  Or,
  Implies,
  Iff,
  Equal,  // On regions and arrays: the same members, the same elements.
  NotEqual,
  Less,
  LessEqual,
  Greater,
  GreaterEqual,
  Add,
  Subtract,
  Multiply,
  Divide,  // Truncates toward zero.
  Modulo,  // Takes the sign of the dividend.
  Negate,
  RegionOf,  // {e, ..} with any number of operands.
  Union,
  Intersection,
  Difference,
  Member,    // (reference, region)
  Subset,    // (region, region)
  Disjoint,  // The intersection holds at most null.
  Length,    // (array)
  Get,       // (array, index)
  Set,       // (array, index, value)
  Make,      // (length, value)
};

enum class Quantity { Forall, Exists };

}  // namespace whyrel
