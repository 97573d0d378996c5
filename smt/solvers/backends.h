// The entry points of the two back ends, whose own types stay in their source files.
#pragma once

#include <memory>
#include <string>

#include "smt/solvers/solver.h"

namespace whyrel::smt {

// A model shares the parts of a value and a Value does not, so all past this many constructors are left unknown.
inline constexpr std::size_t kMostConstructors = 1000;

std::unique_ptr<SolverFactory> z3_solvers();
std::string z3_version();

std::unique_ptr<SolverFactory> cvc5_solvers();
std::string cvc5_version();

}  // namespace whyrel::smt
