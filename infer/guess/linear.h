// Linear equalities between columns, from the null space of their values.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "infer/guess/table.h"

namespace whyrel::infer {

// The sum of the constant and of each column times its coefficient is zero.
struct Relation {
  std::vector<std::pair<const Column*, std::int64_t>> terms;  // The last is the one that the others determine.
  std::int64_t constant = 0;

  bool holds_in(const Rows& rows) const;
  bool has_both_sides() const;
  Expr formula() const;
};

// One relation, if its numbers are small, for each column that those before it determine in `rows`. Such columns are
// taken out of the list, as are those that are not defined there.
std::vector<Relation> linear_relations(std::vector<const Column*>& columns, const Rows& rows);

Column product_of(const Column& one, const Column& another);

}  // namespace whyrel::infer
