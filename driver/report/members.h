// How far the goals of each member have come.
#pragma once

#include <cstddef>
#include <map>
#include <string>

#include "driver/pipeline/result.h"

namespace whyrel::driver {

struct MemberTally {
  std::size_t goals = 0;
  std::size_t proved = 0;
  std::size_t failed = 0;
  bool awaits_inference = false;

  bool is_decided() const { return proved + failed == goals; }
};

// By owner.
std::map<std::string, MemberTally> tally_members(const Result& result);

// Starts with "verified", "not verified", "verifying" or "inferring".
std::string status_text(const MemberTally& tally);

}  // namespace whyrel::driver
