// Holds the verifier's answers against the reference interpreter.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>

#include "driver/pipeline/result.h"
#include "test/soundness/generator/programs.h"

namespace whyrel::test::soundness {

// Of one program.
struct Judgement {
  std::size_t goals = 0;
  std::size_t proved = 0;
  std::size_t refuted = 0;
  std::size_t replays = 0;  // Of counterexamples that are called real runs.
  std::size_t runs = 0;     // From small inputs that meet a precondition.
  std::size_t matches = 0;  // Left runs for which a matching right run was found.
  bool exhaustive = true;   // No small input was left out.

  bool verified() const { return proved == goals; }
};

struct Findings {
  std::map<std::size_t, Judgement> programs;  // By the number in their units' names. The theory is 0.
  std::optional<std::string> disagreement;    // The first.
};

// `result` is what the verifier said of the batch. These must hold, even where other goals are not proved:
// - The first thing to go wrong in a run is at a goal that was not proved, unless a lemma that it may use was not.
// - A counterexample that is called a real run breaks its goal when it is run as it is shown.
// - Under --all-exists, each left run of a verified program is matched by a right run.
Findings judge(const Batch& batch, const driver::Result& result);

}  // namespace whyrel::test::soundness
