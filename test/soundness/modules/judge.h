// Holds a verdict about several units against whole runs of the reference interpreter.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "frontend/typed/program.h"
#include "test/soundness/generator/dice.h"

namespace whyrel::test::soundness::modules {

// What the verifier says of a program that has all its goals proved and no assumption.
struct Claims {
  bool all_exists = false;
  std::vector<std::string> linked;  // The modules whose links are established.
};

struct Disagreement {
  std::string kind;  // A few words, which stay the same while the program shrinks.
  std::string text;
};

struct Judgement {
  std::size_t runs = 0;         // From inputs that meet a precondition.
  std::size_t comparisons = 0;  // Inputs on which a linked client ran with both sides' modules.
  std::optional<Disagreement> disagreement;
};

// Two things must hold:
// - No run from an entry point breaks a claim, in any world that agrees with the bimodules that it relies on. A hidden
//   invariant or coupling is a claim at each call.
// - A linked client observes the same with the left modules as with the right ones, from one state.
// `effort` multiplies the number of inputs.
Judgement judge(Dice dice, const typed::Program& program, const Claims& claims, std::size_t effort = 1);

}  // namespace whyrel::test::soundness::modules
