// Groups a flat run of operands and operators into a term.
#pragma once

#include <vector>

#include "frontend/theory/syntax/tree.h"

namespace whyrel::frontend::theory::syntax {

// Loosest first.
enum class Level { Else, Sequence, Tuple, Implication, Or, And, Comparison, Sum, Product, Tightest, Operand };

struct Piece {
  enum class Role { Operand, Prefix, Infix };
  Role role = Role::Operand;
  // For a prefix, the loosest operator that its body takes in.
  Level level = Level::Operand;
  // For an operator, the node that still lacks the operands around it.
  Term term;
};

// `pieces` must be operands, each after any prefixes, with one infix between each two.
Term group(std::vector<Piece> pieces);

// The application of an operator, such as `(+)`, that still lacks its operands.
Term operator_use(Name name);

// Records the depth of a node whose operands are in place, and rejects one that is too deep.
Term completed(Term term);

[[noreturn]] void reject_depth(Range range);

}  // namespace whyrel::frontend::theory::syntax
