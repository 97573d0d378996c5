// A series of programs, each verified and judged.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "test/soundness/modules/judge.h"
#include "test/soundness/modules/listing.h"
#include "test/soundness/modules/verdict.h"

namespace whyrel::test::soundness::modules {

struct Trial {
  enum class Verdict {
    Rejected,
    Unproved,  // Some goal is.
    Assumed,   // All goals are proved, but an assumption is listed.
    Verified,
    Linked,  // Verified, with an established link.
  };
  Verdict verdict = Verdict::Rejected;
  std::string text;      // A test case, with its flags.
  Judgement judgement;   // Of a program that is verified or linked.
  std::string evidence;  // For a disagreement: the shrunk program, under a comment that says what goes wrong.
};

// The verifier itself calibrates the programs, so they keep to the edge of whatever its rules allow. While it objects,
// the next program lacks the claims and commands that it objects to. Otherwise the next has new upper layers.
class Campaign {
 public:
  explicit Campaign(std::uint64_t seed) : dice_(rc::Random(seed)) {}

  Trial next();

 private:
  void redraw(std::size_t most_kept);
  void repair(const Listing& listing, const driver::Result& result);
  bool repair_links(const Listing& listing, const driver::Result& result);
  std::string shrink(Disagreement disagreement, const Claims& claims);

  Dice dice_;
  QuickVerifier verifier_;
  Draft draft_;
  std::size_t repairs_ = 0;  // Since the last layer was drawn.
};

}  // namespace whyrel::test::soundness::modules
