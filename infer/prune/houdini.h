// Finds guesses that prove themselves and the program's own goals.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <set>
#include <vector>

#include "infer/prune/session.h"

namespace whyrel::infer {

// A task in one of the sessions.
struct Claim {
  std::size_t session;
  const smt::Task* task;
  std::optional<std::size_t> guess;  // The one that it is needed for. None for a goal of the program's own.
  bool needs_witness = false;
};

struct HoudiniOptions {
  std::size_t most_open = 0;  // It gives up when more of the program's goals than this have failed.
  std::size_t work = 0;       // In checks, of which one that reaches its limit counts as many.
};

// Guesses are numbered by rising cost.
struct Selection {
  std::set<std::size_t> guesses;
  std::set<std::size_t> open;  // The claims that have failed.
  bool is_refuted = false;     // One of them has a model.
  std::size_t checks = 0;
};

// Houdini, driven by demand: a guess is checked only once some proof uses it, and if it fails, only the proofs that
// used it are tried again. Then each guess that the rest can do without is dropped, and costly ones give way to
// cheaper. `report` gets each better selection, and nothing if the work runs out first.
void select_guesses(std::vector<Session>& sessions, const std::vector<Claim>& claims, const std::vector<int>& costs,
                    const HoudiniOptions& options, const std::function<void(const Selection&)>& report);

}  // namespace whyrel::infer
