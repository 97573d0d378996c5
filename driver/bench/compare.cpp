#include "driver/bench/compare.h"

#include <fmt/core.h>

#include <map>

namespace whyrel::driver::bench {
namespace {

// A rise is clear if it is by half, and by more than about a fifth of a second's work.
bool is_clear_rise(std::string_view solver, std::uint64_t before, std::uint64_t after) {
  const std::uint64_t slack = solver == "z3" ? 400'000 : 100'000;
  return after > before + (before / 2) && after > before + slack;
}

void compare_case(const CaseRecord& before, const CaseRecord& after, std::vector<Finding>& findings) {
  const auto regression = [&](std::string text) { findings.push_back({after.name, true, std::move(text)}); };
  if (after.verdict != before.verdict)
    regression(fmt::format("the verdict was {} and is {}", before.verdict, after.verdict));
  if (after.goal_count() != before.goal_count()) {
    findings.push_back(
        {after.name, false, fmt::format("there were {} goals and are {}", before.goal_count(), after.goal_count())});
  }

  std::map<std::string_view, const GoalRecord*> earlier;
  for (const GoalRecord& goal : before.goals) earlier[goal.id] = &goal;
  struct Sums {
    std::uint64_t before = 0;
    std::uint64_t after = 0;
  };
  std::map<std::string_view, Sums> by_solver;
  for (const GoalRecord& goal : after.goals) {
    const auto found = earlier.find(goal.id);
    const GoalRecord* old = found == earlier.end() ? nullptr : found->second;
    // A goal that the baseline does not list needed no solver there, or is new.
    if (!goal.proved() && (old == nullptr || old->proved()))
      regression(fmt::format("lost proof: {} is {}", goal.id, goal.status));
    if (old == nullptr || old->proved() != goal.proved()) {
      if (old != nullptr && goal.proved()) findings.push_back({after.name, false, "new proof: " + goal.id});
      continue;
    }
    // Which attempt wins a race is chance, but what one attempt needs is not. So the attempt that won before is
    // compared with itself. If it was cut short this time, its count is too low and cannot raise a false alarm.
    if (old->proved() && old->costs.contains(old->winner) && goal.costs.contains(old->winner)) {
      Sums& sums = by_solver[solver_of(old->winner)];
      sums.before += old->costs.at(old->winner);
      sums.after += goal.costs.at(old->winner);
    }
  }
  for (const auto& [solver, sums] : by_solver) {
    if (is_clear_rise(solver, sums.before, sums.after)) {
      regression(fmt::format("{}'s resource count rose from {} to {}", solver, sums.before, sums.after));
    }
  }
}

}  // namespace

std::vector<Finding> compare(const Suite& baseline, const Suite& current) {
  std::vector<Finding> findings;
  for (const CaseRecord& record : current.cases) {
    if (const CaseRecord* before = baseline.find(record.name)) {
      compare_case(*before, record, findings);
    } else {
      findings.push_back({record.name, false, "the baseline does not have this case"});
    }
  }
  for (const CaseRecord& record : baseline.cases) {
    if (current.find(record.name) == nullptr)
      findings.push_back({record.name, false, "this case of the baseline was not run"});
  }
  return findings;
}

}  // namespace whyrel::driver::bench
