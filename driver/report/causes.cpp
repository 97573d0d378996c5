#include "driver/report/causes.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "driver/report/words.h"

namespace whyrel::driver {
namespace {

using ir::GoalKind;

std::string subjects_of(const GoalResult& goal, const frontend::Sources& sources) {
  std::set<std::string> texts;
  for (const Range range : goal.obligation.subjects) {
    if (range.known()) texts.insert(excerpt(range, sources));
  }
  std::string list;
  for (const std::string& text : texts) list += fmt::format("{}`{}`", list.empty() ? "" : " and ", text);
  return list;
}

std::string fact_of(const GoalResult& goal, const frontend::Sources& sources) {
  const GoalKind kind = goal.obligation.kind;
  const std::string subjects = subjects_of(goal, sources);
  if (subjects.empty()) return "";
  if (kind == GoalKind::Encapsulation) return fmt::format("the boundary leaves out {}", subjects);
  return fmt::format(
      "the effects cover {}, or that it is fresh; name it in the effects, or keep it `fresh(...)` in the invariants "
      "and in the specs of what is called",
      subjects);
}

}  // namespace

// Goals of one method share a cause if they are about the same objects, or about one conjunct of a callee's
// precondition, or would read the same.
std::vector<Cause> causes_of(const Result& result) {
  std::vector<Cause> causes;
  std::map<std::tuple<std::string, std::string, Range, Range>, std::size_t> places;
  for (const GoalResult& goal : result.goals) {
    if (!goal.failed()) continue;
    const ir::Obligation& obligation = goal.obligation;
    const std::string fact = fact_of(goal, result.sources);
    const auto key = !fact.empty() ? std::tuple(goal.owner, fact, Range{}, Range{})
                     : obligation.kind == GoalKind::Precondition && goal.conjunct != obligation.range
                         ? std::tuple(goal.owner, std::string(), Range{}, goal.conjunct)
                         : std::tuple(goal.owner, complaint(goal), obligation.range, goal.conjunct);
    const auto [place, is_new] = places.try_emplace(key, causes.size());
    if (is_new) causes.push_back({{}, fact});
    causes[place->second].goals.push_back(&goal);
  }
  for (Cause& cause : causes)
    std::ranges::stable_partition(cause.goals, [](const GoalResult* goal) { return goal->counterexample != nullptr; });
  return causes;
}

}  // namespace whyrel::driver
