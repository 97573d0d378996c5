// How the units of a program depend on each other.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "frontend/typed/program.h"

namespace whyrel::frontend::lowering {

using typed::BimethodId;
using typed::MethodId;
using typed::UnitId;

class Modules {
 public:
  explicit Modules(const typed::Program& program);

  // An interface and all its modules count as one component, named by the interface.
  UnitId component(UnitId unit) const { return program_.units[unit].interface.value_or(unit); }
  // Whether the unit's component is `interface` or imports it, directly or not.
  bool owns_or_imports(UnitId unit, UnitId interface) const;
  // The interfaces whose boundaries code in the unit must respect on `side`.
  std::set<UnitId> foreign_boundaries(UnitId unit, Side side) const;
  // The bimodules that a bimodule imports, directly or not.
  std::set<UnitId> imported_bimodules(UnitId bimodule) const;
  bool is_imported(UnitId interface) const { return imported_.contains(interface); }
  std::vector<UnitId> modules_of(UnitId interface) const;
  // Those that the unit is or imports, directly or through units whose members it sees.
  std::set<UnitId> modules_seen(UnitId unit, UnitId interface) const;

  // The unit's predicates of one role, after its interface's.
  std::vector<typed::PredicateId> predicates(UnitId unit, typed::Predicate::Role role) const;
  const std::vector<typed::Location>& boundary(UnitId unit) const { return program_.units[component(unit)].boundary; }

  bool is_abstract(MethodId id) const;
  // The definitions that a call of the method may run.
  std::vector<MethodId> definitions(MethodId id) const;
  // The definitions that running the method may call, directly or not.
  const std::set<MethodId>& reachable_from(MethodId id);

  template <typename Member>
  std::string owner(const Member& member) const {
    return program_.units[member.unit].name + "." + member.name;
  }

 private:
  const std::set<UnitId>& close_imports(UnitId id);

  const typed::Program& program_;
  std::map<UnitId, std::set<UnitId>> imports_;  // Between components, closed under transitivity.
  std::set<UnitId> imported_;
  std::map<MethodId, std::vector<MethodId>> implementations_;
  std::map<MethodId, std::set<MethodId>> reachable_;
};

}  // namespace whyrel::frontend::lowering
