// A draft as source text.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "test/soundness/modules/draft.h"

namespace whyrel::test::soundness::modules {

struct Origin {
  std::size_t layer = 0;
  Tag tag;  // Empty if nothing there can be dropped.
  bool heading = false;
  std::vector<Tag> causes;  // Of a line of a bimethod: the commands that may be to blame if it fails.
};

struct Listing {
  std::string text;
  std::vector<Origin> lines;             // Counted from 1.
  std::map<std::string, Origin> owners;  // Of each "Unit" and "Unit.member".
  std::vector<Tag> tags;                 // Of all parts that were printed, in order.
};

// Leaves out what is dropped. It derives the effects from the bodies, and from those each bimethod's local equivalence.
Listing print(const Draft& draft);

}  // namespace whyrel::test::soundness::modules
