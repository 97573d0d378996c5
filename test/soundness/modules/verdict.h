// The verifier, set up for many small programs that are much alike.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>

#include "driver/pipeline/result.h"
#include "smt/cache/cache.h"
#include "vcgen/proving/prover.h"

namespace whyrel::test::soundness::modules {

// Checks the text, whose errors go to `result`.
std::optional<typed::Program> check(const std::string& text, bool all_exists, driver::Result& result);

// It has the goals, assumptions and links of `whyrel verify`. But Z3 runs in this process and gives up early, every
// answer is remembered, and nothing looks for counterexamples or vacuous claims.
class QuickVerifier {
 public:
  void verify(const typed::Program& program, bool all_exists, driver::Result& result);

 private:
  void solve(vcgen::Proof& proof, bool advisory);

  std::map<smt::Digest, bool> proved_;
  std::unique_ptr<smt::SolverFactory> solvers_;
  std::size_t problems_ = 0;
};

// `whyrel verify` itself.
driver::Result verify_in_full(const std::string& text, bool all_exists);

}  // namespace whyrel::test::soundness::modules
