// Shorter forms for what a long run of allocations, writes or connections has done. A solver would follow such a run
// one version at a time, for each object. Short runs keep the plain forms, which give it more to match on.
#include <ranges>
#include <utility>

#include "vcgen/heap/heap.h"

namespace whyrel::vcgen {

using smt::Store;

// Gives alloc or the refperm one more member, and gives the run that leads to its new version.
const Heap::Additions& Heap::add_member(State& state, ir::Variable variable, Term member) {
  const auto before = std::get<Region>(read(state, variable));
  const auto found = additions_.find(version(state, variable));
  Additions run = found != additions_.end() ? found->second : Additions{before};
  run.members.push_back(member);
  assign(state, variable,
         run.members.size() <= kLongestPlainRun ? before.unite(store_, Region::of(store_, {member}))
                                                : run.start.unite(store_, Region::of(store_, run.members)));
  return additions_.emplace(version(state, variable), std::move(run)).first->second;
}

// The objects of a long run are numbered, which keeps them apart. Each is a fresh constant that differs from all
// earlier objects, and `number` occurs nowhere else, so some function gives each the position that it has in its run.
Term Heap::allocate(State& state, Side side, Term object) {
  const Region before = alloc(state, side);
  const Additions& run = add_member(state, ir::Variable::alloc(side), object);
  origins_.emplace(object, Origin{side, true});
  const std::size_t count = run.members.size();
  if (count <= kLongestPlainRun) return store_.negation(before.contains(object));
  if (!numbers_[side]) numbers_[side] = background_.declare("number", {values_.reference_sort()}, Store::kInt);
  Terms facts{store_.negation(run.start.contains(object)), store_.negation(alloc(State{}, side).contains(object))};
  for (std::size_t i = count == kLongestPlainRun + 1 ? 0 : count - 1; i < count; ++i) {
    const Term member = run.members[i];
    facts.push_back(
        store_.equal(store_.apply(*numbers_[side], {member}), store_.integer(static_cast<std::int64_t>(i))));
  }
  return store_.conjunction(facts);
}

// A new object differs from the other new objects of its side, and from that side's values at the start. On a path that
// does not make it nothing is said of it, so it may be taken to differ there too.
bool Heap::are_apart(Term one, Term another) const {
  if (!store_[another].free.empty()) return false;
  const auto first = origins_.find(one);
  const auto second = origins_.find(another);
  if (first != origins_.end() && second != origins_.end() && first->second.side == second->second.side &&
      (first->second.is_new || second->second.is_new))
    return true;
  return hypotheses_.is_settled(store_.differ(one, another));
}

Term Heap::read_through_writes(smt::Function symbol, Term object) {
  auto write = writes_.find(symbol);
  const Term plain = store_.apply(symbol, {object});
  if (write == writes_.end()) return plain;
  if (write->second.object == object) background_.equate(plain, write->second.value);
  if (write->second.count <= kLongestPlainRun) return plain;
  std::vector<const Write*> possible;
  for (; write != writes_.end() && write->second.object != object; write = writes_.find(symbol)) {
    if (!are_apart(write->second.object, object)) possible.push_back(&write->second);
    symbol = write->second.before;
  }
  Term found = write != writes_.end() ? write->second.value : store_.apply(symbol, {object});
  for (const Write* each : possible | std::views::reverse)
    found = store_.ite(store_.equal(object, each->object), each->value, found);
  return found;
}

// The `set`s that made the array, latest first, if they are many.
Terms Values::long_run_of_sets(const ArraySymbols& symbols, Term array) const {
  Terms sets;
  for (array = background_.meaning(array);
       store_[array].kind == smt::Kind::Apply && store_[array].function == symbols.set;
       array = background_.meaning(store_[array].arguments[0]))
    sets.push_back(array);
  return sets.size() > kLongestPlainRun ? sets : Terms{};
}

Term Values::length(const Type& array, Term value) {
  const Terms sets = long_run_of_sets(arrays(array), value);
  return store_.apply(arrays(array).length, {sets.empty() ? value : store_[sets.back()].arguments[0]});
}

// A `set` keeps the length and changes nothing out of range. So in range the latest write to the index counts, and out
// of range the first array's unknown value does.
Value Values::element(const Type& array, Term value, Term index) {
  const Terms sets = long_run_of_sets(arrays(array), value);
  const Term first = sets.empty() ? value : store_[sets.back()].arguments[0];
  const Term unwritten = store_.apply(arrays(array).get, {first, index});
  if (sets.empty()) return unpack(array.element(), unwritten);
  Term found = unwritten;
  for (const Term set : sets | std::views::reverse)
    found = store_.ite(store_.equal(index, store_[set].arguments[1]), store_[set].arguments[2], found);
  return unpack(array.element(), store_.ite(in_range(array, first, index), found, unwritten));
}

}  // namespace whyrel::vcgen
