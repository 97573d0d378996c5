// Formulas about references, regions and arrays that may hold at a site.
#pragma once

#include "infer/guess/table.h"

namespace whyrel::infer {

// Null tests, aliases, membership, freshness, closure under fields, and agreement on regions.
std::vector<Atom> heap_atoms(const Vocabulary& vocabulary, const std::vector<Column>& columns);

// What the loop's stores, its tests and the specs say of one element, said of all those behind or ahead of its counter.
// `starts` has, for a counter, the terms that it starts at.
std::vector<Atom> array_atoms(const Vocabulary& vocabulary, const std::vector<std::pair<const Column*, Exprs>>& starts);

}  // namespace whyrel::infer
