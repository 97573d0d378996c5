#include "vcgen/heap/region.h"

#include <utility>

namespace whyrel::vcgen {

Region::Region(Property contains, Universal all, std::size_t weight)
    : shared_(std::make_shared<Shared>(Shared{std::move(contains), std::move(all), weight})) {}

Region Region::where(smt::Store& store, smt::Sort reference, const Property& contains, std::optional<Term> set) {
  const auto all = [&store, reference, contains](const Property& property) {
    const Term member = store.fresh_variable(reference);
    const Term guard = contains(member);
    return store.forall({member}, store.implies(guard, property(member)));
  };
  Region region(contains, all, 1);
  region.shared_->set = set;
  return region;
}

Region Region::of(smt::Store& store, const Terms& elements) {
  const auto map = [elements](const Property& property) {
    Terms results;
    for (const Term element : elements) results.push_back(property(element));
    return results;
  };
  return {[&store, map](Term reference) {
            return store.disjunction(map([&](Term element) { return store.equal(reference, element); }));
          },
          [&store, map](const Property& property) { return store.conjunction(map(property)); }, elements.size()};
}

Term Region::contains(Term reference) const {
  if (!shared_->members.contains(reference)) shared_->members.emplace(reference, shared_->contains(reference));
  return shared_->members.at(reference);
}

Region Region::unite(smt::Store& store, const Region& that) const {
  return {[&store, a = *this, that](Term r) {
            return store.disjunction({a.contains(r), that.contains(r)});
          },
          [&store, a = *this, that](const Property& p) {
            return store.conjunction({a.all(p), that.all(p)});
          },
          weight() + that.weight() + 1};
}

Region Region::filter(smt::Store& store, const Property& keep, std::size_t weight) const {
  const auto all = [&store, a = *this, keep](const Property& property) {
    return a.all([&](Term member) {
      const Term kept = keep(member);
      return store.implies(kept, property(member));
    });
  };
  return {[&store, a = *this, keep](Term r) {
            return store.conjunction({a.contains(r), keep(r)});
          },
          all, this->weight() + weight};
}

Region Region::flat_map(smt::Store& store, const std::function<Region(Term)>& part) const {
  const auto contains = [&store, a = *this, part](Term reference) {
    return store.negation(a.all([&](Term member) { return store.negation(part(member).contains(reference)); }));
  };
  const auto all = [a = *this, part](const Property& property) {
    return a.all([&](Term member) { return part(member).all(property); });
  };
  return {contains, all, weight() + 5};
}

}  // namespace whyrel::vcgen
