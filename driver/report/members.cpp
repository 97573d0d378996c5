#include "driver/report/members.h"

#include <fmt/core.h>

#include "driver/report/words.h"

namespace whyrel::driver {

std::map<std::string, MemberTally> tally_members(const Result& result) {
  std::map<std::string, MemberTally> tallies;
  for (const GoalResult& goal : result.goals) {
    MemberTally& tally = tallies[goal.owner];
    ++tally.goals;
    tally.proved += goal.proved() ? 1 : 0;
    tally.failed += goal.failed() ? 1 : 0;
    tally.awaits_inference |= goal.obligation.kind == ir::GoalKind::Inference && !goal.failed();
  }
  return tallies;
}

std::string status_text(const MemberTally& tally) {
  const std::string all = counted(tally.goals, "goal");
  if (tally.failed != 0) return fmt::format("not verified: {} of {} proved", tally.proved, all);
  if (tally.awaits_inference) return "inferring a proof";
  return tally.is_decided() ? fmt::format("verified: {} proved", all) : "verifying " + all;
}

}  // namespace whyrel::driver
