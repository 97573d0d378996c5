#include "vcgen/ir/program.h"

#include <array>

namespace whyrel::ir {

std::string_view name_of(GoalKind kind) {
  static constexpr auto kNames = std::to_array<std::string_view>({"assertion",
                                                                  "precondition",
                                                                  "postcondition",
                                                                  "invariant-entry",
                                                                  "invariant-preserved",
                                                                  "null-dereference",
                                                                  "non-null",
                                                                  "index-in-range",
                                                                  "array-size",
                                                                  "division-by-zero",
                                                                  "well-formed-value",
                                                                  "read-effect",
                                                                  "write-effect",
                                                                  "variant",
                                                                  "lemma",
                                                                  "guard-agreement",
                                                                  "alignment",
                                                                  "connect",
                                                                  "encapsulation",
                                                                  "boundary-monotonicity",
                                                                  "framing",
                                                                  "coupling-monotonicity",
                                                                  "refinement",
                                                                  "aligned-call",
                                                                  "linking",
                                                                  "witness",
                                                                  "right-assume",
                                                                  "termination",
                                                                  "match-complete",
                                                                  "type-witness",
                                                                  "inference",
                                                                  "advisory"});
  static_assert(kNames.size() == static_cast<std::size_t>(GoalKind::Advisory) + 1);
  return kNames.at(static_cast<std::size_t>(kind));
}

}  // namespace whyrel::ir
