// Predicates, lemmas and theories.
#pragma once

#include <string>

#include "test/soundness/generator/phrases.h"
#include "test/soundness/outline.h"

namespace whyrel::test::soundness {

// Those that the scope admits. The rules of the inductive ones differ from module to module.
Part predicates(Dice& dice, const Scope& scope);
// Many are false.
Part lemmas(Dice& dice, const Scope& scope);

struct Theory {
  static constexpr const char* kName = "Sums";
  static constexpr const char* kFile = "sums.mlw";

  std::string text;  // Some of its variants, postconditions and goals are false.
  // A module of the theory's name, for the interpreter alone. It states each claim of the theory as a lemma that is
  // named as the claim's owner.
  std::string claims;
};
Theory theory(Dice& dice);
// What a module needs to use the theory.
Part externs(const Scope& scope);

}  // namespace whyrel::test::soundness
