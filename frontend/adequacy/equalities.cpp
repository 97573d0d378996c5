#include "frontend/adequacy/equalities.h"

#include <algorithm>
#include <map>
#include <utility>

namespace whyrel::frontend::adequacy {

std::optional<Equalities::Group> Equalities::find(Variable variable) const {
  const auto found = std::ranges::lower_bound(entries_, variable, {}, &Entry::variable);
  return found != entries_.end() && found->variable == variable ? std::optional(found->group) : std::nullopt;
}

void Equalities::set(Variable variable, Group group) {
  const auto found = std::ranges::lower_bound(entries_, variable, {}, &Entry::variable);
  if (found != entries_.end() && found->variable == variable) {
    found->group = group;
  } else {
    entries_.insert(found, {variable, group});
  }
}

void Equalities::forget_if(const std::function<bool(Variable)>& condition) {
  std::erase_if(entries_, [&](const Entry& entry) { return condition(entry.variable); });
}

bool Equalities::unify(Variable one, Variable another) {
  const std::optional<Group> group = find(one);
  if (!group || group != find(another)) return false;
  if (group->is_open) {
    const Group chosen = new_group(false);
    set(one, chosen);
    set(another, chosen);
  }
  return true;
}

Equalities Equalities::meet(const Equalities& that) const {
  Equalities both;
  std::map<std::pair<std::uint32_t, std::uint32_t>, Group> groups;
  for (const Entry& entry : entries_) {
    const std::optional<Group> theirs = that.find(entry.variable);
    if (!theirs) continue;
    const auto [group, is_new] = groups.try_emplace({entry.group.id, theirs->id});
    if (is_new) group->second = both.new_group(entry.group.is_open || theirs->is_open);
    both.entries_.push_back({entry.variable, group->second});
  }
  return both;
}

}  // namespace whyrel::frontend::adequacy
