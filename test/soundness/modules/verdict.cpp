#include "test/soundness/modules/verdict.h"

#include <algorithm>
#include <array>
#include <utility>

#include "driver/pipeline/advice.h"
#include "driver/pipeline/verify.h"
#include "smt/cache/fingerprints.h"
#include "smt/portfolio/tuning.h"
#include "smt/portfolio/walker.h"
#include "test/support/scratch.h"

namespace whyrel::test::soundness::modules {
namespace {

bool bears_on_verdict(ir::Role role) { return role != ir::Role::Vacuity && role != ir::Role::Unreachable; }

bool only_probes_vacuity(const ir::Procedure& procedure) {
  bool probes = false;
  for (const ir::Statement& statement : procedure.body) {
    const auto* assertion = std::get_if<ir::Assert>(&statement.form);
    if (assertion != nullptr && assertion->obligation.role != ir::Role::Vacuity) return false;
    probes = probes || assertion != nullptr;
  }
  return probes && procedure.subject == ir::Procedure::Subject::Other;
}

}  // namespace

std::optional<typed::Program> check(const std::string& text, bool all_exists, driver::Result& result) {
  const FileId file = result.sources.add("program.rl", text, result.diagnostics).value();
  return frontend::check(result.sources, {file}, {.all_exists = all_exists}, result.diagnostics);
}

void QuickVerifier::solve(vcgen::Proof& proof, bool advisory) {
  constexpr std::uint64_t kResources = 30'000;
  constexpr std::size_t kProblemsPerContext = 500;  // A context of Z3's only grows.
  const smt::Problem& problem = proof.conditions.problem;
  const std::array problems{&problem};
  smt::Agenda agenda(problems);
  std::optional<smt::Fingerprints> fingerprints;
  const auto key = [&](std::size_t task) { return fingerprints->of(problem.tasks[task], ""); };
  const auto settle = [&](std::size_t task, bool proved) {
    proof.outcomes[task].status = proved ? smt::Status::Proved : smt::Status::Unknown;
  };
  for (const vcgen::Goal& goal : proof.conditions.goals) {
    if (!goal.task || is_advisory(goal) != advisory || !bears_on_verdict(goal.obligation.role)) continue;
    if (!fingerprints) fingerprints.emplace(problem);
    if (const auto known = proved_.find(key(*goal.task)); known != proved_.end()) {
      settle(*goal.task, known->second);
    } else {
      agenda.add({.tasks = {*goal.task}, .with_fallbacks = false});
    }
  }
  if (agenda.done()) return;
  if (problems_++ % kProblemsPerContext == 0) solvers_ = smt::native_solvers();
  const smt::Setup setup{smt::sweep_configuration(smt::Backend::Z3, smt::Effort::Full), 0, kResources};
  smt::work_through(agenda, *solvers_, setup, [&](const smt::Report& report) {
    const std::size_t task = agenda.current().tasks.front();
    settle(task, proved_[key(task)] = report.answer == smt::Answer::Unsat);
    agenda.advance(report.answer);
  });
}

void QuickVerifier::verify(const typed::Program& program, bool all_exists, driver::Result& result) {
  std::optional<ir::Program> lowered = frontend::lower(program, {.all_exists = all_exists}, result.diagnostics);
  if (!lowered) return;
  std::erase_if(lowered->procedures, only_probes_vacuity);
  const smt::Options solving{.jobs = 1};
  const vcgen::Watcher watcher;
  vcgen::Prover prover(*lowered, solving, std::nullopt, watcher);
  std::vector<vcgen::Proof> proofs = prover.admit();
  for (vcgen::Proof& proof : proofs) prover.generate(std::array{&proof});
  for (vcgen::Proof& proof : proofs) {
    solve(proof, false);
    for (const vcgen::Goal& goal : proof.conditions.goals) {
      if (is_advisory(goal)) continue;
      result.goals.push_back({.owner = proof.procedure->owner,
                              .obligation = goal.obligation,
                              .outcome = {proof.proves(goal) ? smt::Status::Proved : smt::Status::Unknown}});
    }
  }
  if (!std::ranges::all_of(result.goals, &driver::GoalResult::proved)) return;
  for (vcgen::Proof& proof : proofs) solve(proof, true);
  result.assumptions = driver::trusted_assumptions(*lowered, proofs, result.diagnostics);
  driver::conclude_links(*lowered, proofs, result);
}

driver::Result verify_in_full(const std::string& text, bool all_exists) {
  const Scratch scratch;
  return driver::verify(
      {.paths = {scratch.write("program.rl", text)}, .language = {.all_exists = all_exists}, .solving = {.jobs = 1}});
}

}  // namespace whyrel::test::soundness::modules
