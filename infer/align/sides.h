// The two methods of a bimethod, made ready to be woven together.
#pragma once

#include <optional>
#include <set>

#include "infer/terms/specs.h"

namespace whyrel::infer {

// Each side's code over the bimethod's parameters. Its locals are its own, and no two have one name. They are named as
// the other side's where that lets two calls be spelt alike.
struct Sides {
  BySide<typed::Block> code;            // Its loops have no clauses but a variant.
  Exprs stated;                         // The invariants that they had.
  bool takes_turns = false;             // The left side runs to its end before the right one starts.
  bool is_sampled = true;               // Otherwise nothing will show whether peeling or unrolling helps.
  std::set<typed::BimethodId> shunned;  // Their specs are false, so no call is aligned by them.
};
Sides sides_of(const typed::Program& program, typed::BimethodId id);

// The left side's code and then the right's, with no assertion. With `depth`, each loop is unrolled so often, and
// longer runs are assumed away.
typed::Biblock in_sequence(const Sides& sides, std::optional<int> depth = std::nullopt);
typed::Block without_assertions(typed::Block code);

// The calls of a command that is neither a branch nor a loop, in order.
std::vector<typed::MethodCall> calls_in(const typed::Command& command);
// The bimethod that a call of these two methods in `|_ _|` would use, within the bimodule.
std::optional<typed::BimethodId> bimethod_for(const typed::Program& program, typed::UnitId unit,
                                              BySide<typed::MethodId> methods);
// The two commands as one with aligned calls, if they are spelt alike and a bimethod applies to one of their calls.
std::optional<typed::Sync> aligned(const typed::Program& program, typed::UnitId unit, BySide<typed::Command> commands);
bool spelt_alike(const typed::Program& program, const BySide<typed::Command>& commands);

}  // namespace whyrel::infer
