// Takes procedures through the VC generator and the portfolio.
#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "smt/cache/cache.h"
#include "smt/portfolio/portfolio.h"
#include "vcgen/conditions.h"

namespace whyrel::vcgen {

// A procedure is too large to generate goals for.
struct LimitError : std::runtime_error {
  LimitError(Range range, const std::string& message) : std::runtime_error(message), range(range) {}
  Range range;
};

// One procedure's goals, and what is known of them.
struct Proof {
  const ir::Procedure* procedure = nullptr;
  Options options;  // Those under which `conditions` were generated.
  Conditions conditions;
  std::vector<bool> wanted;            // By task: whether to solve it. All, at first.
  std::vector<smt::Outcome> outcomes;  // By task.

  bool proves(const Goal& goal) const;
  // Whether all goals but the advisory ones are proved.
  bool complete() const;
};

inline bool is_advisory(const Goal& goal) { return goal.obligation.role != ir::Role::Proof; }

// How a caller follows the work. Each member does nothing unless it is replaced.
struct Watcher {
  std::function<void(std::string_view)> log = [](std::string_view) {};
  // Counts the queries of the current round.
  std::function<void(std::size_t settled, std::size_t all, std::string_view owner)> progress =
      [](std::size_t, std::size_t, std::string_view) {};
  // Asked between steps. While the solvers run, SIGINT stops them.
  std::function<bool()> interrupted = [] { return false; };
};

// Ways to spare the solvers a task. Each may be empty. See smt::Options.
struct Shortcuts {
  decltype(smt::Options::probe) probe;
  decltype(smt::Options::refute) refute;
  decltype(smt::Options::abandon) abandon;
};

class Prover {
 public:
  Prover(const ir::Program& program, const smt::Options& solving,
         const std::optional<std::filesystem::path>& cache_directory, const Watcher& watcher);

  // One proof for each procedure, in order. Those that admit a definition are solved; the others are only generated,
  // without the definitions that were not admitted.
  std::vector<Proof> admit_and_generate();

  Proof generate(const ir::Procedure& procedure, const Options& options);
  // After an interrupt it leaves all tasks Skipped. The shortcuts can read the status of each task that is settled.
  void solve(std::span<Proof* const> proofs, const Shortcuts& shortcuts = {});

  smt::SolverFactory& solvers() { return *solvers_; }
  const smt::Options& solving() const { return solving_; }
  const Watcher& watcher() const { return watcher_; }

  bool interrupted() const { return interrupted_ || watcher_.interrupted(); }
  std::size_t peak_worker_kb() const { return peak_worker_kb_; }

 private:
  const ir::Program& program_;
  const smt::Options& solving_;
  const Watcher& watcher_;
  std::optional<smt::Cache> cache_;
  std::unique_ptr<smt::SolverFactory> solvers_ = smt::native_solvers();
  bool interrupted_ = false;
  std::size_t peak_worker_kb_ = 0;
};

}  // namespace whyrel::vcgen
