#include "test/soundness/verifier.h"

#include <algorithm>

#include "driver/pipeline/verify.h"
#include "smt/portfolio/tuning.h"

namespace whyrel::test::soundness {
namespace {

using namespace smt;

// Resource limits end a query long before this does, so a busy machine hardly changes the answers.
constexpr double kTimeout = 8;

class Forfeit final : public Solver {
 public:
  explicit Forfeit(Answer answer) : answer_(answer) {}

  void push() override {}
  void pop() override {}
  void assume(Term) override {}
  void deny(std::span<const Case>) override {}
  Reply check() override { return {answer_, "not tried"}; }
  std::vector<Value> values(std::span<const Term>) override { return {}; }
  std::uint64_t resources() override { return 0; }

 private:
  Answer answer_;
};

// Only the sweep, which is incremental, gets a real solver. Z3 looks for models there, which spares most false goals
// the workers of a race.
class SweepOnly final : public SolverFactory {
 public:
  explicit SweepOnly(bool proofs_only) : proofs_only_(proofs_only) {}

  void prepare(Backend backend) override { native_->prepare(backend); }

  std::unique_ptr<Solver> make(const Store& store, const Setup& setup) override {
    constexpr std::uint64_t kZ3Resources = 60'000;
    constexpr std::uint64_t kCvc5Resources = 10'000;
    const bool is_advisory = setup.resource_limit == sweep_resources(setup.configuration.backend, Effort::Quick);
    if (proofs_only_ && is_advisory) return std::make_unique<Forfeit>(Answer::Unknown);
    // `Sat` ends a race at its first worker.
    if (!setup.configuration.incremental)
      return std::make_unique<Forfeit>(proofs_only_ ? Answer::Sat : Answer::Unknown);
    const bool is_z3 = setup.configuration.backend == Backend::Z3;
    return native_->make(store, {is_z3 && !proofs_only_ ? z3_ : setup.configuration, setup.seed,
                                 std::min(setup.resource_limit, is_z3 ? kZ3Resources : kCvc5Resources)});
  }

 private:
  bool proofs_only_;
  Configuration z3_{"sweep", Backend::Z3, {{"auto_config", "false"}, {"arith.solver", "2"}}, true};
  std::unique_ptr<SolverFactory> native_ = native_solvers();
};

}  // namespace

Verifier::Verifier(Task task) : task_(task), solvers_(std::make_unique<SweepOnly>(task == Task::ProofsOnly)) {}

driver::Result Verifier::verify(const std::string& text, const frontend::Options& language) const {
  bool has_stopped = false;
  return driver::verify({.paths = {scratch_.write("program.rl", text)},
                         .language = language,
                         .solving = {.timeout = kTimeout, .jobs = 1, .solver = backend, .solvers = solvers_.get()}},
                        {.watcher = {.interrupted = [&] { return has_stopped; }},
                         .unproved = [&](const driver::Result&) { has_stopped = task_ == Task::ProofsOnly; }});
}

}  // namespace whyrel::test::soundness
