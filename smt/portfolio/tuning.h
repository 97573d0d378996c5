// The portfolio's configurations and limits. They decide how soon a proof is found, and never what counts as one.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "smt/portfolio/traits.h"
#include "smt/problem.h"
#include "smt/solvers/solver.h"

namespace whyrel::smt {

struct Limits {
  std::uint64_t resources = 0;  // Repeatable, and meant to be reached first; 0 for none.
  double seconds = 0;           // On the worker's Meter, for when the solver does not count what it is doing.
};

// The sweep.
const Configuration& sweep_configuration(Backend backend, Effort effort);
std::uint64_t sweep_resources(Backend backend, Effort effort);
double sweep_seconds(const Problem& problem, Traits traits, double timeout);
std::size_t largest_group();
// Roughly the seconds that it takes to sweep that many tasks of the problem.
double sweep_cost(const Problem& problem, std::size_t tasks);
// The cost that the next worker takes on. It does not depend on the number of cores, so that results do not either.
double sweep_load(double remaining, double total);

// The race.
struct Entrant {
  enum class Suits { All, Quantified, Nonlinear };
  Configuration configuration;
  Suits suits = Suits::All;
  unsigned first_round = 0;
};
// In the order in which they start within a round.
const std::vector<Entrant>& entrants();
Limits slice(Backend backend, unsigned round, double timeout);

}  // namespace whyrel::smt
