// Looks for a pair of runs that breaks a bimethod's spec, whatever its biprogram.
#pragma once

#include <memory>
#include <optional>

#include "explain/counterexample.h"
#include "infer/samples/runs.h"

namespace whyrel::infer {

struct Refutation {
  ir::Obligation obligation;
  Range conjunct;
  explain::Counterexample counterexample;
};

class Refuter {
 public:
  // `sequential` runs the left method and then the right one.
  Refuter(const typed::Program& program, typed::BimethodId id, typed::Biblock sequential, bool all_exists);

  struct Verdict {
    bool is_useful =
        false;  // The left run ends, or meets an assumption that is false. So does the right, unless it chooses.
    bool is_complete = false;  // It ends.
    std::optional<Refutation> refutation;
  };
  Verdict judge(const Sample& sample, std::uint64_t steps) const;
  // A refutation on as small an input as it finds, given one on `sample`.
  Refutation shrink(const Sample& sample, Refutation found, std::uint64_t steps) const;

 private:
  std::optional<Refutation> broken_postcondition(const Run& run) const;
  Refutation refutation(const Run& run, const interpreter::Violation& violation, std::string claim) const;

  std::shared_ptr<typed::Program> program_;
  typed::BimethodId id_;
  bool all_exists_;
  Spec spec_;
  Point exit_;
  bool has_axioms_ = false;
};

// The postconditions as conjuncts, with no `let` and no defined predicate.
Exprs goals_of(const typed::Program& program, const Spec& spec);

}  // namespace whyrel::infer
