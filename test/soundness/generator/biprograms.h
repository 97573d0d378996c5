// Biprograms, and relational claims about them.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "test/soundness/generator/commands.h"

namespace whyrel::test::soundness {

// `( left | right );`
Part split(Part left, Part right);

class Biprograms {
 public:
  // `unary` writes the commands of both sides. `aligned` is a bimethod, or null. `given` is the precondition.
  Biprograms(Dice& dice, Scope scope, Commands& unary, const Callee* aligned, std::vector<std::string> given)
      : dice_(dice), scope_(std::move(scope)), unary_(unary), aligned_(aligned), given_(std::move(given)) {}

  Part sequence(std::size_t length, unsigned depth);
  Part claims(const std::string& keyword, std::size_t count, const Scope& scope);
  // `count` guesses, and the agreements.
  Part postconditions(std::size_t count);

 private:
  // Claims that what agreed on entry still does, and that the variables do.
  Part agreements(const std::string& keyword, const Scope& scope);
  Part command(unsigned depth);
  Part in_step(const Action& action);
  Part apart(unsigned depth);
  Part connection();
  Part choice();
  Part branch(unsigned depth);
  Part four_way_branch();
  std::pair<Part, Part> equivalent_loops();
  Part one_sided_branch(bool loops);
  Part loop(unsigned depth);
  std::string guards();

  Dice& dice_;
  Scope scope_;
  Commands& unary_;
  const Callee* aligned_;
  std::vector<std::string> given_;
};

}  // namespace whyrel::test::soundness
