// The worker's side of the portfolio: puts an agenda's trials to a solver.
#pragma once

#include "smt/portfolio/agenda.h"
#include "smt/solvers/solver.h"
#include "smt/workers/worker.h"

namespace whyrel::smt {

// Sends one report for each trial. It stops early after a report that is_failure.
void work_through(Agenda agenda, SolverFactory& solvers, const Setup& setup, const Worker::Send& send);

}  // namespace whyrel::smt
