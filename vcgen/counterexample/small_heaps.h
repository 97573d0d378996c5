// Restricts a query to a few references, where solvers can find models that quantifiers would hide from them.
#pragma once

#include <optional>
#include <set>
#include <vector>

#include "vcgen/conditions.h"

namespace whyrel::vcgen {

struct Bounds {
  unsigned objects = 1;        // References besides null, on the two sides together.
  bool small_numbers = false;  // Integers that nothing computes are close to zero.
  // Arrays are short, and other quantifiers than those over references give way to a few of their instances.
  bool ground = false;
};

// No array is longer in a ground query.
inline constexpr int kLongestShortArray = 4;

struct SmallQuery {
  smt::Query query;                     // If it is exact, a model of it is a model of the original.
  bool instantiated = false;            // Some quantifier gave way to instances.
  bool has_references = false;          // Otherwise the number of objects makes no difference.
  std::vector<smt::Term> objects;       // Every reference is null or one of these.
  std::set<smt::Function> mentioned;    // A model's values for other symbols mean nothing.
  std::vector<smt::Term> applications;  // The closed ones, constants included.
};

// Adds to `problem`, which starts as a copy of the conditions' own. Gives nothing if the query would grow too large.
std::optional<SmallQuery> restrict_to_small_heaps(smt::Problem& problem, const Trace& trace, const Layout& layout,
                                                  const smt::Query& query, Bounds bounds);

}  // namespace whyrel::vcgen
