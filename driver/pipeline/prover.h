// Takes procedures through the VC generator and the portfolio.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "driver/pipeline/request.h"
#include "smt/cache/cache.h"
#include "vcgen/conditions.h"

namespace whyrel::driver {

// A procedure is too large to generate goals for.
struct LimitError : std::runtime_error {
  LimitError(Range range, const std::string& message) : std::runtime_error(message), range(range) {}
  Range range;
};

// One procedure's goals, and what is known of them.
struct Proof {
  const ir::Procedure* procedure = nullptr;
  vcgen::Options options;  // Those under which `conditions` were generated.
  vcgen::Conditions conditions;
  std::vector<bool> wanted;            // By task: whether to solve it. All, at first.
  std::vector<smt::Outcome> outcomes;  // By task.

  bool proves(const vcgen::Goal& goal) const;
  // Whether all goals but the advisory ones are proved.
  bool complete() const;
};

inline bool is_advisory(const vcgen::Goal& goal) { return goal.obligation.role != ir::Role::Proof; }

class Prover {
 public:
  Prover(const ir::Program& program, const Request& request, const Observer& observer);

  // One proof for each procedure, in order. Those that admit a definition are solved; the others are only generated,
  // without the definitions that were not admitted.
  std::vector<Proof> admit_and_generate();

  Proof generate(const ir::Procedure& procedure, const vcgen::Options& options);
  // After an interrupt it leaves all tasks Skipped.
  void solve(std::span<Proof* const> proofs, const decltype(smt::Options::refute)& refute = {});

  smt::SolverFactory& solvers() { return *solvers_; }

  bool interrupted() const { return interrupted_ || observer_.interrupted(); }
  std::size_t peak_worker_kb() const { return peak_worker_kb_; }

 private:
  const ir::Program& program_;
  const Request& request_;
  const Observer& observer_;
  std::optional<smt::Cache> cache_;
  std::unique_ptr<smt::SolverFactory> solvers_ = smt::native_solvers();
  bool interrupted_ = false;
  std::size_t peak_worker_kb_ = 0;
};

}  // namespace whyrel::driver
