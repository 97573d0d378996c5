#include "test/soundness/modules/worlds.h"

#include <algorithm>
#include <functional>

#include "frontend/typed/walk.h"

namespace whyrel::test::soundness::modules {
namespace {

using namespace typed;
using CallVisitor = std::function<void(const MethodCall&)>;

void for_each_call(const Command& command, const CallVisitor& visit) {
  for_each_evaluated(command, [&](const Expr& whole) {
    for_each_within(whole, [&](const Expr& part) {
      if (const auto* call = std::get_if<MethodCall>(&part->form)) visit(*call);
    });
  });
}

void for_each_aligned_call(const Bimethod& bimethod, Side side, const CallVisitor& visit) {
  if (!bimethod.body) return;
  for_each_bicommand(*bimethod.body, [&](const Bicommand& command) {
    const auto* sync = std::get_if<Sync>(&command.form);
    if (sync == nullptr) return;
    for_each_call(sync->commands[side], [&](const MethodCall& call) {
      if (call.aligned) visit(call);
    });
  });
}

}  // namespace

std::vector<MethodId> entry_methods(const Program& program) {
  std::set<MethodId> called;
  for (const MethodId id : program.methods.ids()) {
    if (!program.methods[id].body) continue;
    for_each_command(*program.methods[id].body, [&](const Command& command) {
      for_each_call(command, [&](const MethodCall& call) {
        if (call.method != id) called.insert(call.method.value());
      });
    });
  }
  std::vector<MethodId> entries = program.methods.ids();
  std::erase_if(entries, [&](MethodId id) {
    const Method& method = program.methods[id];
    const bool is_called = called.contains(id) || called.contains(method.implements.value_or(id));
    return !method.body || (is_called && method.name != "main");
  });
  return entries;
}

std::vector<BimethodId> entry_bimethods(const Program& program) {
  std::set<BimethodId> called;
  for (const BimethodId id : program.bimethods.ids()) {
    for_each_aligned_call(program.bimethods[id], Side::Left, [&](const MethodCall& call) {
      if (call.aligned != id) called.insert(*call.aligned);
    });
  }
  for (const Unit& unit : program.units) {
    for (const Import& import : unit.imports) {
      if (!import.related_by) continue;
      for (const BimethodId id : program.units[*import.related_by].bimethods) {
        const std::optional<MethodId> method = program.bimethods[id].methods.left;
        if (method && program.methods[*method].implements) called.insert(id);
      }
    }
  }
  std::vector<BimethodId> entries = program.bimethods.ids();
  std::erase_if(entries, [&](BimethodId id) { return called.contains(id); });
  return entries;
}

BySide<World> presumed_by(const Program& program, BimethodId bimethod) {
  BySide<World> presumed;
  std::set<BimethodId> seen;
  const std::function<void(BimethodId)> visit = [&](BimethodId id) {
    if (!seen.insert(id).second) return;
    for (const Side side : kSides) {
      for_each_aligned_call(program.bimethods[id], side, [&](const MethodCall& call) {
        const std::optional<MethodId> related = program.bimethods[*call.aligned].methods[side];
        if (related && call.method != related) presumed[side].push_back(program.methods[*related].unit);
        visit(*call.aligned);
      });
    }
  };
  visit(bimethod);
  return presumed;
}

World any_world(Dice& dice, const Program& program) {
  World world = program.units.ids();
  std::erase_if(world, [&](UnitId id) { return !program.units[id].interface; });
  dice.shuffle(world);
  std::set<UnitId> served;
  World picked;
  for (const UnitId id : world) {
    if (served.insert(*program.units[id].interface).second) picked.push_back(id);
  }
  return picked;
}

// The interpreter takes the first module that fits.
World overriding(World fixed, const World& rest) {
  fixed.insert(fixed.end(), rest.begin(), rest.end());
  return fixed;
}

std::vector<Location> boundaries_below(const Program& program, UnitId module) {
  const auto component = [&](UnitId id) { return program.units[id].interface.value_or(id); };
  std::vector<Location> found;
  std::set<UnitId> seen;
  const std::function<void(UnitId)> visit = [&](UnitId importer) {
    for (const UnitId id : program.units.ids()) {
      if (component(id) != importer) continue;
      for (const Import& import : program.units[id].imports) {
        const UnitId imported = component(import.unit);
        if (!seen.insert(imported).second) continue;
        found.insert(found.end(), program.units[imported].boundary.begin(), program.units[imported].boundary.end());
        visit(imported);
      }
    }
  };
  visit(component(module));
  return found;
}

}  // namespace whyrel::test::soundness::modules
