#include "driver/pipeline/selection.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "driver/system/files.h"
#include "frontend/source/decoding.h"

namespace whyrel::driver {
namespace {

// Whether `whole` is `part`, or starts with it up to a separator.
bool leads(std::string_view part, std::string_view whole, std::string_view separators) {
  return whole.starts_with(part) &&
         (whole.size() == part.size() || separators.find(whole[part.size()]) != std::string_view::npos);
}

// "Unit", "Unit.member", "member", "Unit.member/kind" or a whole id.
bool matches_name(const NamedGoal& goal, std::string_view pattern) {
  const std::string_view id = goal.id;
  return leads(pattern, id, "./") || leads(pattern, id.substr(id.find('.') + 1), "/");
}

// "file", "file:line" or "file:line:column". Leading folders may be left out.
bool matches_place(Range range, std::string_view pattern, const frontend::Sources& sources) {
  if (!range.known()) return false;
  if (pattern.starts_with("./")) pattern.remove_prefix(2);
  const std::string place =
      fmt::format("{}:{}:{}", frontend::printable(sources[range.file].name), range.begin.line, range.begin.column);
  for (std::string_view rest = place; !leads(pattern, rest, ":"); rest.remove_prefix(rest.find('/') + 1)) {
    if (rest.find('/') == std::string_view::npos) return false;
  }
  return true;
}

}  // namespace

std::vector<NamedGoal> name_goals(std::vector<vcgen::Proof>& proofs) {
  std::vector<NamedGoal> goals;
  std::map<std::string, std::size_t> counts;
  for (vcgen::Proof& proof : proofs) {
    for (const vcgen::Goal& goal : proof.conditions.goals) {
      if (is_advisory(goal)) continue;
      const std::string stem = fmt::format("{}/{}", proof.procedure->owner, ir::name_of(goal.obligation.kind));
      goals.push_back({fmt::format("{}/{}", stem, ++counts[stem]), &proof, &goal});
    }
  }
  return goals;
}

std::vector<NamedGoal> select_goals(const std::vector<NamedGoal>& goals, const std::vector<std::string>& patterns,
                                    const frontend::Sources& sources) {
  std::vector<bool> chosen(goals.size(), false);
  const auto choose = [&](const auto& matches) {
    bool any = false;
    for (std::size_t i = 0; i < goals.size(); ++i) {
      if (matches(goals[i])) chosen[i] = any = true;
    }
    return any;
  };
  for (const std::string& pattern : patterns) {
    const std::string as_printed = frontend::printable(pattern);
    const auto exactly = [&](const NamedGoal& goal) {
      return matches_name(goal, pattern) || matches_place(goal.goal->obligation.range, as_printed, sources);
    };
    const auto in_owner = [&](const NamedGoal& goal) {
      return goal.proof->procedure->owner.find(pattern) != std::string::npos;
    };
    if (pattern.empty() || !(choose(exactly) || choose(in_owner))) {
      throw UsageError(fmt::format(
          "`--only {}` matches none of the {} goals: give an owner such as `Unit.member`, a `file:line` or a goal's id",
          pattern, goals.size()));
    }
  }
  std::vector<NamedGoal> selected;
  for (std::size_t i = 0; i < goals.size(); ++i) {
    if (chosen[i]) selected.push_back(goals[i]);
  }
  return selected;
}

void want_only(const std::vector<NamedGoal>& selected, std::vector<vcgen::Proof>& proofs) {
  for (vcgen::Proof& proof : proofs) proof.wanted.assign(proof.wanted.size(), false);
  std::map<vcgen::Proof*, std::size_t> counts;
  for (const NamedGoal& goal : selected) {
    ++counts[goal.proof];
    if (goal.goal->task) goal.proof->wanted.at(*goal.goal->task) = true;
  }
  for (const auto& [proof, count] : counts) {
    const auto& all = proof->conditions.goals;
    const auto advisory = static_cast<std::size_t>(std::ranges::count_if(all, vcgen::is_advisory));
    if (count + advisory == all.size()) proof->wanted.assign(proof->wanted.size(), true);
  }
}

}  // namespace whyrel::driver
