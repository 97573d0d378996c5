// Cache keys: structural hashes of tasks.
#pragma once

#include <string_view>
#include <vector>

#include "smt/cache/cache.h"
#include "smt/problem.h"

namespace whyrel::smt {

// A key covers all alternatives of a task, with their hypotheses and the names and definitions of their symbols.
// It does not depend on how the store numbers things, nor on anything else in the problem.
class Fingerprints {
 public:
  // Takes time linear in the problem's size.
  explicit Fingerprints(const Problem& problem);

  // `salt` is whatever else the outcome depends on.
  Digest of(const Task& task, std::string_view salt) const;

 private:
  std::vector<Digest> terms_;
  std::vector<Digest> contexts_;
};

}  // namespace whyrel::smt
