// Which method or predicate a name means in a unit.
#pragma once

#include <algorithm>
#include <map>

#include "frontend/check/context.h"

namespace whyrel::frontend::checking {

// The units whose members one unit sees: itself, its interface, and what those import, directly or not.
class View {
 public:
  View(const Context& context, UnitId unit);

  // The members called `name` that `fits` accepts, and that no other hides. More than one is an ambiguity.
  // A module's member hides its interface's, and one that is fewer imports away hides the rest.
  template <typename Key, typename Filter>
  std::vector<Key> find(Names<Key> Members::*table, const std::string& name, const Filter& fits) const {
    std::map<UnitId, Key> found;
    std::vector<UnitId> owners;
    const std::set<UnitId>* declaring = checking::find(context_->declaring_units, name);
    if (declaring == nullptr) return {};
    for (const UnitId unit : *declaring) {
      const Key* member = distances_[unit.index] ? checking::find(context_->members[unit].*table, name) : nullptr;
      if (member == nullptr || !fits(*member)) continue;
      found.emplace(unit, *member);
      owners.push_back(unit);
    }
    std::vector<Key> members;
    for (const UnitId unit : unhidden(owners)) members.push_back(found.at(unit));
    return members;
  }
  template <typename Key>
  std::vector<Key> find(Names<Key> Members::*table, const std::string& name) const {
    return find(table, name, [](Key) { return true; });
  }

  template <typename Key>
  void suggest(Names<Key> Members::*table, Suggestion& suggestion) const {
    for (const UnitId unit : visible_) suggestion.consider_all(context_->members[unit].*table);
  }

  const std::vector<UnitId>& units() const { return visible_; }

 private:
  std::vector<UnitId> unhidden(const std::vector<UnitId>& owners) const;

  const Context* context_;
  std::vector<UnitId> visible_;
  std::vector<std::optional<std::size_t>> distances_;  // By UnitId, in imports.
};

// Lookups for the code and formulas of one unit. Outside a bimodule, the side makes no difference.
class Visibility {
 public:
  Visibility(Context& context, UnitId unit);

  // These report an ambiguous name, but not an unknown one.
  std::optional<MethodId> method(const syntax::Name& name, Side side);
  // What a bimethod of this name relates on `side`.
  std::optional<MethodId> counterpart(const syntax::Name& name, Side side);
  // With no side, for a bimodule's unary predicate, the name must not mean two things.
  std::optional<PredicateId> predicate(const syntax::Name& name, std::optional<Side> side);
  std::optional<PredicateId> relational_predicate(const syntax::Name& name);
  // The bimethod whose spec a call within |_ _| uses.
  std::optional<BimethodId> bimethod(const syntax::Name& name);

  // Those whose members can be named here, on either side.
  std::vector<UnitId> units() const;
  void suggest_methods(Side side, Suggestion& suggestion) const;
  void suggest_predicates(std::optional<Side> side, Suggestion& suggestion) const;

 private:
  template <typename Key, typename Member>
  std::optional<Key> only(const std::vector<Key>& found, const Table<Key, Member>& table, const syntax::Name& name);
  template <typename Key>
  std::vector<Key> on_side(Names<Key> Members::*table, const std::string& name, Side side) const;

  Context& context_;
  UnitId unit_;
  View own_;
  std::optional<BySide<View>> sides_;
};

}  // namespace whyrel::frontend::checking
