// Puts guesses into a program, and keeps those that its proof needs.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "frontend/frontend.h"
#include "infer/guess/facts.h"
#include "infer/prune/houdini.h"

namespace whyrel::infer {

// A formula as it stands in the text at a site.
struct Annotation {
  std::shared_ptr<const Site> site;
  Expr formula;
};

struct Proposal {
  std::shared_ptr<const Site> site;
  std::vector<Guess> guesses;
};

struct PruneOptions {
  frontend::Options language;
  HoudiniOptions houdini;
  std::size_t memory_mb = 0;
  double seconds = 0;
  std::function<bool()> go_on;  // Asked often while the solver works.
};

// A goal that is not proved.
struct Lack {
  std::string owner;
  ir::Obligation obligation;
  Range conjunct;
};

struct Pruning {
  std::vector<Annotation> kept;
  std::vector<Lack> open;   // Of the goals of the owners.
  bool is_refuted = false;  // One of those has a model.
  std::size_t checks = 0;
};

// Nothing if the solver did not finish, or the program does not lower. It forks.
std::optional<Pruning> prune(typed::Program program, const std::vector<Proposal>& proposals,
                             const std::set<std::string>& owners, const PruneOptions& options);

}  // namespace whyrel::infer
