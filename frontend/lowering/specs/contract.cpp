#include "frontend/lowering/specs/contract.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>

#include "frontend/lowering/specs/behaviour.h"
#include "vcgen/ir/build.h"

namespace whyrel::frontend::lowering {
namespace {

using Origin = Condition::Origin;
using Role = typed::Predicate::Role;

// In a postcondition a parameter means its first value, and `result` its last.
struct SpecNames {
  explicit SpecNames(Span span) : span(span) { after.old = span.first; }

  void bind(const typed::Signature& signature, const Actuals& actuals) {
    for (std::size_t i = 0; i < signature.parameters.size(); ++i) {
      before.bind(signature.parameters[i], actuals.arguments.at(i));
      after.bind(signature.parameters[i], ir::at(span.first, actuals.arguments.at(i)));
    }
    after.bind(signature.result, ir::at(span.last, actuals.result));
  }

  Span span;
  Names before;
  Names after;
};

void add_non_null(Contract& contract, const typed::Signature& signature, const Actuals& actuals, Side side) {
  const auto add = [side](std::vector<Condition>& conditions, const typed::Symbol& symbol, const ir::Expr& value) {
    if (symbol->nullable || !symbol->type.is_reference()) return;
    conditions.push_back(
        {Origin::NonNull, ir::operation(Op::NotEqual, {value, ir::null()}), symbol->range, symbol->name, side});
  };
  for (std::size_t i = 0; i < signature.parameters.size(); ++i) {
    add(contract.preconditions, signature.parameters[i], actuals.arguments.at(i));
  }
  add(contract.postconditions, signature.result, actuals.result);
}

template <typename Spec>
void add_clauses(Context& context, Contract& contract, const Spec& spec, const SpecNames& names, Origin origin,
                 std::optional<Side> side) {
  const auto add = [&](std::vector<Condition>& conditions, const typed::Clause& clause, const Names& scope) {
    conditions.push_back(
        {origin, translate(context, scope, clause.formula, side.value_or(Side::Left)), clause.range, "", side});
  };
  for (const typed::Clause& clause : spec.preconditions) add(contract.preconditions, clause, names.before);
  for (const typed::Clause& clause : spec.postconditions) add(contract.postconditions, clause, names.after);
}

void add_invariants(Contract& contract, const std::vector<Condition>& invariants) {
  std::ranges::copy(invariants, std::back_inserter(contract.preconditions));
  std::ranges::copy(invariants, std::back_inserter(contract.postconditions));
}

void add_effects(Context& context, Contract& contract, const typed::Effects& effects, const Names& names, Side side) {
  contract.reads.add(context, names, effects.reads, side);
  contract.writes.add(context, names, effects.writes, side);
  if (effects.range.known()) contract.effects[side] = effects.range;
}

// Objects stay within the boundary's regions. Null is no object.
void add_boundary_growth(Context& context, Contract& contract, const typed::Method& method, Span span, Side side) {
  std::vector<ir::Expr> regions;
  for (const typed::Location& location : context.modules.boundary(method.unit)) {
    const auto* objects = std::get_if<typed::FieldLocation>(&location.form);
    if (objects != nullptr) regions.push_back(translate(context, {}, objects->region, side));
  }
  if (regions.empty() || !context.options.check_encapsulation) return;
  const ir::Expr before = ir::at(span.first, ir::union_of(regions));
  regions.push_back(ir::operation(Op::RegionOf, {ir::null()}));
  contract.postconditions.push_back(
      {Origin::Boundary, ir::operation(Op::Subset, {before, ir::union_of(regions)}), method.range, "", side});
}

void add_method_invariants(Context& context, Contract& contract, MethodId id, Side side, bool with_private) {
  const typed::Method& method = context.program.methods[id];
  if (!method.implements && !context.modules.is_abstract(id)) return;
  add_invariants(contract, invariants_of(context, method.unit, Role::PublicInvariant, side));
  if (method.implements && with_private)
    add_invariants(contract, invariants_of(context, method.unit, Role::PrivateInvariant, side));
}

}  // namespace

std::vector<Condition> invariants_of(Context& context, UnitId unit, Role role, Side side) {
  std::vector<Condition> conditions;
  for (const typed::PredicateId id : context.modules.predicates(unit, role)) {
    const typed::Predicate& predicate = context.program.predicates[id];
    const bool couples = role == Role::Coupling;
    const std::string_view noun = couples                         ? "coupling"
                                  : role == Role::PublicInvariant ? "public invariant"
                                                                  : "private invariant";
    conditions.push_back({couples ? Origin::Coupling : Origin::Invariant, use_of(context, id, side), predicate.range,
                          fmt::format("the {} `{}`", noun, predicate.name),
                          couples ? std::nullopt : std::optional(side)});
  }
  return conditions;
}

Contract contract_of(Context& context, MethodId id, Side side, const Actuals& actuals, Span span) {
  const typed::Method& own = context.program.methods[id];
  Contract contract;
  add_non_null(contract, own.signature, actuals, side);
  add_method_invariants(context, contract, id, side, true);
  const auto add = [&](const typed::Method& method, Origin origin) {
    SpecNames names(span);
    names.bind(method.signature, actuals);
    add_clauses(context, contract, method, names, origin, side);
    add_effects(context, contract, method.effects, names.before, side);
    if (!method.variant) return;
    contract.variant = translate(context, names.before, method.variant->formula, side);
    contract.variant_range = method.variant->range;
  };
  if (own.implements) add(context.program.methods[*own.implements], Origin::Inherited);
  add(own, Origin::Written);
  add_boundary_growth(context, contract, own, span, side);
  return contract;
}

Contract written_contract(Context& context, const typed::Bimethod& bimethod, const BySide<Actuals>& actuals,
                          Span span) {
  Contract contract;
  SpecNames names(span);
  for (const Side side : kSides) {
    names.bind(bimethod.signatures[side], actuals[side]);
    add_non_null(contract, bimethod.signatures[side], actuals[side], side);
  }
  add_clauses(context, contract, bimethod, names, Origin::Written, std::nullopt);
  if (bimethod.variant) {
    contract.variant = translate(context, names.before, bimethod.variant->formula, Side::Left);
    contract.variant_range = bimethod.variant->range;
  }
  for (const Side side : kSides) {
    if (bimethod.effects) add_effects(context, contract, (*bimethod.effects)[side], names.before, side);
  }
  return contract;
}

Contract contract_of(Context& context, BimethodId id, const BySide<Actuals>& actuals, Span span,
                     Visibility visibility) {
  const typed::Bimethod& bimethod = context.program.bimethods[id];
  Contract contract = written_contract(context, bimethod, actuals, span);
  for (const Side side : kSides) {
    if (const auto method = bimethod.methods[side]) {
      add_method_invariants(context, contract, *method, side, visibility.private_invariants[side]);
    }
    if (bimethod.effects) continue;
    if (const auto method = counterpart(context, bimethod, side)) {
      Contract unary = contract_of(context, *method, side, actuals[side], span);
      contract.reads.parts.merge(unary.reads.parts);
      contract.writes.parts.merge(unary.writes.parts);
      contract.effects[side] = unary.effects[side];
      continue;
    }
    for (const ir::Variable variable : behaviour_of(context, id).written) {
      if (variable.side == side) contract.writes.parts[variable].push_back(ir::alloc(side));
    }
  }
  if (visibility.coupling && has_coupling(context, bimethod)) {
    add_invariants(contract, invariants_of(context, bimethod.unit, Role::Coupling, Side::Left));
  }
  return contract;
}

bool is_exported(const Context& context, const typed::Bimethod& bimethod, Side side) {
  if (!bimethod.methods[side]) return false;
  const typed::Method& method = context.program.methods[*bimethod.methods[side]];
  return method.implements && method.unit == context.program.units[bimethod.unit].sides[side];
}

bool has_coupling(const Context& context, const typed::Bimethod& bimethod) {
  return std::ranges::any_of(kSides, [&](Side side) { return is_exported(context, bimethod, side); });
}

std::optional<MethodId> counterpart(const Context& context, const typed::Bimethod& bimethod, Side side) {
  if (!bimethod.methods[side]) return std::nullopt;
  const typed::Signature& unary = context.program.methods[*bimethod.methods[side]].signature;
  const typed::Signature& own = bimethod.signatures[side];
  const auto same_type = [](const typed::Symbol& a, const typed::Symbol& b) { return a->type == b->type; };
  const bool fits =
      std::ranges::equal(unary.parameters, own.parameters, same_type) && same_type(unary.result, own.result);
  return fits ? bimethod.methods[side] : std::nullopt;
}

ir::Expr conjunction_of(const std::vector<Condition>& conditions) {
  std::vector<ir::Expr> formulas;
  formulas.reserve(conditions.size());
  for (const Condition& condition : conditions) formulas.push_back(condition.formula);
  return ir::conjunction(std::move(formulas));
}

std::string describe(const Condition& condition, std::string_view clause) {
  return condition.name.empty() ? std::string(clause) : condition.name;
}

}  // namespace whyrel::frontend::lowering
