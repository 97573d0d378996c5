#include "vcgen/goals/conjectures.h"

#include <algorithm>

#include "vcgen/goals/induction.h"

namespace whyrel::vcgen {
namespace {

using smt::Kind;
using smt::Store;

// Whether the application is of a function from a datatype to the integers, such as a length.
bool is_size(const Store& store, Term use) {
  const smt::Node& node = store[use];
  return node.sort == Store::kInt && node.arguments.size() == 1 &&
         store[store[node.arguments[0]].sort].kind == smt::SortInfo::Kind::Datatype;
}

// The size of a result is that of the arguments together, or else is one of the arguments.
Terms guess_sizes(Store& store, smt::Function size, Term use) {
  const Term of_result = store.apply(size, {use});
  const Term zero = store.integer(0);
  Term sum = zero;
  Terms counts;
  for (const Term argument : store[use].arguments) {
    if (store[argument].sort == store[use].sort)
      sum = store.arithmetic(Kind::Add, {sum, store.apply(size, {argument})});
    if (store[argument].sort == Store::kInt)
      counts.push_back(
          store.implies(store.arithmetic(Kind::LessEqual, {zero, argument}), store.equal(of_result, argument)));
  }
  return sum != zero ? Terms{store.equal(of_result, sum)} : counts;
}

}  // namespace

Terms conjectures(Encoder& encoder) {
  constexpr std::size_t kMostGuesses = 4;
  constexpr std::size_t kMostSteps = 2;
  Store& store = encoder.store;
  const Terms uses = encoder.functions.recursive_uses();
  Terms found;
  const auto guess = [&](Term use, Term formula) {
    if (found.size() == kMostGuesses) return;
    const Term domain = encoder.functions.domain(use).value_or(Store::kTrue);
    const Term closed = store.forall(store[use].arguments, store.implies(domain, formula));
    Terms steps = induction_schemes(encoder, closed);
    steps.resize(std::min(steps.size(), kMostSteps));
    if (!steps.empty()) found.push_back(store.implies(store.disjunction(steps), closed));
  };
  for (const Term size : uses) {
    if (!is_size(store, size)) continue;
    for (const Term use : uses) {
      if (store[use].sort != store[store[size].arguments[0]].sort) continue;
      for (const Term formula : guess_sizes(store, store[size].function, use)) guess(use, formula);
    }
    guess(size, store.arithmetic(Kind::LessEqual, {store.integer(0), size}));
  }
  return found;
}

}  // namespace whyrel::vcgen
