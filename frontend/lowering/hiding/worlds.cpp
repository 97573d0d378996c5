#include "frontend/lowering/hiding/worlds.h"

#include <fmt/core.h>

#include <algorithm>

namespace whyrel::frontend::lowering {
namespace {

// The bimethod and those that it calls, directly or not.
std::set<BimethodId> bimethods_from(const Reliance& reliance, BimethodId root) {
  std::set<BimethodId> reached{root};
  for (std::vector pending{root}; !pending.empty();) {
    const BimethodId id = pending.back();
    pending.pop_back();
    for (const Member& callee : reliance.callees(id)) {
      const auto* next = std::get_if<BimethodId>(&callee);
      if (next != nullptr && reached.insert(*next).second) pending.push_back(*next);
    }
  }
  return reached;
}

void check_world(Context& context, const Reliance& reliance, BimethodId id) {
  const Choices choices = choices_of(context, reliance, id);
  if (choices.empty()) return;
  std::set<UnitId> bimodules;
  for (const BimethodId each : bimethods_from(reliance, id)) bimodules.insert(context.program.bimethods[each].unit);
  const auto name = [&](UnitId unit) { return context.program.units[unit].name; };
  std::map<std::pair<UnitId, Side>, std::pair<UnitId, Range>> world;
  for (const auto& [choice, range] : choices) {
    const auto [module, side] = choice;
    const UnitId interface = context.modules.component(module);
    const std::string conflict =
        fmt::format("this call takes the {} side's `{}` to be `{}`, but a program has one module for an interface",
                    name_of(side), name(interface), name(module));
    const auto& [first, place] = world.try_emplace({interface, side}, module, range).first->second;
    if (first != module) {
      context.diagnostics.error("type", range, conflict,
                                {{place, fmt::format("this call takes it to be `{}`", name(first))}});
    }
    for (const UnitId bimodule : bimodules) {
      const typed::Unit& unit = context.program.units[bimodule];
      const std::set<UnitId> seen = context.modules.modules_seen(unit.sides[side], interface);
      if (seen.empty() || seen.contains(module)) continue;
      context.diagnostics.error(
          "type", range, conflict,
          {{unit.range, fmt::format("the {} side of `{}` uses `{}`", name_of(side), unit.name, name(*seen.begin()))}});
    }
  }
}

}  // namespace

Choices choices_of(const Context& context, const Reliance& reliance, BimethodId id) {
  Choices choices;
  for (const BimethodId caller : bimethods_from(reliance, id)) {
    for (const Step& step : reliance.usages().at(caller).steps) {
      for (const Side side : kSides) {
        if (!step.call || !step.call->through_interface[side]) continue;
        const MethodId method =
            context.program.bimethods[std::get<BimethodId>(step.call->callee)].methods[side].value();
        if (!context.modules.is_abstract(method))
          choices.emplace(std::pair(context.program.methods[method].unit, side), step.range);
      }
    }
  }
  return choices;
}

void check_one_world(Context& context, const Reliance& reliance) {
  for (const BimethodId id : context.program.bimethods.ids()) check_world(context, reliance, id);
}

}  // namespace whyrel::frontend::lowering
