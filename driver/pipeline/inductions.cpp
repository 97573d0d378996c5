#include "driver/pipeline/inductions.h"

#include <fmt/core.h>

#include <string>

namespace whyrel::driver {
namespace {

bool is_undecided_lemma(const GoalResult& goal) {
  const smt::Status status = goal.outcome.status;
  return goal.obligation.kind == ir::GoalKind::Lemma && !goal.cut_short &&
         (status == smt::Status::Unknown || status == smt::Status::Timeout);
}

std::string account_of(const vcgen::TriedInduction& induction, const vcgen::Proof& proof) {
  std::vector<std::string> open;
  for (const vcgen::TriedInduction::Case& each : induction.cases) {
    if (proof.outcomes.at(each.task).status != smt::Status::Proved) open.push_back(each.name);
  }
  std::string text = fmt::format("tried induction on {}: ", induction.subject);
  if (open.empty()) return text + "each case holds on its own, so more time may prove it";
  for (std::size_t i = 0; i < open.size(); ++i)
    text.append(i == 0 ? "" : i + 1 < open.size() ? ", " : " and ").append(open[i]);
  return text + (open.size() == 1 ? " is open" : " are open");
}

}  // namespace

// The cases are generated only now, so a lemma that is proved pays nothing for them.
InductionNotes induction_notes(const std::vector<NamedGoal>& goals, const std::vector<GoalResult>& results,
                               vcgen::Prover& prover) {
  std::map<const vcgen::Proof*, vcgen::Proof> by_cases;
  std::vector<vcgen::Proof*> batch;
  const auto counterpart = [&](const NamedGoal& named) -> const vcgen::Goal& {
    return by_cases.at(named.proof).conditions.goals.at(named.goal - named.proof->conditions.goals.data());
  };
  for (std::size_t i = 0; i < goals.size(); ++i) {
    if (!is_undecided_lemma(results[i]) || prover.interrupted()) continue;
    const auto [entry, is_new] = by_cases.try_emplace(goals[i].proof);
    vcgen::Proof& retry = entry->second;
    if (is_new) {
      vcgen::Options options = goals[i].proof->options;
      options.induction_cases = true;
      retry = prover.generate(*goals[i].proof->procedure, options);
      retry.wanted.assign(retry.wanted.size(), false);
      batch.push_back(&retry);
    }
    for (const vcgen::TriedInduction& induction : counterpart(goals[i]).inductions) {
      for (const vcgen::TriedInduction::Case& each : induction.cases) retry.wanted.at(each.task) = true;
    }
  }
  prover.solve(batch);
  if (prover.interrupted()) return {};
  InductionNotes notes;
  for (std::size_t i = 0; i < goals.size(); ++i) {
    if (!is_undecided_lemma(results[i])) continue;
    for (const vcgen::TriedInduction& induction : counterpart(goals[i]).inductions)
      notes[goals[i].goal].push_back({{}, account_of(induction, by_cases.at(goals[i].proof))});
  }
  return notes;
}

}  // namespace whyrel::driver
