// The reference interpreter. It runs the typed program, checks its obligations on the way, and shares no code with the
// lowering or the VC generator.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "frontend/typed/program.h"
#include "interpreter/state.h"
#include "vcgen/ir/program.h"

namespace whyrel::interpreter {

// Globals and fields that are left out start at their defaults.
struct Input {
  State state;
  BySide<std::vector<Value>> arguments;
};

// A point where the language allows several values.
struct Choice {
  enum class Kind {
    Havoc,
    Declaration,  // The first value of a local of an array or extern type.
    Allocation,   // The fresh reference.
    Witness,      // For HavocR. If it does not satisfy the formula, others are tried.
    Result,       // Of a method with no body.
  };
  Kind kind;
  Range range;
  Side side;
  Type type;
};

// A loop or a call in the outermost activation, which the verifier knows only by its invariants or its spec.
struct Jump {
  enum class Kind { Loop, Call };
  Kind kind;
  Range range;
  State& state;
  BySide<std::map<typed::Symbol, Value*>> variables;  // Those in scope.
  BySide<Value> results;                              // Of a call.
};

struct Scope;

// A point that a run passes.
struct Visit {
  enum class Kind {
    Entry,      // Of a method or bimethod, whose range it has.
    Exit,       // The same. Parameters have their first values.
    LoopStart,  // Before the first test of a loop's guard.
    LoopAgain,  // Before a later one.
    Assertion,  // Of a biprogram.
  };
  Kind kind;
  Range range;
  std::optional<Side> only;  // In unary code, and in a step of one side.
  const Scope& scope;
};

// Settles what the program leaves open. Each function may be empty.
struct Oracle {
  // No answer, or one that is not allowed, stands for the type's default or for any fresh reference.
  std::function<std::optional<Value>(const Choice&, const State&)> choose;
  // The value of an uninterpreted function. It must answer equal arguments alike. Without it, the value is unknown.
  std::function<Value(FunctionId, const std::vector<Value>&)> interpret;
  // May set the state and the variables to those at some later test of the loop's guard, or after the call, and say
  // so. The invariants or the postcondition are then assumed, and the run ends after one iteration of that loop.
  std::function<bool(Jump&)> jump;
  // Values worth trying for variables that range over infinitely many.
  std::vector<Value> hints;
};

struct Options {
  Oracle oracle;
  bool all_exists = false;
  bool check_encapsulation = true;
  std::uint64_t steps = 300'000;   // For commands and their expressions in all.
  std::uint64_t fuel = 1'000'000;  // Evaluation steps for formulas and theory functions in all; then they are unknown.
  // The modules that run calls of interface methods. For other interfaces it is the left module of the bimodule after
  // `related by`, or else the first module in the program.
  std::vector<typed::UnitId> modules;
  // Takes the place of `modules`, side by side, and makes this a run of the whole linked program. A hidden invariant or
  // coupling that is false at a call is then a violated precondition. Otherwise it excludes the run.
  std::optional<BySide<std::vector<typed::UnitId>>> world;
  std::function<void(const Visit&)> observe;
};

// The value of a part of a formula, or of a variable that it binds.
struct Observation {
  std::string text;
  std::optional<Side> side;
  Value value;
};

// One conjunct of an obligation that was false.
struct Violation {
  ir::GoalKind kind;
  Range range;          // Where the verifier puts the goal.
  std::string message;  // What went wrong, such as "the postcondition is false".
  std::string owner;    // "Unit.member".
  std::optional<Side> side;
  std::vector<Range> path;  // From the whole formula down to the conjunct, through predicates.
  std::vector<Observation> values;
  Snapshot snapshot;
  // How many of the outcome's branches, choices and landings came before.
  std::size_t branches = 0;
  std::size_t choices = 0;
  std::size_t landings = 0;
  // A precondition or an assumption before it that could not be decided. If there is one, this may be no real run.
  std::optional<Range> doubt;
  // An earlier call of a method with no body. It was taken to change nothing, and its postcondition held.
  std::optional<Range> stand_in;
  ir::Aspect aspect;  // It names no callee, as the range shows the call.
};

// A test of a guard.
struct Branch {
  Range range;               // Of the guard.
  std::optional<Side> side;  // Set in a biprogram.
  bool taken = false;
};

struct Chosen {
  Choice choice;
  Value value;
};

// Where a Jump arrived.
struct Landing {
  Jump::Kind kind;
  Range range;
  Snapshot snapshot;
};

struct Outcome {
  enum class Ending {
    Finished,
    Failed,      // The last violation leaves no way to go on. Others do not end the run.
    Excluded,    // The input is ill formed, or a precondition, an axiom or an assumption is false.
    Undecided,   // The run needs a value that is unknown.
    OutOfSteps,  // Or calls are nested too deeply.
  };
  Ending ending = Ending::Finished;
  Related reason;                     // Where and why a run ended early.
  std::vector<Violation> violations;  // The first at each place, in order.
  std::vector<Range> undecided;       // Obligations and assumptions that were neither true nor false.
  std::vector<Branch> branches;       // The first few hundred, in the outermost activation.
  std::vector<Chosen> choices;        // The first few hundred, without allocations.
  std::vector<Landing> landings;
  Snapshot initial;
  Snapshot last;
};

Outcome run(const typed::Program& program, typed::MethodId method, const Input& input, const Options& options = {});
Outcome run(const typed::Program& program, typed::BimethodId bimethod, const Input& input, const Options& options = {});
// Evaluates a lemma of `unit` in one state.
Outcome run(const typed::Program& program, typed::UnitId unit, const typed::Lemma& lemma, const State& state,
            const Options& options = {});

}  // namespace whyrel::interpreter
