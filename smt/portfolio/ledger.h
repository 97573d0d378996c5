// The outcomes of one call of the portfolio, kept in step with the cache and the progress callback.
#pragma once

#include <cstddef>
#include <map>
#include <vector>

#include "smt/cache/cache.h"
#include "smt/portfolio/agenda.h"
#include "smt/portfolio/portfolio.h"
#include "smt/workers/report.h"

namespace whyrel::smt {

class Ledger {
 public:
  // Settles the selected tasks that the cache knows. Throws std::logic_error on a malformed problem.
  Ledger(Problems problems, const Options& options);

  const Task& task(TaskId id) const { return problems_[id.problem]->tasks[id.task]; }
  Outcome& operator[](TaskId id) { return results_.outcomes[id.problem][id.task]; }
  // The selected tasks that the cache did not know, in order.
  const std::vector<TaskId>& open_tasks() const { return open_; }

  void record(TaskId id, const Configuration& configuration, std::size_t alternative, const Report& report);
  // Gives the task the status that its attempts warrant. It gets no more of them.
  void settle(TaskId id, bool out_of_time);
  void settle_refuted(TaskId id);
  void settle_abandoned(TaskId id);
  void save() const;

  Results& results() { return results_; }

 private:
  void consult_cache(const std::vector<TaskId>& selected);
  void announce(TaskId id);

  Problems problems_;
  const Options& options_;
  Results results_;
  std::vector<TaskId> open_;
  std::map<TaskId, std::vector<Digest>> keys_;  // By alternative.
  std::size_t selected_ = 0;
  std::size_t settled_ = 0;
};

// The solver that sweeps.
inline Backend sweeper(const Options& options) { return options.solver.value_or(Backend::Z3); }

}  // namespace whyrel::smt
