// Puts a goal to the interpreter, which alone decides what a counterexample may be called.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>

#include "explain/axioms.h"
#include "explain/blame.h"
#include "explain/counterexample.h"
#include "explain/model.h"
#include "explain/subject.h"
#include "frontend/frontend.h"

namespace whyrel::explain {

class Replayer {
 public:
  Replayer(std::shared_ptr<const typed::Program> program, const frontend::Options& language, const ir::Logic& logic,
           const ir::Procedure& procedure, std::span<const vcgen::Goal> goals, const vcgen::Goal& goal);

  // What the model shows, if the interpreter confirms it or it is exact. Prefers a real run close to the model.
  std::optional<Counterexample> examine(const Model& found) const;
  // Tries made-up small inputs while `go_on` allows it.
  std::optional<Counterexample> guess(const std::function<bool()>& go_on) const;

  // A run with no jumps, and the values of uninterpreted functions that it used.
  struct Trial {
    interpreter::Outcome outcome;
    std::vector<Application> consulted;
  };
  // The real run from `input`, shrunk, if it breaks the goal.
  std::optional<Counterexample> confirm(const interpreter::Input& input,
                                        const std::function<Trial(const interpreter::Input&)>& run) const;
  bool is_broken_by(const interpreter::Violation& violation) const { return blame_ && blame_->is_the_goal(violation); }

 private:
  // One run that broke the claim.
  struct Breach {
    interpreter::Input input;
    interpreter::Outcome outcome;
    interpreter::Violation violation;
    std::vector<Application> consulted;
  };
  using Attempt = std::function<std::optional<Breach>(const interpreter::Input&)>;

  std::optional<Breach> breach_in(const interpreter::Input& input, const interpreter::Outcome& outcome,
                                  bool jumps) const;
  std::optional<Counterexample> restart(const Breach& breach, const Attempt& again, const Model& model) const;
  std::optional<Breach> attempt(const interpreter::Input& input, interpreter::Oracle oracle) const;
  std::optional<Breach> follow(const Model& model, const interpreter::Input& input, bool jumps) const;
  std::optional<Breach> improvise(const interpreter::Input& input, unsigned seed) const;
  std::optional<Counterexample> guess(const std::optional<interpreter::Input>& near, const Model* model,
                                      const std::function<bool()>& go_on) const;
  Counterexample real(const Breach& found, const Attempt& again, const Model* model) const;
  Counterexample allowed(const Breach& breach, const Model& model) const;
  Counterexample unchecked(const Model& model) const;
  std::optional<std::vector<interpreter::Observation>> broken_invariant(const Story& story) const;
  Story story_of(const Breach& breach, const Model* model) const;

  std::shared_ptr<const typed::Program> program_;
  const frontend::Options& language_;
  const ir::Procedure& procedure_;
  const vcgen::Goal& goal_;
  Axioms axioms_;
  std::optional<Subject> subject_;
  std::optional<Blame> blame_;
};

}  // namespace whyrel::explain
