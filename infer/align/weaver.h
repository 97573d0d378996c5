// Weaves the code of two methods into a biprogram.
#pragma once

#include <map>
#include <optional>

#include "infer/align/sides.h"
#include "infer/align/tape.h"

namespace whyrel::infer {

// A biprogram with no invariants yet. It has markers, `Assert { true }` with made-up ranges: one where each decision
// takes effect, and one at each place where objects could be connected. A `HavocR` whose formula is null is still to be
// solved.
struct Weave {
  typed::Biblock body;
  // The markers for a `Connect`, each with the pair to take if no run gets there.
  std::map<Range, std::optional<typed::Connect>> slots;
};

Weave weave(const typed::Program& program, typed::BimethodId id, const Spec& spec, const Sides& sides, bool all_exists,
            Tape& tape);

}  // namespace whyrel::infer
