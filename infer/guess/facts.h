// Equalities, bounds and congruences that hold in some rows of a table.
#pragma once

#include <deque>
#include <vector>

#include "infer/guess/linear.h"

namespace whyrel::infer {

struct Guess {
  Expr formula;
  int cost = 0;  // The higher, the less likely to be needed, and the sooner it is dropped from a proof.
};

// The rows in which a condition holds.
struct Phase {
  Expr condition;  // Null for all rows.
  Rows rows;
  bool changes = false;  // Then what does not change can still be news.
};

// Leaves out what holds in all rows, unless the phase has them all.
std::vector<Guess> facts_in(const Phase& phase, const std::vector<Column>& columns, const Rows& all,
                            const std::vector<std::int64_t>& constants, bool with_products);

// That two columns have values that agree.
Expr equality_of(const Column& one, const Column& another);

}  // namespace whyrel::infer
