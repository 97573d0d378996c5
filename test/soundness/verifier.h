// The verifier, set up to give up on a false goal cheaply.
#pragma once

#include <memory>
#include <string>

#include "driver/pipeline/result.h"
#include "test/support/scratch.h"

namespace whyrel::test::soundness {

// It differs from `whyrel verify` only in how hard the solvers try: there is one job, no cache, one solver, and no
// race after the sweep.
class Verifier {
 public:
  enum class Task {
    All,
    // Most of the time goes to false goals. This skips their models and counterexamples, and the advisory queries. The
    // status of a goal then tells only whether it is proved.
    ProofsOnly,
  };
  explicit Verifier(Task task = Task::All);

  driver::Result verify(const std::string& text, const frontend::Options& language = {}) const;

  smt::Backend backend = smt::Backend::Z3;

 private:
  Task task_;
  Scratch scratch_;
  std::unique_ptr<smt::SolverFactory> solvers_;
};

}  // namespace whyrel::test::soundness
