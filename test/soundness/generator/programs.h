// Whole programs.
#pragma once

#include <memory>
#include <string_view>

#include "frontend/frontend.h"
#include "test/soundness/generator/logic.h"
#include "test/support/scratch.h"

namespace whyrel::test::soundness {

struct Batch {
  // A module that declares some state, and then independent, well-typed programs over it. Program N is the module `MN`,
  // and perhaps the bimodule `BN`.
  Part programs;
  frontend::Options language;
  Theory theory;                          // Empty if they import none.
  std::shared_ptr<const Scratch> folder;  // Holds the theory's file.
};

// Every program may use the features that `focus` has a word of. programs.cpp lists them.
Batch generate_batch(Dice& dice, std::size_t count, std::string_view focus = "");

// One program: the modules `M1` and `N1`, whose methods are the same or nearly so, and a bimethod whose body is `auto`.
Batch generate_auto_program(Dice& dice);

}  // namespace whyrel::test::soundness
