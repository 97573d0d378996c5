// The values of the reference interpreter, and the operators on them.
#pragma once

#include <gmpxx.h>

#include <algorithm>
#include <cstdint>
#include <set>
#include <variant>
#include <vector>

#include "vcgen/ir/basics.h"

namespace whyrel::interpreter {

// Kleene's three-valued logic.
enum class Truth { False, Unknown, True };
inline Truth truth(bool value) { return value ? Truth::True : Truth::False; }
inline Truth both(Truth first, Truth second) { return std::min(first, second); }
inline Truth either(Truth first, Truth second) { return std::max(first, second); }
inline Truth negation(Truth value) { return value == Truth::Unknown ? value : truth(value == Truth::False); }

// The two sides draw their references from one supply.
using Reference = Id<struct ReferenceTag>;
inline constexpr Reference kNull{0};

struct Value;

// Some value that the language leaves open, or that the interpreter could not work out.
struct Unknown {};
struct UnitValue {};
using Integer = mpz_class;
using Region = std::set<Reference>;
using Array = std::vector<Value>;
// A value of a theory's datatype.
struct Data {
  SortId sort;
  std::uint32_t constructor = 0;
  std::vector<Value> fields;
};
// A value of an abstract sort. Different numbers are different values.
struct Opaque {
  SortId sort;
  std::uint32_t number = 0;
};

// A function value, as a theory's `fun` or a partial application makes it.
struct Closure {
  SortId sort;
  FunctionId maker;
  std::vector<Value> captured;
};

struct Value {
  std::variant<Unknown, UnitValue, bool, Integer, Reference, Region, Array, Data, Opaque, Closure> form;

  template <typename T>
  const T* as() const {
    return std::get_if<T>(&form);
  }
  bool known() const { return as<Unknown>() == nullptr; }
};

Value value_of(Truth value);
Truth truth_of(const Value& value);
Truth equal(const Value& first, const Value& second);
Truth equal(const std::vector<Value>& first, const std::vector<Value>& second);

// How many values it is made of, itself included.
std::size_t count_parts(const Value& value);

// The element, or null if the operands are unknown or the index is out of range.
const Value* element(const Value& array, const Value& index);

// Total: unknown where the operator is undefined, or the result would not fit in memory.
Value operate(Op op, const std::vector<Value>& operands);
// Whether `operands`, the first few of the operator, already decide its value.
bool short_circuits(Op op, const std::vector<Value>& operands);

// Adds the references in a reference, a region or an array. False if a part of it is unknown.
bool collect_references(const Value& value, Region& references);

}  // namespace whyrel::interpreter
