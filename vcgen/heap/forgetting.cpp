// What is known of a state that was not computed: that it is well formed, and what it kept from an earlier one.
// Unlike a definition, these axioms constrain earlier symbols, so each holds only on the path where it arose.
#include <algorithm>
#include <set>

#include "vcgen/heap/heap.h"

namespace whyrel::vcgen {

using Kind = ir::Variable::Kind;
using smt::Store;

void Heap::attach(smt::Function symbol, Term path, const LazyFormula& axiom) {
  background_.attach(symbol, [this, path, axiom] { return store_.implies(path, axiom()); });
}

// Every allocated object of the field's class holds a well-formed value there, and an array's length is its slots'.
Term Heap::field_is_well_formed(const State& state, ir::Variable field) {
  const FieldId id{field.index};
  const Field& declared = program_.layout.fields[id];
  const std::optional<ArrayFields>& array = program_.layout.classes[declared.owner].array;
  const bool sizes_array = array && (array->length == id || array->slots == id);
  if (!sizes_array && !declared.type.holds_references()) return Store::kTrue;

  const Term object = store_.fresh_variable(values_.reference_sort());
  const Region allocated = alloc(state, field.side);
  const Term guard = store_.conjunction({allocated.contains(object), values_.has_class(object, declared.owner)});
  const Value value = read_field(state, field, object);
  Terms axioms{store_.forall({object}, store_.implies(guard, values_.well_formed(declared.type, value, allocated)))};
  if (sizes_array) {
    const Term length = std::get<Term>(read_field(state, ir::Variable::field(array->length, field.side), object));
    const Term slots = std::get<Term>(read_field(state, ir::Variable::field(array->slots, field.side), object));
    const Term sized = store_.equal(length, values_.length(program_.layout.fields[array->slots].type, slots));
    axioms.push_back(store_.forall({object}, store_.implies(guard, sized), {{std::get<Term>(value)}}));
  }
  return store_.conjunction(axioms);
}

// A paired reference is allocated, and so is its partner, which has its class.
Term Heap::refperm_is_well_formed(const State& state) {
  const auto related = std::get<Region>(read(state, ir::Variable::refperm()));
  const Term reference = store_.fresh_variable(values_.reference_sort());
  const Term partner = values_.partner(Side::Left, reference);
  const Term own_class = values_.class_of(reference);
  const Term proper =
      store_.conjunction({alloc(state, Side::Left).contains(reference), alloc(state, Side::Right).contains(partner),
                          store_.equal(values_.class_of(partner), own_class)});
  const Term guard = store_.conjunction({related.contains(reference), store_.differ(reference, values_.null())});
  return store_.conjunction({related.contains(values_.null()), store_.forall({reference}, store_.implies(guard, proper),
                                                                             {{related.contains(reference)}})});
}

void Heap::constrain(const State& state, ir::Variable variable, const Version& fresh, Term path) {
  attach(symbol_of(fresh), path, [=, this] {
    if (variable.kind == Kind::Field) return field_is_well_formed(state, variable);
    if (variable.kind == Kind::Refperm) return refperm_is_well_formed(state);
    if (variable.kind == Kind::Alloc) return store_.negation(alloc(state, variable.side).contains(values_.null()));
    if (!type_of(variable).holds_references()) return Store::kTrue;
    return values_.well_formed(type_of(variable), read(state, variable), alloc(state, variable.side));
  });
}

// Objects stay allocated, and pairs stay paired.
void Heap::grow(const State& state, const State& earlier, ir::Variable variable, Term path) {
  attach(symbol_of(version(state, variable)), path, [=, this] {
    const auto now = std::get<Region>(read(state, variable));
    return std::get<Region>(read(earlier, variable)).all([&](Term member) { return now.contains(member); });
  });
}

// Null keeps its fields too: they are unknown, but nothing can write them.
void Heap::keep(const State& state, const State& earlier, const Forgotten& field, Term path) {
  const auto after = std::get<smt::Function>(*version(state, field.variable));
  attach(after, path, [=, this] {
    const auto before = std::get<smt::Function>(*version(earlier, field.variable));
    const Terms arguments = background_.fresh_arguments(after);
    const Term object = arguments[0];
    const Term outside = field.region ? store_.negation(field.region->contains(object)) : Store::kFalse;
    const Term kept = store_.conjunction({alloc(earlier, field.variable.side).contains(object), outside});
    const Term guard = store_.disjunction({store_.equal(object, values_.null()), kept});
    const Term now = store_.apply(after, arguments);
    const Term then = store_.apply(before, arguments);
    return store_.forall(arguments, store_.implies(guard, store_.equal(now, then)), {{now}, {then}});
  });
}

void Heap::forget(State& state, const std::vector<Forgotten>& forgotten, Term path) {
  std::vector<Forgotten> all = forgotten;
  std::set<ir::Variable> named;
  for (const Forgotten& item : forgotten) named.insert(item.variable);
  for (const Side side : kSides) {
    if (!named.contains(ir::Variable::alloc(side))) continue;
    const Region none = Region::of(store_, {});
    for (const FieldId id : program_.layout.fields.ids()) {
      if (!named.contains(ir::Variable::field(id, side))) all.push_back({ir::Variable::field(id, side), none});
    }
  }

  const State earlier = state;
  for (const Forgotten& item : all) state.set(item.variable, unknown(item.variable));
  for (const Forgotten& item : all) {
    constrain(state, item.variable, state.find(item.variable), path);
    if (item.variable.kind == Kind::Field) keep(state, earlier, item, path);
    if (item.variable.kind == Kind::Alloc || item.variable.kind == Kind::Refperm)
      grow(state, earlier, item.variable, path);
  }
}

}  // namespace whyrel::vcgen
