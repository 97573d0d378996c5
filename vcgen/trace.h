// What ties a problem's symbols back to a run of the procedure, for reading a model.
#pragma once

#include <map>
#include <optional>
#include <variant>
#include <vector>

#include "smt/terms/store.h"
#include "vcgen/ir/program.h"

namespace whyrel::vcgen {

// A variable whose value nothing computes. The function takes the object if it is a field, and then the member if it
// holds a region. The refperm is the region of null and the left references that are paired.
struct Unknown {
  ir::Variable variable;
  smt::Function function;
};

struct BranchEvent {
  smt::Term condition;
};
struct HavocEvent {
  ir::Havoc::Cause cause;
  std::vector<Unknown> unknowns;
};
struct AllocateEvent {
  Side side;
  smt::Term reference;
};

struct Event {
  std::variant<BranchEvent, HavocEvent, AllocateEvent> form;
  Range range;
  smt::Term path;  // It happened if this holds.
};

struct ArrayAccess {
  smt::Function length;
  smt::Function get;
};

struct Trace {
  std::vector<Unknown> entry;  // Only the variables that the procedure mentions.
  std::vector<Event> events;   // In program order.

  smt::Sort reference;
  smt::Term null;
  smt::Function class_of;
  std::optional<smt::Function> partner;     // Of a paired left reference. Without it, each is its own partner.
  std::map<ClassId, smt::Term> classes;     // Only those that the procedure mentions.
  std::map<smt::Sort, ArrayAccess> arrays;  // By the sort of the array.
  std::map<smt::Sort, SortId> sorts;
  std::map<smt::Function, FunctionId> functions;
};

}  // namespace whyrel::vcgen
