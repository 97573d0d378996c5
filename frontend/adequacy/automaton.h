// The control flow of a method, or of one side of a biprogram. Commands and tests are words with no meaning.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "frontend/adequacy/lemmas.h"

namespace whyrel::frontend::adequacy {

using NodeId = std::uint32_t;
using LocalId = std::uint32_t;

// One part of a command or a test, in prefix order.
struct Letter {
  enum class Kind { Command, Call, Variable, Other };
  Kind kind;
  std::string label;             // Equal for the same construct, apart from its parts. Empty for a local.
  std::optional<LocalId> local;  // A local that is read.
  Range range;
};

struct Node {
  enum class Kind {
    Exit,
    Action,   // An assignment, an allocation, a call or a havoc.
    Test,     // Goes to `next` if its word is true, and else to `other`.
    Declare,  // Gives `local` its first value.
    Choice,   // Goes to either, as the other side of the biprogram decides.
    Loop,     // Where each iteration starts.
  };
  Kind kind = Kind::Exit;
  Range range;
  NodeId next = 0;
  NodeId other = 0;
  std::vector<Letter> word;
  std::optional<LocalId> local;  // The one that is assigned or declared.
  bool calls = false;
  bool allocates = false;
  bool may_fault = false;

  typed::Expr written;       // A test as the user wrote it.
  bool negated = false;      // The written test is the negation of the word.
  std::string arms;          // For a Choice, the names of the two. Its range is that of the second.
  bool has_variant = false;  // For a Loop: a goal shows that it ends.
  // Set for an action that changes nothing but a ghost variable, provided that these terminate.
  std::optional<Lemmas> ghost;
};

// Control flows from higher numbers to lower ones, except from a Loop into its own nodes, which lie just above it.
struct Automaton {
  struct Local {
    typed::Symbol symbol;
    NodeId last_use;  // No node below this leads to a read of it.
  };
  std::vector<Node> nodes;  // The first is the Exit.
  std::vector<Local> locals;
  NodeId start = 0;
};

// Whose code it is.
struct Setting {
  const typed::Program& program;
  typed::UnitId module;
  const Harmless& harmless;
};

Automaton automaton_of(const Setting& setting, const typed::Method& method);

// Where the arms of a branch share this side's outcome, the projection has a Choice of them, or else only the first.
enum class Arms { First, All };
Automaton projection(const Setting& setting, const typed::Bimethod& bimethod, Side side, Arms arms);

}  // namespace whyrel::frontend::adequacy
