#include "frontend/lowering/hiding/hidden.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>

#include "frontend/lowering/specs/contract.h"
#include "vcgen/ir/build.h"

namespace whyrel::frontend::lowering {
namespace {

using Role = typed::Predicate::Role;

bool travel_with_couplings(const Context& context, const typed::Unit& bimodule, Side side) {
  return std::ranges::all_of(bimodule.bimethods, [&](BimethodId id) {
    const typed::Bimethod& bimethod = context.program.bimethods[id];
    return !has_coupling(context, bimethod) || is_exported(context, bimethod, side);
  });
}

}  // namespace

bool is_coupling(const Context& context, Hidden fact) {
  return context.program.units[fact.unit].kind == typed::Unit::Kind::Bimodule;
}

std::vector<HiddenPart> parts_of(const Context& context, Hidden fact) {
  const typed::Unit& unit = context.program.units[fact.unit];
  std::vector<HiddenPart> parts;
  const auto add = [&](Role role) {
    for (const typed::PredicateId id : context.modules.predicates(fact.unit, role)) parts.push_back({id, fact.side});
  };
  if (!is_coupling(context, fact)) {
    if (unit.interface) add(Role::PrivateInvariant);
    return parts;
  }
  if (context.modules.predicates(fact.unit, Role::Coupling).empty()) return parts;
  for (const Side side : kSides) {
    if (travel_with_couplings(context, unit, side))
      std::ranges::copy(parts_of(context, {unit.sides[side], side}), std::back_inserter(parts));
  }
  add(Role::Coupling);
  return parts;
}

ir::Expr formula_of(Context& context, Hidden fact) {
  std::vector<ir::Expr> uses;
  for (const HiddenPart& part : parts_of(context, fact)) uses.push_back(use_of(context, part.predicate, part.side));
  return ir::conjunction(std::move(uses));
}

std::string describe(const Context& context, HiddenPart part) {
  const typed::Predicate& predicate = context.program.predicates[part.predicate];
  return fmt::format("the hidden {} `{}`", predicate.relational ? "coupling" : "invariant",
                     context.modules.owner(predicate));
}

}  // namespace whyrel::frontend::lowering
