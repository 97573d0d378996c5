// Regions as membership formulas. No set theory reaches the solver: each operation unfolds into a formula on members.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <unordered_map>
#include <variant>

#include "vcgen/logic/background.h"

namespace whyrel::vcgen {

using Property = std::function<Term(Term)>;

class Region {
 public:
  using Universal = std::function<Term(const Property&)>;

  // `weight` estimates the size of the formulas that the two functions build.
  Region(Property contains, Universal all, std::size_t weight);
  // A region that is known only by its membership test.
  static Region where(smt::Store& store, smt::Sort reference, const Property& contains,
                      std::optional<Term> set = std::nullopt);
  static Region of(smt::Store& store, const Terms& elements);

  Term contains(Term reference) const;
  // Every member has the property. Singletons and images need no quantifier of their own for this.
  Term all(const Property& property) const { return shared_->all(property); }

  Region unite(smt::Store& store, const Region& that) const;
  // The members for which `keep` holds.
  Region filter(smt::Store& store, const Property& keep, std::size_t weight = 1) const;
  // The union of `part(r)` over the members r.
  Region flat_map(smt::Store& store, const std::function<Region(Term)>& part) const;

  std::size_t weight() const { return shared_->weight; }
  // The region as a term of the sort of sets, if it came from one.
  std::optional<Term> set() const { return shared_->set; }

 private:
  struct Shared {
    Property contains;
    Universal all;
    std::size_t weight;
    std::optional<Term> set;
    std::unordered_map<Term, Term> members;
  };
  std::shared_ptr<Shared> shared_;
};

using Value = std::variant<Term, Region>;

}  // namespace whyrel::vcgen
