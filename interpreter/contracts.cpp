#include "interpreter/contracts.h"

#include <algorithm>

namespace whyrel::interpreter {
namespace {

using namespace typed;

void add_predicates(const Program& program, UnitId unit, Predicate::Role role, std::vector<const Predicate*>& found) {
  for (const PredicateId id : program.units[unit].predicates) {
    if (program.predicates[id].role == role) found.push_back(&program.predicates[id]);
  }
}

bool is_interface(const Program& program, UnitId unit) { return program.units[unit].kind == Unit::Kind::Interface; }

std::optional<UnitId> interface_of(const Program& program, UnitId unit) {
  return is_interface(program, unit) ? unit : program.units[unit].interface;
}

bool is_exported(const Program& program, const Method& method) {
  return method.implements || is_interface(program, method.unit);
}

}  // namespace

std::vector<const Method*> declarations(const Program& program, MethodId method) {
  const Method& own = program.methods[method];
  if (own.implements) return {&program.methods[*own.implements], &own};
  return {&own};
}

std::vector<const Predicate*> invariants(const Program& program, MethodId method) {
  std::vector<const Predicate*> found;
  if (!is_exported(program, program.methods[method])) return found;
  for (const Method* declaration : declarations(program, method)) {
    add_predicates(program, declaration->unit, Predicate::Role::PublicInvariant, found);
    add_predicates(program, declaration->unit, Predicate::Role::PrivateInvariant, found);
  }
  return found;
}

std::vector<const Predicate*> couplings(const Program& program, const Bimethod& bimethod) {
  std::vector<const Predicate*> found;
  const auto exported = [&](Side side) {
    if (!bimethod.methods[side]) return false;
    const Method& method = program.methods[*bimethod.methods[side]];
    return method.implements && method.unit == program.units[bimethod.unit].sides[side];
  };
  if (std::ranges::any_of(kSides, exported)) add_predicates(program, bimethod.unit, Predicate::Role::Coupling, found);
  return found;
}

MethodId definition(const Program& program, MethodId method, const std::vector<UnitId>& modules) {
  if (!is_interface(program, program.methods[method].unit)) return method;
  std::vector<UnitId> candidates = modules;
  for (const Unit& unit : program.units) {
    for (const Import& import : unit.imports) {
      if (import.related_by) candidates.push_back(program.units[*import.related_by].sides.left);
    }
  }
  for (const UnitId unit : program.units.ids()) candidates.push_back(unit);
  for (const UnitId unit : candidates) {
    for (const MethodId id : program.units[unit].methods) {
      if (program.methods[id].implements == method) return id;
    }
  }
  return method;
}

std::vector<const Location*> imported_boundaries(const Program& program, UnitId module) {
  std::vector<const Location*> found;
  const std::optional<UnitId> own = interface_of(program, module);
  for (const UnitId importer : {module, own.value_or(module)}) {
    for (const Import& import : program.units[importer].imports) {
      const std::optional<UnitId> interface = interface_of(program, import.unit);
      if (!interface || interface == own) continue;
      for (const Location& location : program.units[*interface].boundary) {
        if (std::ranges::find(found, &location) == found.end()) found.push_back(&location);
      }
    }
  }
  return found;
}

std::vector<UnitId> visible_units(const Program& program, UnitId unit) {
  std::vector<UnitId> found{unit};
  const auto add = [&](UnitId next) {
    if (std::ranges::find(found, next) == found.end()) found.push_back(next);
  };
  for (std::size_t done = 0; done != found.size();) {
    const Unit& current = program.units[found[done++]];
    if (current.interface) add(*current.interface);
    for (const Import& import : current.imports) add(import.unit);
    if (current.kind != Unit::Kind::Bimodule) continue;
    for (const Side side : kSides) add(current.sides[side]);
  }
  return found;
}

}  // namespace whyrel::interpreter
