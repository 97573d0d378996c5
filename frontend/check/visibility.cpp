#include "frontend/check/visibility.h"

#include <fmt/core.h>

#include <set>

namespace whyrel::frontend::checking {

View::View(const Context& context, UnitId unit) : context_(&context), distances_(context.program.units.size()) {
  const auto reach = [&](UnitId id, std::size_t distance) {
    for (const UnitId part : {id, context.program.units[id].interface.value_or(id)}) {
      if (distances_[part.index]) continue;
      distances_[part.index] = distance;
      visible_.push_back(part);
    }
  };
  reach(unit, 0);
  for (std::size_t next = 0; next != visible_.size();) {
    const UnitId id = visible_[next++];
    for (const typed::Import& import : context.program.units[id].imports) reach(import.unit, *distances_[id.index] + 1);
  }
}

std::vector<UnitId> View::unhidden(const std::vector<UnitId>& owners) const {
  const std::set<UnitId> all(owners.begin(), owners.end());
  std::set<UnitId> implemented;
  for (const UnitId unit : owners) {
    if (const auto interface = context_->program.units[unit].interface) implemented.insert(*interface);
  }
  // A module that hides its interface takes the interface's place in the order, and only then does its own count.
  std::map<std::pair<std::size_t, std::size_t>, std::vector<UnitId>> ranked;
  for (const UnitId unit : owners) {
    if (implemented.contains(unit)) continue;
    const UnitId interface = context_->program.units[unit].interface.value_or(unit);
    ranked[{*distances_[(all.contains(interface) ? interface : unit).index], *distances_[unit.index]}].push_back(unit);
  }
  return ranked.empty() ? std::vector<UnitId>{} : ranked.begin()->second;
}

Visibility::Visibility(Context& context, UnitId unit) : context_(context), unit_(unit), own_(context, unit) {
  const typed::Unit& self = context.program.units[unit];
  if (self.kind == UnitKind::Bimodule) sides_ = {View(context, self.sides.left), View(context, self.sides.right)};
}

template <typename Key, typename Member>
std::optional<Key> Visibility::only(const std::vector<Key>& found, const Table<Key, Member>& table,
                                    const syntax::Name& name) {
  if (found.empty()) return std::nullopt;
  for (const Key key : found) context_.note(name, table[key].range);
  if (found.size() > 1) {
    const Member& first = table[found[0]];
    const Member& second = table[found[1]];
    const auto& units = context_.program.units;
    context_.error(name.range,
                   fmt::format("`{}` is ambiguous: both `{}` and `{}` declare it", name.text, units[first.unit].name,
                               units[second.unit].name),
                   {{first.range, "declared here"}, {second.range, "and here"}});
  }
  return found.front();
}

// A name means what it does in the side's module, so that a biprogram projects to that module's code.
template <typename Key>
std::vector<Key> Visibility::on_side(Names<Key> Members::*table, const std::string& name, Side side) const {
  std::vector<Key> found = sides_ ? (*sides_)[side].find(table, name) : std::vector<Key>{};
  return found.empty() ? own_.find(table, name) : found;
}

std::optional<MethodId> Visibility::method(const syntax::Name& name, Side side) {
  return only(on_side(&Members::methods, name.text, side), context_.program.methods, name);
}

std::optional<MethodId> Visibility::counterpart(const syntax::Name& name, Side side) {
  return only((*sides_)[side].find(&Members::methods, name.text), context_.program.methods, name);
}

std::optional<PredicateId> Visibility::predicate(const syntax::Name& name, std::optional<Side> side) {
  if (const PredicateId* own = find(context_.members[unit_].predicates, name.text)) {
    context_.note(name, context_.program.predicates[*own].range);
    return *own;
  }
  std::vector<PredicateId> found = on_side(&Members::predicates, name.text, side.value_or(Side::Left));
  if (!side) {
    for (const PredicateId right : on_side(&Members::predicates, name.text, Side::Right)) {
      if (std::ranges::count(found, right) == 0) found.push_back(right);
    }
  }
  return only(found, context_.program.predicates, name);
}

std::optional<PredicateId> Visibility::relational_predicate(const syntax::Name& name) {
  return only(own_.find(&Members::relational_predicates, name.text), context_.program.predicates, name);
}

// A bimethod's spec is about two particular methods, so it says nothing of others that share their name.
std::optional<BimethodId> Visibility::bimethod(const syntax::Name& name) {
  const typed::Program& program = context_.program;
  const BySide<std::optional<MethodId>> called{method(name, Side::Left), method(name, Side::Right)};
  const auto applies = [&](BimethodId id) {
    return std::ranges::all_of(kSides, [&](Side side) {
      const std::optional<MethodId> related = program.bimethods[id].methods[side];
      return called[side] == related ||
             (called[side] && related && called[side] == program.methods[*related].implements);
    });
  };
  return only(own_.find(&Members::bimethods, name.text, applies), program.bimethods, name);
}

std::vector<UnitId> Visibility::units() const {
  std::vector<UnitId> all = own_.units();
  for (const Side side : kSides) {
    if (sides_) all.insert(all.end(), (*sides_)[side].units().begin(), (*sides_)[side].units().end());
  }
  return all;
}

void Visibility::suggest_methods(Side side, Suggestion& suggestion) const {
  own_.suggest(&Members::methods, suggestion);
  own_.suggest(&Members::bimethods, suggestion);
  if (sides_) (*sides_)[side].suggest(&Members::methods, suggestion);
}

void Visibility::suggest_predicates(std::optional<Side> side, Suggestion& suggestion) const {
  own_.suggest(side ? &Members::predicates : &Members::relational_predicates, suggestion);
  if (sides_ && side) (*sides_)[*side].suggest(&Members::predicates, suggestion);
}

}  // namespace whyrel::frontend::checking
