// Tiny states: how to find some that meet a precondition, and what a client sees of one.
#pragma once

#include <functional>
#include <string>

#include "interpreter/interpreter.h"
#include "test/soundness/generator/dice.h"

namespace whyrel::test::soundness::modules {

// Random walks from the default state, with up to two objects, which stay within the precondition once they are there.
// `admits` runs an input, and tells whether it met the precondition. The right signature is null or like the left one.
void explore(Dice& dice, const Layout& layout, const BySide<const typed::Signature*>& signatures, std::size_t steps,
             const std::function<bool(const interpreter::Input&)>& admits);

std::string describe(const Layout& layout, const interpreter::Snapshot& snapshot, bool relational);

// The result, the globals, the objects of the input and the fresh objects that those lead to, with the word "hidden"
// for what lies in `boundaries`. Two finished runs from one input get the same text if, and only if, they differ in no
// more than the names of fresh objects.
std::string observe(const typed::Program& program, const std::vector<typed::Location>& boundaries,
                    const interpreter::Outcome& outcome);

}  // namespace whyrel::test::soundness::modules
