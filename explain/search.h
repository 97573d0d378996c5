// Looks for counterexamples to goals that are not proved.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <set>
#include <span>
#include <vector>

#include "explain/sampling.h"
#include "frontend/frontend.h"
#include "vcgen/proving/prover.h"

namespace whyrel::explain {

struct Counterexample;
class Survey;

struct OpenGoal {
  const vcgen::Proof* proof;
  const vcgen::Goal* goal;
};

// What a caller may add to the search.
struct Extras {
  Sampling sampling;
  std::set<const vcgen::Goal*> reported;  // The goals that made-up inputs are held against.
  // If set, it is told once of each goal that a real run breaks, or that is a false lemma.
  std::function<void(const vcgen::Goal&, const std::shared_ptr<const Counterexample>&)> refuted;
};

class Refuter {
 public:
  Refuter(std::shared_ptr<const typed::Program> source, const ir::Program& program, const frontend::Options& language,
          vcgen::Prover& prover, Extras extras = {});

  // Tries a few made-up inputs and no solver, for a task of `proofs`. Gives whether they refute it.
  bool probe(std::span<vcgen::Proof* const> proofs, smt::TaskId task);
  // A brief search, for tasks of `proofs` that may yet be proved. Gives those that it refutes.
  std::vector<smt::TaskId> glance(std::span<vcgen::Proof* const> proofs, const std::vector<smt::TaskId>& tasks);
  // A longer one, for goals that have tasks and have failed.
  void search(std::span<const OpenGoal> goals);
  // For a member whose proof rests on something that is not proved. Unless one of its goals has a real run already,
  // looks for a run that breaks a claim which was proved from the rest.
  void blame_proved_claim(const vcgen::Proof& proof);

  // Whether a real run is known to break some claim of the member.
  bool has_failing_run(const vcgen::Proof& proof) const;

  // Null if none was found. One that was found refutes the goal.
  std::shared_ptr<const Counterexample> counterexample(const vcgen::Goal& goal) const;
  bool interrupted() const { return interrupted_ || prover_.interrupted(); }

 private:
  class Round;
  struct Progress {
    std::size_t sizes_tried = 0;
    std::shared_ptr<const Counterexample> found;
  };
  // How far to go with one member's made-up inputs.
  struct Allowance {
    unsigned tries;
    double seconds;
  };

  bool is_real(const vcgen::Goal& goal) const;
  void record(const vcgen::Goal& goal, Counterexample found);
  Survey& survey(const vcgen::Proof& proof);
  void try_samples(std::span<const OpenGoal> goals, Allowance allowance);
  void search_within(std::span<const OpenGoal> goals, double seconds);
  void try_small_heaps(std::span<const OpenGoal> goals, std::size_t sizes, double seconds, double timeout);

  std::shared_ptr<const typed::Program> source_;
  const ir::Program& program_;
  const frontend::Options& language_;
  vcgen::Prover& prover_;
  Extras extras_;
  std::map<const vcgen::Proof*, std::shared_ptr<Survey>> surveys_;
  std::map<const vcgen::Goal*, Progress> progress_;
  bool interrupted_ = false;
};

}  // namespace whyrel::explain
