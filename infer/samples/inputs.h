// Inputs that meet a precondition.
#pragma once

#include <optional>

#include "infer/samples/judge.h"
#include "infer/terms/specs.h"

namespace whyrel::infer {

struct Sample {
  interpreter::Input input;
  std::uint64_t seed = 0;  // Decides the run's own choices.
};

// An endless series that depends only on the spec. It starts small, and its heaps grow to about `largest` objects.
class Sampler {
 public:
  Sampler(const typed::Program& program, const Spec& spec, std::uint64_t largest = 14);

  // Nothing if this try did not reach the precondition.
  std::optional<Sample> next();
  // The conjuncts of the precondition.
  const Exprs& demands() const { return demands_; }

 private:
  const typed::Program& program_;
  const Spec& spec_;
  std::uint64_t largest_;
  Exprs demands_;
  std::uint64_t tries_ = 0;
};

}  // namespace whyrel::infer
