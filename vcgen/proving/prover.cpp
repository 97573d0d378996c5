#include "vcgen/proving/prover.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <stdexcept>
#include <utility>

#include "smt/workers/parallel.h"
#include "smt/workers/stopwatch.h"

namespace whyrel::vcgen {

Prover::Prover(const ir::Program& program, const smt::Options& solving,
               const std::optional<std::filesystem::path>& cache_directory, const Watcher& watcher)
    : program_(program), solving_(solving), watcher_(watcher) {
  if (cache_directory) cache_.emplace(*cache_directory);
}

void Prover::use_memory() {
  if (cache_) memory_.emplace(program_, solving_, *cache_);
}

Proof Prover::listed(const ir::Procedure& procedure) const {
  Proof proof{.procedure = &procedure, .conditions = {.goals = list_goals(program_, procedure)}};
  proof.wanted.assign(proof.conditions.goals.size(), true);
  proof.outcomes.resize(proof.wanted.size());
  return proof;
}

// A procedure uses only the admissions of earlier ones. So in a round that supposes them all, the results up to and
// including the first failure rest on nothing unproved. The later ones may, and are thrown away.
std::vector<Proof> Prover::admit() {
  std::vector<Proof> proofs;
  proofs.reserve(program_.procedures.size());
  std::vector<Proof*> admitting;
  for (const ir::Procedure& procedure : program_.procedures) {
    proofs.push_back(listed(procedure));
    if (procedure.admits) admitting.push_back(&proofs.back());
  }
  for (std::span<Proof* const> open = admitting; !open.empty();) {
    recall(open);
    generate(open);
    solve(open);
    const auto failed = std::ranges::find_if_not(open, &Proof::complete);
    if (failed == open.end()) break;
    watcher_.log(fmt::format("{}: not admitted", (*failed)->procedure->owner));
    admitted_.withheld.insert(*(*failed)->procedure->admits);
    open = {failed + 1, open.end()};
    for (Proof* proof : open) *proof = listed(*proof->procedure);
  }
  return proofs;
}

void Prover::recall(std::span<Proof* const> proofs) {
  for (Proof* proof : proofs) {
    if (!memory_ || proof->stage != Proof::Stage::Listed) continue;
    proof->options = admitted_;
    memory_->recall(*proof);
    if (proof->stage == Proof::Stage::Recalled) watcher_.log(fmt::format("{}: unchanged", proof->procedure->owner));
  }
}

void Prover::generate(std::span<Proof* const> proofs) {
  std::vector<Proof*> open;
  std::ranges::copy_if(proofs, std::back_inserter(open),
                       [](const Proof* proof) { return proof->stage == Proof::Stage::Listed; });
  smt::in_parallel(open.size(), solving_.jobs, [&](std::size_t index) {
    if (interrupted()) return;
    Proof made = generate(*open[index]->procedure, admitted_);
    std::vector<Goal>& goals = open[index]->conditions.goals;
    const auto is_same = [](const Goal& a, const Goal& b) {
      return a.obligation.kind == b.obligation.kind && a.obligation.role == b.obligation.role && a.path == b.path;
    };
    if (!std::ranges::equal(goals, made.conditions.goals, is_same))
      throw std::logic_error("the goals that were generated are not those that were listed");
    std::ranges::move(made.conditions.goals, goals.begin());
    made.conditions.goals.swap(goals);
    *open[index] = std::move(made);
  });
}

Proof Prover::generate(const ir::Procedure& procedure, const Options& options) {
  const smt::WallClock clock;
  Proof proof{&procedure, options, vcgen::generate(program_, procedure, options), Proof::Stage::Generated};
  const std::size_t tasks = proof.conditions.problem.tasks.size();
  proof.wanted.assign(tasks, true);
  proof.outcomes.resize(tasks);
  watcher_.log(fmt::format("{}: {} goals and {} queries generated in {:.3f} s", procedure.owner,
                           proof.conditions.goals.size(), tasks, clock.seconds()));
  return proof;
}

void Prover::solve(std::span<Proof* const> proofs, const Shortcuts& shortcuts, const Settled& settled) {
  for (Proof* proof : proofs) {
    if (proof->stage != Proof::Stage::Recalled) continue;
    for (std::size_t task = 0; task < proof->outcomes.size(); ++task) {
      if (!proof->wanted[task]) proof->outcomes[task] = {};
    }
  }
  if (proofs.empty() || interrupted()) return;
  std::vector<const smt::Problem*> problems;
  problems.reserve(proofs.size());
  for (const Proof* proof : proofs) problems.push_back(&proof->conditions.problem);

  smt::Options options = solving_;
  // The rest of a goal's time is for the search for a counterexample.
  constexpr double kShareForProof = 0.8;
  options.timeout *= kShareForProof;
  options.cache = cache_ ? &*cache_ : nullptr;
  if (options.solvers == nullptr) options.solvers = solvers_.get();
  options.probe = shortcuts.probe;
  options.refute = shortcuts.refute;
  options.abandon = shortcuts.abandon;
  options.select = [&](smt::TaskId id) -> bool { return proofs[id.problem]->wanted[id.task]; };
  options.on_settled = [&](const smt::Progress& progress) {
    const std::string& owner = proofs[progress.task.problem]->procedure->owner;
    const smt::Outcome& outcome = progress.outcome;
    proofs[progress.task.problem]->outcomes.at(progress.task.task) = outcome;
    if (settled) settled(*proofs[progress.task.problem], progress.task.task);
    watcher_.log(fmt::format("{}: query {} {} in {:.3f} s{}", owner, progress.task.task, smt::name_of(outcome.status),
                             outcome.seconds, outcome.cached ? " (cached)" : ""));
    watcher_.progress(progress.settled, progress.selected, owner);
  };

  smt::Results results = smt::solve(problems, options);
  interrupted_ = results.interrupted;
  peak_worker_kb_ = std::max(peak_worker_kb_, results.peak_worker_kb);
  for (std::size_t i = 0; i < proofs.size(); ++i) {
    if (proofs[i]->stage != Proof::Stage::Generated) continue;
    proofs[i]->outcomes = std::move(results.outcomes.at(i));
    if (memory_) memory_->keep(*proofs[i]);
  }
  if (cache_) cache_->save();
}

}  // namespace whyrel::vcgen
