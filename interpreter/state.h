// Concrete states: two heaps and a refperm.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "interpreter/value.h"
#include "vcgen/ir/heap.h"

namespace whyrel::interpreter {

struct Object {
  ClassId id;
  std::map<FieldId, Value> fields;
};

struct Heap {
  std::map<Reference, Object> objects;  // The allocated ones.
  std::map<GlobalId, Value> globals;

  // Null unless `reference` is an allocated object that has the field.
  const Value* field(const Value& reference, FieldId id) const;
  bool has_class(Reference reference, ClassId id) const;
  Region allocated() const;
};

// A unary method uses the left heap.
struct State {
  BySide<Heap> heaps;
  std::map<Reference, Reference> refperm;  // From left to right.

  std::optional<Reference> partner(Side side, Reference reference) const;
  // A reference that neither side has allocated.
  Reference unused() const;
};

struct Variable {
  std::string name;
  Value value;
};

// A state with the variables of one activation.
struct Snapshot {
  State state;
  BySide<std::vector<Variable>> variables;
};

// Whether `value` has the type and holds no dangling reference. An unknown value passes.
bool has_type(const Value& value, const Type& type, const Heap& heap);
// What is wrong with the state, if it is not well formed. Globals and fields may be left out.
std::optional<std::string> defect(const State& state, const Layout& layout);

// left =:= right
Truth agree(const State& state, const Value& left, const Value& right);

}  // namespace whyrel::interpreter
