// Resolved, typed commands and biprograms.
#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "frontend/typed/expr.h"

namespace whyrel::typed {

// A requires, ensures or invariant clause. The range starts at the keyword.
struct Clause {
  Expr formula;
  Range range;
};

// What an effect or a boundary names. Parameters, locals and `result` need no effect, and are left out.
struct GlobalLocation {
  GlobalId global;
};
struct AllocLocation {};
struct FieldLocation {
  Expr region;
  std::optional<FieldId> field;  // None for `any`.
};
struct Location {
  std::variant<GlobalLocation, AllocLocation, FieldLocation> form;
  Range range;
};

// All effect clauses of one method or loop together. `rw` puts a location in both lists.
struct Effects {
  std::vector<Location> reads;
  std::vector<Location> writes;
  Range range;  // Of the first clause; unknown if there is none.
};

// A variable that can be assigned: a SymbolRead or a GlobalRead.
using Target = Expr;

struct Command;
using Block = std::vector<Command>;  // `skip` is the empty block.

struct Assign {
  Target target;
  Expr value;  // `x := m(..)` has a MethodCall here.
};
struct FieldAssign {
  Expr object;
  FieldId field;
  Expr value;
};
struct IndexAssign {
  Expr object;
  Expr index;
  Expr value;
};
struct New {
  Target target;
  ClassId id;
  Expr length;  // Null unless it is `new K[n]`.
};
// A call whose result is not used.
struct Call {
  Expr call;
};
struct Havoc {
  Target target;
};
// The scope is the rest of the block, which stays flat so that long methods need no deep recursion.
struct Declare {
  Symbol symbol;
};
struct If {
  Expr guard;
  Block then;
  Block otherwise;
};
struct While {
  Expr guard;
  std::vector<Clause> invariants;
  Effects effects;
  std::optional<Clause> variant;
  Block body;
  Opening opening;
};
struct Assert {
  Expr formula;
};
struct Assume {
  Expr formula;
};

struct Command {
  std::variant<Assign, FieldAssign, IndexAssign, New, Call, Havoc, Declare, If, While, Assert, Assume> form;
  Range range;
};

struct Bicommand;
using Biblock = std::vector<Bicommand>;

// (C | C'). A declaration within it ends with it.
struct Split {
  BySide<Block> blocks;
};
// |_ A _| for one assignment, allocation, call or havoc, resolved on each side. Anything else there is a Split.
struct Sync {
  BySide<Command> commands;
};
struct Bideclare {
  BySide<Symbol> symbols;  // Either may be null.
};
// If, IfL and IfR. The last two have a null guard on the side that is not tested.
struct Biif {
  BySide<Expr> guards;
  Biblock then;
  Biblock otherwise;
};
struct Biif4 {
  BySide<Expr> guards;
  Biblock then_then;
  Biblock then_else;
  Biblock else_then;
  Biblock else_else;
};
// While, WhileL and WhileR. The last two have a null guard on the side that stands still, which projects to skip.
struct Biwhile {
  BySide<Expr> guards;
  // Relational. Null where omitted or literally false. Unless both are null, the guards call no method.
  BySide<Expr> alignment;
  std::vector<Clause> invariants;
  BySide<Effects> effects;
  std::optional<Clause> variant;  // Relational.
  Biblock body;
  Opening opening;
};
struct Biassert {
  Expr formula;
};
struct Biassume {
  Expr formula;
};
// Two variables of one class.
struct Connect {
  BySide<Expr> references;
};
struct HavocRight {
  Target target;
  Expr formula;
};

struct Bicommand {
  std::variant<Split, Sync, Bideclare, Biif, Biif4, Biwhile, Biassert, Biassume, Connect, HavocRight> form;
  Range range;
};

}  // namespace whyrel::typed
