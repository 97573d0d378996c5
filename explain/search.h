// Looks for counterexamples to goals that are not proved.
#pragma once

#include <map>
#include <memory>
#include <span>
#include <vector>

#include "frontend/frontend.h"
#include "vcgen/proving/prover.h"

namespace whyrel::explain {

struct Counterexample;

struct OpenGoal {
  const vcgen::Proof* proof;
  const vcgen::Goal* goal;  // It has a task.
};

class Refuter {
 public:
  Refuter(std::shared_ptr<const typed::Program> source, const ir::Program& program, const frontend::Options& language,
          vcgen::Prover& prover);

  // A brief search, for tasks of `proofs` that may yet be proved. Gives those that it refutes.
  std::vector<smt::TaskId> glance(std::span<vcgen::Proof* const> proofs, const std::vector<smt::TaskId>& tasks);
  // A longer one, for goals that have failed.
  void search(std::span<const OpenGoal> goals);

  // Null if none was found. One that was found refutes the goal.
  std::shared_ptr<const Counterexample> counterexample(const vcgen::Goal& goal) const;
  bool interrupted() const { return interrupted_ || prover_.interrupted(); }

 private:
  class Round;
  struct Progress {
    std::size_t sizes_tried = 0;
    std::shared_ptr<const Counterexample> found;
  };

  void try_small_heaps(std::span<const OpenGoal> goals, std::size_t sizes, double seconds, double timeout);

  std::shared_ptr<const typed::Program> source_;
  const ir::Program& program_;
  const frontend::Options& language_;
  vcgen::Prover& prover_;
  std::map<const vcgen::Goal*, Progress> progress_;
  bool interrupted_ = false;
};

}  // namespace whyrel::explain
