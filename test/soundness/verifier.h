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
  // Warnings and dropped assumptions rest on the advisory queries. No goal does.
  enum class Advice { Given, Skipped };
  explicit Verifier(Advice advice = Advice::Given);

  driver::Result verify(const std::string& text, const frontend::Options& language = {}) const;

  smt::Backend backend = smt::Backend::Z3;

 private:
  Scratch scratch_;
  std::unique_ptr<smt::SolverFactory> solvers_;
};

}  // namespace whyrel::test::soundness
