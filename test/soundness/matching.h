// Judges a forall-exists spec by whole runs: the left side's code, and then the right side's, with no alignment.
#pragma once

#include <map>
#include <vector>

#include "interpreter/interpreter.h"

namespace whyrel::test::soundness {

enum class Match {
  Found,    // Some right run ends in a state that meets the postcondition.
  Missing,  // The left run ends, and no right run matches it.
  Open,     // The left run does not end, a trusted assumption is false, or the search cannot tell.
};

class Matcher {
 public:
  // The biprograms have no `Connect`, and call no bimethod that lacks its two methods.
  Matcher(typed::Program program, std::vector<ir::Assumption> trusted);

  // `aligned` is a run of the biprogram. It gives the input and the left side's choices. The search over the right
  // side's choices is bounded: it tries those of `aligned` first, and then small values.
  Match match(typed::BimethodId id, const interpreter::Outcome& aligned) const;

 private:
  // Bimethods that run a side's method, or its projection if there is no method.
  struct Unaligned {
    typed::BimethodId both;
    typed::BimethodId left;
  };

  typed::Program program_;
  std::vector<ir::Assumption> trusted_;
  std::map<typed::BimethodId, Unaligned> unaligned_;
};

}  // namespace whyrel::test::soundness
