// Takes procedures through the VC generator and the portfolio.
#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "smt/cache/cache.h"
#include "vcgen/proving/memory.h"
#include "vcgen/proving/proof.h"

namespace whyrel::vcgen {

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

// Is told of a task as soon as it has its outcome.
using Settled = std::function<void(const Proof& proof, std::size_t task)>;

class Prover {
 public:
  Prover(const ir::Program& program, const smt::Options& solving,
         const std::optional<std::filesystem::path>& cache_directory, const Watcher& watcher);

  // From now on, a procedure that an earlier run has proved as it stands is recalled and not generated.
  void use_memory();

  // One proof for each procedure, in order. Those that admit a definition are solved; the others are only listed.
  std::vector<Proof> admit();
  // These two take listed proofs further, without the definitions that were not admitted. No goal changes its address.
  void recall(std::span<Proof* const> proofs);
  void generate(std::span<Proof* const> proofs);

  Proof generate(const ir::Procedure& procedure, const Options& options);
  // After an interrupt it leaves all tasks Skipped. The shortcuts can read the status of each task that is settled.
  void solve(std::span<Proof* const> proofs, const Shortcuts& shortcuts = {}, const Settled& settled = {});

  smt::SolverFactory& solvers() { return *solvers_; }
  const smt::Options& solving() const { return solving_; }
  const Watcher& watcher() const { return watcher_; }

  bool interrupted() const { return interrupted_ || watcher_.interrupted(); }
  std::size_t peak_worker_kb() const { return peak_worker_kb_; }

 private:
  Proof listed(const ir::Procedure& procedure) const;

  const ir::Program& program_;
  const smt::Options& solving_;
  const Watcher& watcher_;
  std::optional<smt::Cache> cache_;
  std::optional<Memory> memory_;
  Options admitted_;
  std::unique_ptr<smt::SolverFactory> solvers_ = smt::native_solvers();
  bool interrupted_ = false;
  std::size_t peak_worker_kb_ = 0;
};

}  // namespace whyrel::vcgen
