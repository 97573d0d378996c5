// What is shown of a run, and of a false goal.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "interpreter/interpreter.h"

namespace whyrel::explain {

struct Scene {
  std::string title;  // Such as "after the call at line 4".
  interpreter::Snapshot snapshot;
};

// A snapshot may leave out globals and fields that do not matter. In the input they have their defaults.
struct Story {
  std::shared_ptr<const typed::Program> program;
  bool relational = false;
  interpreter::Snapshot input;
  std::vector<interpreter::Observation> functions;  // What uninterpreted functions were taken to give.
  std::vector<interpreter::Chosen> choices;
  std::vector<interpreter::Branch> branches;
  std::vector<Scene> scenes;
  std::vector<interpreter::Observation> values;  // In the false conjunct.
  std::vector<Related> notes;                    // On the input.
};

struct Counterexample {
  enum class Kind {
    Run,            // The interpreter ran the code from the input, and the claim was false.
    WeakInvariant,  // It found the claim false only after it jumped to a state that a loop's invariants allow,
    WeakSpec,       // or that a callee's spec allows.
    State,          // It found a lemma false in the input.
    Unchecked,      // A model of the exact query, which the interpreter could not confirm.
  };
  Kind kind;
  std::string explanation;
  Story story;
};

}  // namespace whyrel::explain
