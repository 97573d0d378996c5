// The entry points of the two back ends, whose own types stay in their source files.
#pragma once

#include <memory>
#include <string>

#include "smt/solvers/solver.h"

namespace whyrel::smt {

std::unique_ptr<SolverFactory> z3_solvers();
std::string z3_version();

std::unique_ptr<SolverFactory> cvc5_solvers();
std::string cvc5_version();

}  // namespace whyrel::smt
