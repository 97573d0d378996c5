// What the answers to advisory queries mean. See ir::Role.
#pragma once

#include <vector>

#include "driver/pipeline/result.h"
#include "vcgen/proving/prover.h"

namespace whyrel::driver {

// Warns of vacuous claims. It asks `prover` whether an unreachable end is due to trusted assumptions.
void warn_of_vacuity(const ir::Program& program, const std::vector<vcgen::Proof>& proofs, vcgen::Prover& prover,
                     frontend::Diagnostics& diagnostics);

// The assumptions that remain trusted. Warns of the redundant ones.
std::vector<ir::Assumption> trusted_assumptions(const ir::Program& program, const std::vector<vcgen::Proof>& proofs,
                                                frontend::Diagnostics& diagnostics);

// Warns of provisos that were not shown, and draws the conclusions about linked clients. Needs the result's goals.
void conclude_links(const ir::Program& program, const std::vector<vcgen::Proof>& proofs, Result& result);

}  // namespace whyrel::driver
