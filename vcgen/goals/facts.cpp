#include "vcgen/goals/facts.h"

#include <set>

namespace whyrel::vcgen {

Facts::Facts(Encoder& encoder) : encoder_(encoder) {
  for (const ir::FactId id : encoder.procedure.facts) {
    const ir::Fact& fact = encoder.program.logic.facts[id];
    if (encoder.functions.is_withheld(fact.admission)) continue;
    std::set<ir::Variable> reads = encoder.reads.of(fact.formula);
    if (reads.empty()) {
      offer(encoder.term(fact.formula, Scope{}));
    } else {
      of_state_.push_back({fact.formula, std::move(reads)});
    }
  }
}

// A fact that shares no symbol with a query can bear on it only by being contradictory.
void Facts::offer(Term formula) {
  const smt::Store& store = encoder_.store;
  std::set<smt::Function> subjects;
  for_each_subterm(store, formula, [&](Term term) {
    if (store[term].kind != smt::Kind::Apply) return true;
    const smt::Function function = store[term].function;
    const smt::Function base = encoder_.background.traits(function).unfuelled.value_or(function);
    if (encoder_.background.traits(base).role == Traits::Role::Theory) subjects.insert(base);
    return true;
  });
  if (subjects.empty()) encoder_.hypotheses.assume(formula);
  for (const smt::Function subject : subjects) encoder_.background.attach(subject, [formula] { return formula; });
}

Terms Facts::in(const State& state) {
  Terms found;
  for (OfState& fact : of_state_) {
    std::vector<Version> versions;
    versions.reserve(fact.reads.size());
    for (const ir::Variable variable : fact.reads) versions.push_back(encoder_.heap.version(state, variable));
    const auto [instance, is_new] = fact.instances.try_emplace(std::move(versions));
    if (is_new) instance->second = encoder_.term(fact.formula, Scope::in(state));
    found.push_back(instance->second);
  }
  return found;
}

}  // namespace whyrel::vcgen
