// Guesses what holds at a site, from the states that were seen there.
#pragma once

#include <vector>

#include "infer/guess/facts.h"

namespace whyrel::infer {

// At most `most` formulas that no row breaks, the cheapest first.
std::vector<Guess> guess(const typed::Program& program, const Site& site, const std::vector<Row>& rows, Breadth breadth,
                         std::size_t most);

// A penalty for the variables that a loop changes and that no simple equality ties to the other side.
int count_unrelated(const typed::Program& program, const Site& loop, const std::vector<Row>& rows);

}  // namespace whyrel::infer
