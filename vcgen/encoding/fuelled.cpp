#include "vcgen/encoding/fuelled.h"

#include <fmt/core.h>

namespace whyrel::vcgen {

Term Fuelled::apply(const Terms& arguments, Fuel fuel) {
  smt::Store& store = background_.store();
  if (fuel.amount == 0) return store.apply(base_, arguments);
  if (!synonyms_.contains(fuel)) {
    const smt::FunctionInfo& info = store[base_];
    const std::string name = fmt::format("{}.{}{}", info.name, fuel.deep ? "deep" : "fuel", fuel.amount);
    const smt::Function synonym = background_.declare(name, info.parameters, info.result, {.unfuelled = base_});
    background_.define(synonym, [this, &store, synonym, fuel](const Terms& values) {
      const Term fuelled = store.apply(synonym, values);
      return store.conjunction({store.equal(fuelled, store.apply(base_, values)), definition_(values, fuel.less())});
    });
    synonyms_.emplace(fuel, synonym);
  }
  return store.apply(synonyms_.at(fuel), arguments);
}

Term Fuelled::refill() {
  smt::Store& store = background_.store();
  const Terms arguments = background_.fresh_arguments(base_);
  const Term usual = apply(arguments, Fuel{});
  return store.forall(arguments, store.equal(apply(arguments, Fuel::plenty()), apply(arguments, Fuel::none())),
                      {{usual}});
}

}  // namespace whyrel::vcgen
