// Unary commands.
#pragma once

#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "test/soundness/generator/phrases.h"
#include "test/soundness/outline.h"

namespace whyrel::test::soundness {

// Effects, such as "g" or "{p}`val".
using Locations = std::set<std::string>;

struct Callee {
  std::string name;
  Locations writes;
  std::vector<std::string> needs;  // Its precondition, if code can test that.
};

// A command with no control flow. Its steps lack their `;`.
struct Action {
  std::vector<std::string> steps;
  std::vector<std::string> needs;
};

// The parts of a loop that unary code and biprograms share.
struct Iteration {
  std::string guard;
  std::string variant;             // At times a false one.
  std::vector<std::string> steps;  // To end the body with. They lack their `;`.
};

// Writes one method's commands, and notes what they write and what may hold after them.
class Commands {
 public:
  // `callee` may be null.
  Commands(Dice& dice, Scope scope, const Callee* callee) : dice_(dice), scope_(std::move(scope)), callee_(callee) {}

  Part sequence(std::size_t length, unsigned depth);
  Action action();
  Action assignment(std::string_view place, std::string_view value);
  Action allocation();
  Action long_run();
  Action havoc(const std::string& target);
  Action call(const Callee& callee);
  Part recursion(const std::string& name);
  Part guarded(const Action& action);
  // A condition that is safe to evaluate.
  std::string condition();
  // A condition that may also call the callee, or take an image.
  std::string guard(bool may_call = true);
  // Of a loop on `counter()`.
  Iteration iteration(bool may_call = true);
  // The claim, if the loop is to have one.
  Part variant(const std::string& formula);
  // For the next loop. Nothing else assigns it, so most loops end.
  std::string counter() const { return open_loops == 0 ? "i" : "j"; }

  // Formulas about the commands so far. Many are false.
  std::vector<std::string> guesses(std::size_t count, const Scope& scope);
  Part claims(const std::string& keyword, std::size_t count, const Scope& scope);
  // The writes so far, at times with one of them left out or narrowed.
  std::string write_effects(std::size_t percent_mutated);
  std::string read_effects();
  const Locations& writes() const { return writes_; }

  unsigned open_loops = 0;

 private:
  Phrase fill(std::string_view pattern) { return Phrases(dice_, scope_).fill(pattern); }
  std::string bound();
  Phrase invocation(const Callee& callee);
  std::string calling_test();
  Part command(unsigned depth);
  Part branch(unsigned depth);
  Part loop(unsigned depth);
  Action shorthand();
  void note_write(const std::string& place);
  std::string list(const Locations& locations, std::size_t percent_mutated);

  Dice& dice_;
  Scope scope_;
  const Callee* callee_;
  Locations writes_;
  std::vector<std::string> hints_;
};

// The parameters that the scope admits, such as "a: int, p: Node".
std::string parameters(const Scope& scope);
std::vector<std::string> parameter_names(const Scope& scope);

}  // namespace whyrel::test::soundness
