// Queries as SMT-LIB text.
#pragma once

#include <string>
#include <string_view>

#include "smt/problem.h"

namespace whyrel::smt {

// A stand-alone script that ends in (check-sat), to which `unsat` means that the claim follows. It declares only what
// the query uses, and its size is linear in the number of distinct subterms. `comment` may have several lines.
std::string to_smtlib(const Problem& problem, const Query& query, std::string_view comment = {});

}  // namespace whyrel::smt
