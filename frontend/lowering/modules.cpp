#include "frontend/lowering/modules.h"

#include "frontend/typed/walk.h"

namespace whyrel::frontend::lowering {

using Kind = typed::Unit::Kind;

Modules::Modules(const typed::Program& program) : program_(program) {
  for (const UnitId id : program.units.ids()) {
    close_imports(component(id));
    for (const typed::Import& import : program.units[id].imports) imported_.insert(import.unit);
  }
  for (const MethodId id : program.methods.ids()) {
    if (const auto declared = program.methods[id].implements) implementations_[*declared].push_back(id);
  }
}

const std::set<UnitId>& Modules::close_imports(UnitId id) {
  const auto [entry, is_new] = imports_.try_emplace(id);
  if (!is_new) return entry->second;
  std::vector<UnitId> members = modules_of(id);
  members.push_back(id);
  for (const UnitId member : members) {
    for (const typed::Import& import : program_.units[member].imports) {
      entry->second.insert(component(import.unit));
      entry->second.merge(std::set(close_imports(component(import.unit))));
    }
  }
  return entry->second;
}

bool Modules::owns_or_imports(UnitId unit, UnitId interface) const {
  return component(unit) == interface || imports_.at(component(unit)).contains(interface);
}

std::set<UnitId> Modules::imported_bimodules(UnitId bimodule) const {
  std::set<UnitId> found = imports_.at(component(bimodule));
  std::erase_if(found, [&](UnitId id) { return program_.units[id].kind != Kind::Bimodule; });
  return found;
}

std::set<UnitId> Modules::foreign_boundaries(UnitId unit, Side side) const {
  std::set<UnitId> found = imports_.at(component(unit));
  if (program_.units[unit].kind == Kind::Bimodule) {
    std::set<UnitId> bimodules = imported_bimodules(unit);
    bimodules.insert(unit);
    for (const UnitId bimodule : bimodules) {
      const UnitId module = component(program_.units[bimodule].sides[side]);
      found.insert(module);
      found.merge(std::set(imports_.at(module)));
    }
    found.erase(component(program_.units[unit].sides[side]));
  }
  std::erase_if(found, [&](UnitId id) { return program_.units[id].boundary.empty(); });
  return found;
}

std::vector<UnitId> Modules::modules_of(UnitId interface) const {
  std::vector<UnitId> found = program_.units.ids();
  std::erase_if(found, [&](UnitId id) { return program_.units[id].interface != interface; });
  return found;
}

std::set<UnitId> Modules::modules_seen(UnitId unit, UnitId interface) const {
  std::set<UnitId> seen;
  for (std::vector pending{unit}; !pending.empty();) {
    const UnitId next = pending.back();
    pending.pop_back();
    if (!seen.insert(next).second) continue;
    pending.push_back(component(next));
    for (const typed::Import& import : program_.units[next].imports) pending.push_back(import.unit);
  }
  std::erase_if(seen, [&](UnitId id) { return program_.units[id].interface != interface; });
  return seen;
}

std::vector<typed::PredicateId> Modules::predicates(UnitId unit, typed::Predicate::Role role) const {
  std::vector<typed::PredicateId> found;
  if (component(unit) != unit) found = predicates(component(unit), role);
  for (const typed::PredicateId id : program_.units[unit].predicates) {
    if (program_.predicates[id].role == role) found.push_back(id);
  }
  return found;
}

bool Modules::is_abstract(MethodId id) const {
  return program_.units[program_.methods[id].unit].kind == Kind::Interface;
}

std::vector<MethodId> Modules::definitions(MethodId id) const {
  const auto found = implementations_.find(id);
  return found == implementations_.end() ? std::vector{id} : found->second;
}

const std::set<MethodId>& Modules::reachable_from(MethodId id) {
  const auto [entry, is_new] = reachable_.try_emplace(id);
  std::set<MethodId>& reached = entry->second;
  std::vector<MethodId> pending;
  if (is_new) pending.push_back(id);
  while (!pending.empty()) {
    const typed::Method& method = program_.methods[pending.back()];
    pending.pop_back();
    if (!method.body) continue;
    for_each_call(*method.body, [&](const typed::MethodCall& call) {
      for (const MethodId callee : definitions(call.method.value())) {
        if (reached.insert(callee).second) pending.push_back(callee);
      }
    });
  }
  return reached;
}

}  // namespace whyrel::frontend::lowering
