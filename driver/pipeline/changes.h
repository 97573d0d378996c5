// Where a text was edited, and which member that was in.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "frontend/typed/program.h"

namespace whyrel::driver {

// The lines from the first to the last in which two texts differ.
class LineChange {
 public:
  LineChange(std::string_view before, std::string_view after);

  // From 1. Past the end if the texts are equal.
  std::uint32_t first() const { return same_at_start_ + 1; }
  // Where a range of the earlier text is in the later one. Unknown if its lines have changed.
  Range follow(Range range) const;

 private:
  std::uint32_t same_at_start_ = 0;
  std::uint32_t last_before_ = 0;
  std::uint32_t last_after_ = 0;
};

// "Unit.member" for the last method, predicate or lemma that starts on that line or above it. Empty if none does.
std::string member_at(const typed::Program& program, FileId file, std::uint32_t line);

}  // namespace whyrel::driver
