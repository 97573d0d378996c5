// Introduction, inversion and induction.
#include "vcgen/encoding/inductives.h"

#include <algorithm>
#include <stdexcept>

#include "vcgen/encoding/encoder.h"

namespace whyrel::vcgen {
namespace {

// A new instance is framed against the first one and this many of the latest.
constexpr std::size_t kLatestFramed = 3;

}  // namespace

Inductives::Instance& Inductives::instance(ir::PredicateId id, const State& state) {
  const ir::Predicate& predicate = encoder_.program.logic.predicates[id];
  std::vector<Version> versions;
  for (const ir::Variable variable : encoder_.reads.of(id)) versions.push_back(encoder_.heap.version(state, variable));
  Instance*& known = by_versions_[{id, std::move(versions)}];
  if (known != nullptr) return *known;

  std::vector<Instance*> earlier;
  for (Instance& other : instances_) {
    if (other.id == id && encoder_.hypotheses.has_reached(other.symbol->base())) earlier.push_back(&other);
  }
  if (earlier.size() > kLatestFramed + 1) earlier.erase(earlier.begin() + 1, earlier.end() - kLatestFramed);

  std::vector<smt::Sort> sorts;
  sorts.reserve(predicate.parameters.size());
  for (const ir::Binder& parameter : predicate.parameters) sorts.push_back(encoder_.values.sort(parameter->type));
  const Traits traits{.role = Traits::Role::Theory, .approximate = true};
  const smt::Function base = encoder_.background.declare(predicate.name, sorts, smt::Store::kBool, traits);
  Instance& added = instances_.emplace_back();
  added.id = id;
  added.state = state;
  added.earlier = earlier;
  added.symbol.emplace(encoder_.background, base,
                       [this, &added](const Terms& arguments, Fuel fuel) { return unfolding(added, arguments, fuel); });
  for (Instance* from : earlier)
    encoder_.background.attach(base, [this, from, &added] { return frames(*from, added); });
  known = &added;
  return added;
}

Term Inductives::use(ir::PredicateId id, const Terms& arguments, const Scope& scope) {
  if (scope.replacement && scope.replacement->first == id) return scope.replacement->second(arguments);
  return instance(id, scope.state).symbol->apply(arguments, Fuel{});
}

Term Inductives::rule(const ir::Expr& formula, const Scope& scope, const Schema& conclusion) {
  smt::Store& store = encoder_.store;
  if (const auto* use = std::get_if<ir::PredicateUse>(&formula->form)) {
    return conclusion(encoder_.packed(use->arguments, scope));
  }
  if (const auto* let = std::get_if<ir::Let>(&formula->form)) {
    return rule(let->body, scope.with(let->binder, encoder_.value(let->value, scope)), conclusion);
  }
  if (const auto* all = std::get_if<ir::Quantifier>(&formula->form);
      all != nullptr && all->quantity == Quantity::Forall) {
    Terms variables;
    const Scope inner = encoder_.bind_fresh(all->binders, scope, variables);
    return store.forall(variables, rule(all->body, inner, conclusion));
  }
  const auto* implication = std::get_if<ir::Operation>(&formula->form);
  if (implication == nullptr || implication->op != Op::Implies) throw std::logic_error("a rule has no conclusion");
  const Term premise = encoder_.term(implication->operands[0], scope);
  return store.implies(premise, rule(implication->operands[1], scope, conclusion));
}

Terms Inductives::each_rule(const Instance& instance, const Schema& premise, const Schema& conclusion) {
  Scope scope = Scope::in(instance.state);
  scope.replacement = {instance.id, premise};
  Terms all;
  for (const ir::Rule& each : encoder_.program.logic.predicates[instance.id].rules) {
    all.push_back(rule(each.formula, scope, conclusion));
  }
  return all;
}

Term Inductives::rules(const Instance& instance, const Schema& premise, const Schema& conclusion) {
  return encoder_.store.conjunction(each_rule(instance, premise, conclusion));
}

// The predicate holds exactly if some rule derives it. The least fixed point is a fixed point, as the rules are
// positive.
Term Inductives::unfolding(Instance& instance, const Terms& arguments, Fuel fuel) {
  smt::Store& store = encoder_.store;
  const auto premise = [&](const Terms& values) { return instance.symbol->apply(values, fuel); };
  const Term underivable = rules(instance, premise, [&](const Terms& values) {
    Terms differences;
    for (std::size_t i = 0; i < values.size(); ++i) differences.push_back(store.differ(arguments[i], values[i]));
    return store.disjunction(differences);
  });
  return store.equal(instance.symbol->apply(arguments, Fuel::none()), store.negation(underivable));
}

Terms Inductives::closed_under_rules(Instance& instance, const Schema& property, Fuel fuel) {
  const auto premise = [&](const Terms& values) {
    return encoder_.store.conjunction({instance.symbol->apply(values, fuel), property(values)});
  };
  return each_rule(instance, premise, [&](const Terms& values) {
    const Term derived = instance.symbol->apply(values, fuel);
    return encoder_.store.implies(derived, property(values));
  });
}

std::optional<Inductives::Step> Inductives::induction_step(Term atom, const Schema& property) {
  const smt::Node& node = encoder_.store[atom];
  if (node.kind != smt::Kind::Apply) return std::nullopt;
  const std::optional<smt::Function> base = encoder_.background.traits(node.function).unfuelled;
  const auto found =
      std::ranges::find_if(instances_, [&](const Instance& each) { return each.symbol->base() == base; });
  if (found == instances_.end()) return std::nullopt;
  return Step{&encoder_.program.logic.predicates[found->id], closed_under_rules(*found, property, Fuel{})};
}

std::vector<Inductives::Instance*> Inductives::reached() {
  std::vector<Instance*> found;
  for (Instance& each : instances_) {
    if (encoder_.hypotheses.has_reached(each.symbol->base())) found.push_back(&each);
  }
  return found;
}

Terms Inductives::introductions() {
  Terms found;
  for (Instance* each : reached()) {
    const Schema use = [&](const Terms& values) { return each->symbol->apply(values, Fuel::none()); };
    found.push_back(rules(*each, use, use));
  }
  return found;
}

Terms Inductives::reserves() {
  Terms found;
  for (Instance* each : reached()) {
    if (!each->reserve) {
      Terms parts{each->symbol->refill()};
      for (Instance* other : each->earlier) parts.push_back(frames(*each, *other));
      each->reserve = encoder_.store.conjunction(parts);
    }
    found.push_back(*each->reserve);
  }
  return found;
}

}  // namespace whyrel::vcgen
