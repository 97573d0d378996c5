// Runs a member on made-up inputs, and notes which of its claims they break.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "explain/replay.h"
#include "explain/sampling.h"
#include "vcgen/proving/prover.h"

namespace whyrel::explain {

class Survey {
 public:
  // Only the goals in `claims` are watched. They are goals of `proof`.
  Survey(std::shared_ptr<const typed::Program> source, const frontend::Options& language, const ir::Logic& logic,
         const vcgen::Proof& proof, std::vector<const vcgen::Goal*> claims, const Sampling& sampling);

  // Goes on until it has tried that many inputs, or taken that long, in all its calls together.
  void extend(unsigned tries, double seconds, const std::function<bool()>& go_on);

  // Counts one more goal that a solver has left undecided, and gives their number.
  unsigned add_suspect() { return ++suspects_; }

  bool breaks(const vcgen::Goal& goal) const { return witnesses_.contains(&goal); }
  // In program order.
  std::vector<const vcgen::Goal*> broken() const;
  // A shrunk and replayed run, for a goal that is broken.
  std::optional<Counterexample> counterexample(const vcgen::Goal& goal);

 private:
  struct Witness {
    interpreter::Input input;
    unsigned seed = 0;  // Decides the run's own choices.
  };

  // The budgets of a run are divided by `thrift`.
  Replayer::Trial run(const interpreter::Input& input, unsigned seed, std::uint64_t thrift) const;
  void examine(const Witness& witness);
  const Replayer& replayer(const vcgen::Goal& goal);

  std::shared_ptr<const typed::Program> source_;
  const frontend::Options& language_;
  const ir::Logic& logic_;
  const vcgen::Proof& proof_;
  std::vector<const vcgen::Goal*> claims_;
  const Sampling& sampling_;
  Axioms axioms_;  // All of the program's, since a run enters the bodies of other modules.
  std::optional<Subject> subject_;
  Sampling::Inputs inputs_;
  unsigned suspects_ = 0;
  unsigned tries_ = 0;
  unsigned thrifty_runs_ = 0;  // Still to come.
  double seconds_ = 0;
  std::map<const vcgen::Goal*, Witness> witnesses_;
  std::map<const vcgen::Goal*, Replayer> replayers_;
};

}  // namespace whyrel::explain
