#include "vcgen/proving/prover.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "smt/workers/parallel.h"
#include "smt/workers/stopwatch.h"

namespace whyrel::vcgen {

bool Proof::proves(const Goal& goal) const {
  return !goal.task || outcomes.at(*goal.task).status == smt::Status::Proved;
}

bool Proof::complete() const {
  return std::ranges::all_of(conditions.goals, [&](const Goal& goal) { return is_advisory(goal) || proves(goal); });
}

Prover::Prover(const ir::Program& program, const smt::Options& solving,
               const std::optional<std::filesystem::path>& cache_directory, const Watcher& watcher)
    : program_(program), solving_(solving), watcher_(watcher) {
  if (cache_directory) cache_.emplace(*cache_directory);
}

// A procedure uses only the admissions of earlier ones. So in a round that supposes them all, the results up to and
// including the first failure rest on nothing unproved. The later ones may, and are thrown away.
std::vector<Proof> Prover::admit_and_generate() {
  std::vector<Proof> proofs(program_.procedures.size());
  std::vector<Proof*> admitting;
  for (std::size_t i = 0; i < proofs.size(); ++i) {
    proofs[i].procedure = &program_.procedures[i];
    if (proofs[i].procedure->admits) admitting.push_back(&proofs[i]);
  }

  Options options;
  for (std::span<Proof* const> open = admitting; !open.empty();) {
    for (Proof* proof : open) *proof = generate(*proof->procedure, options);
    solve(open);
    const auto failed = std::ranges::find_if_not(open, &Proof::complete);
    if (failed == open.end()) break;
    watcher_.log(fmt::format("{}: not admitted", (*failed)->procedure->owner));
    options.withheld.insert(*(*failed)->procedure->admits);
    open = {failed + 1, open.end()};
  }

  smt::in_parallel(proofs.size(), solving_.jobs, [&](std::size_t index) {
    Proof& proof = proofs[index];
    if (!proof.procedure->admits && !watcher_.interrupted()) proof = generate(*proof.procedure, options);
  });
  return proofs;
}

Proof Prover::generate(const ir::Procedure& procedure, const Options& options) try {
  const smt::WallClock clock;
  Proof proof{&procedure, options, vcgen::generate(program_, procedure, options)};
  const std::size_t tasks = proof.conditions.problem.tasks.size();
  proof.wanted.assign(tasks, true);
  proof.outcomes.resize(tasks);
  watcher_.log(fmt::format("{}: {} goals and {} queries generated in {:.3f} s", procedure.owner,
                           proof.conditions.goals.size(), tasks, clock.seconds()));
  return proof;
} catch (const std::length_error& error) {
  throw LimitError(procedure.range, fmt::format("in `{}`, {}", procedure.owner, error.what()));
}

void Prover::solve(std::span<Proof* const> proofs, const Shortcuts& shortcuts) {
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
    proofs[progress.task.problem]->outcomes.at(progress.task.task).status = outcome.status;
    watcher_.log(fmt::format("{}: query {} {} in {:.3f} s{}", owner, progress.task.task, smt::name_of(outcome.status),
                             outcome.seconds, outcome.cached ? " (cached)" : ""));
    watcher_.progress(progress.settled, progress.selected, owner);
  };

  smt::Results results = smt::solve(problems, options);
  interrupted_ = results.interrupted;
  peak_worker_kb_ = std::max(peak_worker_kb_, results.peak_worker_kb);
  for (std::size_t i = 0; i < proofs.size(); ++i) proofs[i]->outcomes = std::move(results.outcomes.at(i));
}

}  // namespace whyrel::vcgen
