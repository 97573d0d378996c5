// Paths in a problem's tree of hypotheses.
#pragma once

#include <vector>

#include "smt/problem.h"

namespace whyrel::smt {

// The longest context that begins both.
Context common_context(const Problem& problem, Context a, Context b);

// The contexts after `from` up to and including `to`, in order. `from` must begin `to`.
std::vector<Context> path_between(const Problem& problem, Context from, Context to);

// What `to` adds to `from`, in order.
std::vector<Term> hypotheses_between(const Problem& problem, Context from, Context to);

}  // namespace whyrel::smt
