// What a verdict speaks of: the entry points of a program, and the worlds in which they run.
#pragma once

#include <set>
#include <vector>

#include "frontend/typed/program.h"
#include "test/soundness/generator/dice.h"

namespace whyrel::test::soundness::modules {

// The module of each interface, on one side.
using World = std::vector<typed::UnitId>;

// Each `main`, and each method with a body that no other calls.
std::vector<typed::MethodId> entry_methods(const typed::Program& program);
// Those that no other bimethod calls. A link calls its bimodule's bimethods of interface methods.
std::vector<typed::BimethodId> entry_bimethods(const typed::Program& program);

// The modules that the bimethod takes for granted: those of the bimethods that it reaches by calls of interface
// methods.
BySide<World> presumed_by(const typed::Program& program, typed::BimethodId bimethod);

// One module for each interface that has any.
World any_world(Dice& dice, const typed::Program& program);
// `fixed`, and for the other interfaces what `rest` has.
World overriding(World fixed, const World& rest);

// The boundaries of the interfaces that the module imports, directly or through any module of another.
std::vector<typed::Location> boundaries_below(const typed::Program& program, typed::UnitId module);

}  // namespace whyrel::test::soundness::modules
