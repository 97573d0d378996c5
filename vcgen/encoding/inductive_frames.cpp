// Carries an inductive predicate from one state to another.
//
// Each frame rule is rule induction in the first state, for the property "if the arguments lie within some region, the
// predicate holds in the second state". That is sound for any region and any two states. The solver completes the
// step where the region is closed under the fields that the rules follow and the states agree on it.
#include <algorithm>

#include "vcgen/encoding/encoder.h"
#include "vcgen/ir/build.h"

namespace whyrel::vcgen {

using smt::Store;

// The parameters that every rule passes on unchanged to its premises.
std::vector<bool> Inductives::fixed_parameters(ir::PredicateId id) const {
  const ir::Predicate& predicate = encoder_.program.logic.predicates[id];
  std::vector<bool> fixed(predicate.parameters.size(), true);
  for (const ir::Rule& each : predicate.rules) {
    const ir::PredicateUse* first = nullptr;
    const std::function<void(const ir::Expr&)> visit = [&](const ir::Expr& expr) {
      ir::for_each_child(expr, visit);
      const auto* use = std::get_if<ir::PredicateUse>(&expr->form);
      if (use == nullptr || use->predicate != id) return;
      for (std::size_t i = 0; first != nullptr && i < fixed.size(); ++i) {
        const auto* a = std::get_if<ir::Bound>(&first->arguments[i]->form);
        const auto* b = std::get_if<ir::Bound>(&use->arguments[i]->form);
        fixed[i] = fixed[i] && a != nullptr && b != nullptr && a->binder == b->binder;
      }
      if (first == nullptr) first = use;
    };
    visit(each.formula);
  }
  return fixed;
}

Term Inductives::frame(Instance& from, Instance& to, const std::optional<Region>& within, Term owner) {
  Store& store = encoder_.store;
  Background& background = encoder_.background;
  const std::vector<bool> fixed = fixed_parameters(from.id);
  const Terms arguments = background.fresh_arguments(from.symbol->base());
  const auto moves = [&](std::size_t i) {
    return !fixed[i] && store[arguments[i]].sort == encoder_.values.reference_sort();
  };
  const auto applies = [&](const Terms& values) {
    Terms conditions;
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (fixed[i]) conditions.push_back(store.equal(values[i], arguments[i]));
      if (!within || !moves(i)) continue;
      conditions.push_back(
          store.disjunction({store.equal(values[i], encoder_.values.null()), within->contains(values[i])}));
    }
    return store.conjunction(conditions);
  };

  // The step is stated once for each region and each value of the fixed parameters, under a name.
  Terms indexes;
  smt::Pattern anchor;
  bool any_moves = false;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (fixed[i]) indexes.push_back(arguments[i]);
    if (!within || !moves(i) || std::exchange(any_moves, true)) continue;
    const Term member = within->contains(arguments[i]);
    if (!std::ranges::binary_search(store[member].free, owner)) continue;
    indexes.push_back(owner);
    anchor.push_back(member);
  }
  if (within && !any_moves) return Store::kTrue;
  std::vector<smt::Sort> sorts;
  for (const Term index : indexes) sorts.push_back(store[index].sort);
  const Term step = store.apply(background.declare("framed", sorts, Store::kBool), indexes);
  const auto property = [&](const Terms& values) {
    const Term guard = applies(values);
    return store.implies(guard, to.symbol->apply(values, Fuel::none()));
  };
  // The conclusion of each rule needs fuel, to be derived in the second state.
  const Term closed = rules(
      from,
      [&](const Terms& values) {
        return store.conjunction({from.symbol->apply(values, Fuel::none()), property(values)});
      },
      [&](const Terms& values) {
        const Term guard = applies(values);
        return store.implies(guard, to.symbol->apply(values, Fuel{1}));
      });

  const Term before = from.symbol->apply(arguments, Fuel::none());
  const Term after = to.symbol->apply(arguments, Fuel::none());
  std::vector<smt::Pattern> patterns{anchor, anchor};
  patterns[0].push_back(before);
  patterns[1].push_back(after);
  Terms variables = arguments;
  variables.push_back(owner);
  const Term carried = store.disjunction({store.negation(before), property(arguments), store.negation(step)});
  return store.conjunction(
      {store.forall(indexes, store.implies(closed, step), {{step}}), store.forall(variables, carried, patterns)});
}

// For a predicate that takes its own footprint: the property is "if the states agree on that region, it holds in the
// second state".
Term Inductives::frame_by_parameter(Instance& from, Instance& to, std::size_t index) {
  Store& store = encoder_.store;
  Heap& heap = encoder_.heap;
  const auto guarded = [&](const Terms& values, Fuel fuel) {
    const auto footprint = std::get<Region>(encoder_.values.unpack(Type::region(), values[index]));
    const Term agreed = footprint.all([&](Term object) {
      Terms same;
      for (const ir::Variable field : encoder_.reads.of(from.id)) {
        if (field.kind != ir::Variable::Kind::Field) continue;
        const Value before = heap.read_field(from.state, field, object);
        same.push_back(encoder_.values.equal(heap.type_of(field), before, heap.read_field(to.state, field, object)));
      }
      return store.conjunction(same);
    });
    return store.implies(agreed, to.symbol->apply(values, fuel));
  };
  const Term closed = rules(
      from, [&](const Terms& values) { return guarded(values, Fuel::none()); },
      [&](const Terms& values) { return guarded(values, Fuel{1}); });
  const Terms arguments = encoder_.background.fresh_arguments(from.symbol->base());
  const Term before = from.symbol->apply(arguments, Fuel::none());
  const Term carried = store.implies(before, guarded(arguments, Fuel::none()));
  return store.implies(closed,
                       store.forall(arguments, carried, {{before}, {to.symbol->apply(arguments, Fuel::none())}}));
}

Term Inductives::frames(Instance& from, Instance& to) {
  const Term owner = encoder_.store.fresh_variable(encoder_.values.reference_sort());
  Terms all{frame(from, to, std::nullopt, owner)};
  // Only the sides matter here, and an instance that differs from another reads some variable.
  const Side side = encoder_.reads.of(from.id).begin()->side;
  for (const Region& region : encoder_.heap.regions(from.state, side, owner))
    all.push_back(frame(from, to, region, owner));
  const std::vector<ir::Binder>& parameters = encoder_.program.logic.predicates[from.id].parameters;
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    if (parameters[i]->type.kind == Type::Kind::Region) all.push_back(frame_by_parameter(from, to, i));
  }
  return encoder_.store.conjunction(all);
}

}  // namespace whyrel::vcgen
