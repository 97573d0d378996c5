#include "vcgen/goals/facts.h"

#include <algorithm>
#include <iterator>
#include <set>

namespace whyrel::vcgen {

Terms stateless_facts(Encoder& encoder) {
  Terms found;
  for (const ir::FactId id : encoder.procedure.facts) {
    const ir::Fact& fact = encoder.program.logic.facts[id];
    if (!encoder.functions.is_withheld(fact.admission) && encoder.reads.of(fact.formula).empty())
      found.push_back(encoder.term(fact.formula, Scope{}));
  }
  return found;
}

Facts::Facts(Encoder& encoder, bool skip_trusted, const std::function<Term(Term)>& restate) : encoder_(encoder) {
  for (const ir::FactId id : encoder.procedure.facts) {
    const ir::Fact& fact = encoder.program.logic.facts[id];
    const bool withheld = encoder.functions.is_withheld(fact.admission);
    std::set<ir::Variable> reads = encoder.reads.of(fact.formula);
    // An axiom that reads the state holds in every state, and is assumed in only a few.
    if (!fact.derived && (withheld || !reads.empty())) encoder.hypotheses.note_incomplete();
    if (withheld) continue;
    if (reads.empty()) {
      const Term formula = encoder.term(fact.formula, Scope{});
      offer(restate ? restate(formula) : formula, fact.derived);
    } else if (fact.derived || !skip_trusted) {
      of_state_.push_back({fact.formula, fact.derived, std::move(reads)});
    }
  }
}

// An axiom that shares no symbol and no abstract sort with a query can bear on it only by being contradictory. One
// about a defined function also says something of the symbols in its definition. A lemma waits until all its symbols
// are in the query.
void Facts::offer(Term formula, bool derived) {
  const smt::Store& store = encoder_.store;
  Background& background = encoder_.background;
  std::set<smt::Function> seen;
  std::set<smt::Function> subjects;
  std::set<smt::Function> shared;  // What else an axiom can constrain.
  for (Terms pending{formula}; !pending.empty();) {
    const Term next = pending.back();
    pending.pop_back();
    for_each_subterm(store, next, [&](Term term) {
      std::ranges::copy(background.subjects(store[term].sort), std::inserter(shared, shared.end()));
      if (store[term].kind != smt::Kind::Apply || !seen.insert(store[term].function).second) return true;
      const smt::Function base = background.traits(store[term].function).unfuelled.value_or(store[term].function);
      if (background.traits(base).role == Traits::Role::Undefined) shared.insert(base);
      if (background.traits(base).role != Traits::Role::Theory) return true;
      subjects.insert(base);
      if (derived) return true;
      // At these arguments, part of the definition could fold away.
      const smt::Function function = store[term].function;
      const Term general = encoder_.store.apply(function, background.fresh_arguments(function));
      if (const auto definition = background.instance(general)) pending.push_back(*definition);
      return true;
    });
  }
  if (derived || subjects.empty()) {
    encoder_.hypotheses.await({subjects.begin(), subjects.end()}, formula);
    return;
  }
  subjects.merge(shared);
  for (const smt::Function subject : subjects) background.attach(subject, [formula] { return formula; });
}

Term Facts::instance(OfState& fact, const State& state) {
  std::vector<Version> versions;
  versions.reserve(fact.reads.size());
  for (const ir::Variable variable : fact.reads) versions.push_back(encoder_.heap.version(state, variable));
  const auto [entry, is_new] = fact.instances.try_emplace(std::move(versions));
  if (is_new) entry->second = encoder_.term(fact.formula, Scope::in(state));
  return entry->second;
}

void Facts::assume_axioms(const State& state) {
  for (OfState& fact : of_state_) {
    if (!fact.derived) encoder_.hypotheses.assume(instance(fact, state));
  }
}

void Facts::add_landmark(const State& state) {
  constexpr std::size_t kMostLandmarks = 5;
  assume_axioms(state);
  if (landmarks_.size() == kMostLandmarks) landmarks_.erase(landmarks_.begin() + 1);
  landmarks_.push_back({state, encoder_.hypotheses.path()});
}

// A state is known to be well formed only on the path that leads to it.
Terms Facts::lemmas(const State& state) {
  Terms found = encoder_.hypotheses.within_reach();
  for (OfState& fact : of_state_) {
    if (!fact.derived) continue;
    const Term here = instance(fact, state);
    found.push_back(here);
    for (const Landmark& landmark : landmarks_) {
      const Term there = instance(fact, landmark.state);
      if (there != here) found.push_back(encoder_.store.implies(landmark.path, there));
    }
  }
  return found;
}

}  // namespace whyrel::vcgen
