#include "vcgen/encoding/encoder.h"

#include <algorithm>
#include <utility>

#include "smt/terms/traversal.h"

namespace whyrel::vcgen {

using smt::Store;

Encoder::Encoder(smt::Problem& problem, const ir::Program& program, const ir::Procedure& procedure,
                 std::set<ir::AdmissionId> withheld)
    : program(program),
      procedure(procedure),
      store(problem.store),
      background(store),
      hypotheses(problem, background),
      values(background, program),
      heap(background, hypotheses, values, program, procedure),
      reads(program.logic),
      functions(*this, std::move(withheld)),
      inductives(*this) {}

Terms Encoder::packed(const std::vector<ir::Expr>& exprs, const Scope& scope) {
  Terms terms;
  for (const ir::Expr& expr : exprs) terms.push_back(values.pack(value(expr, scope)));
  return terms;
}

Scope Encoder::bind(const std::vector<ir::Binder>& parameters, const std::vector<ir::Expr>& arguments,
                    const Scope& scope) {
  Scope inner = scope;
  for (std::size_t i = 0; i < parameters.size(); ++i) inner = inner.with(parameters[i], value(arguments.at(i), scope));
  return inner;
}

Scope Encoder::bind(const std::vector<ir::Binder>& parameters, const Terms& arguments, Scope scope) {
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    scope = scope.with(parameters[i], values.unpack(parameters[i]->type, arguments.at(i)));
  }
  return scope;
}

Scope Encoder::bind_fresh(const std::vector<ir::Binder>& binders, const Scope& scope, Terms& variables) {
  Terms fresh;
  for (const ir::Binder& binder : binders) fresh.push_back(store.fresh_variable(values.sort(binder->type)));
  variables.insert(variables.end(), fresh.begin(), fresh.end());
  return bind(binders, fresh, scope);
}

Scope Encoder::at(ir::LabelId label, Scope scope) const {
  scope.state = labels_.at(label);
  return scope;
}

// A region's formula is built anew for each member, so lets that double, or `any` upon `any`, would make it
// exponentially large. A heavy one becomes a set, whose definition is stated once.
Value Encoder::value(const ir::Expr& expr, const Scope& scope) {
  constexpr std::size_t kHeaviest = 1000;
  const Value unfolded = unfold(expr, scope);
  const auto* region = std::get_if<Region>(&unfolded);
  return region != nullptr && region->weight() > kHeaviest ? values.unpack(expr->type, values.pack(unfolded))
                                                           : unfolded;
}

Value Encoder::unfold(const ir::Expr& expr, const Scope& scope) {
  const State& state = scope.state;
  return std::visit(
      Overloaded{
          [&](const ir::UnitValue&) -> Value { return values.unit(); },
          [&](const ir::Null&) -> Value { return values.null(); },
          [&](const ir::Boolean& form) -> Value { return Store::boolean(form.value); },
          [&](const ir::Integer& form) -> Value { return store.integer(form.digits); },
          [&](const ir::Read& form) -> Value { return heap.read(state, form.variable); },
          [&](const ir::Bound& form) -> Value { return scope.value_of(form.binder); },
          [&](const ir::FieldRead& form) -> Value {
            return heap.read_field(state, form.field, term(form.object, scope));
          },
          [&](const ir::Image& form) -> Value { return image(form, scope); },
          [&](const ir::OfClass& form) -> Value {
            return region(form.region, scope).filter(store, [this, id = form.id](Term r) {
              return values.has_class(r, id);
            });
          },
          [&](const ir::HasClass& form) -> Value { return values.has_class(term(form.reference, scope), form.id); },
          [&](const ir::WellFormed& form) -> Value {
            const Value checked = value(form.value, scope);
            return values.well_formed(form.value->type, checked, heap.alloc(state, form.side));
          },
          [&](const ir::Operation& form) -> Value { return operation(form, expr->type, scope); },
          [&](const ir::Conditional& form) -> Value { return conditional(form, scope); },
          [&](const ir::Apply& form) -> Value { return functions.apply(form, scope); },
          [&](const ir::DataOperation& form) -> Value { return data(form, expr->type, scope); },
          [&](const ir::PredicateUse& form) -> Value {
            const ir::Predicate& predicate = program.logic.predicates[form.predicate];
            if (!predicate.body) return inductives.use(form.predicate, packed(form.arguments, scope), scope);
            return term(predicate.body, bind(predicate.parameters, form.arguments, scope));
          },
          [&](const ir::Quantifier& form) -> Value { return quantifier(form, scope); },
          [&](const ir::Let& form) -> Value {
            return value(form.body, scope.with(form.binder, value(form.value, scope)));
          },
          [&](const ir::At& form) -> Value { return value(form.value, at(form.label, scope)); },
          [&](const ir::Agree& form) -> Value {
            return agree(form.values.left->type, {value(form.values.left, scope), value(form.values.right, scope)},
                         state);
          },
          [&](const ir::AgreeOn& form) -> Value { return agree_on(form, scope); },
          [&](const ir::Paired& form) -> Value {
            const Term reference = term(form.reference, scope);
            return store.conjunction(
                {store.differ(reference, values.null()), heap.is_related(state, form.side, reference)});
          },
      },
      expr->form);
}

Value Encoder::conditional(const ir::Conditional& form, const Scope& scope) {
  const Term condition = term(form.condition, scope);
  if (condition == Store::kTrue || condition == Store::kFalse) {
    return value(condition == Store::kTrue ? form.then : form.otherwise, scope);
  }
  const Value then = value(form.then, scope);
  const Value otherwise = value(form.otherwise, scope);
  if (std::holds_alternative<Term>(then)) return store.ite(condition, std::get<Term>(then), std::get<Term>(otherwise));
  const auto when = [&](const Value& part, Term holds) {
    return std::get<Region>(part).filter(store, [holds](Term) { return holds; });
  };
  return when(then, condition).unite(store, when(otherwise, store.negation(condition)));
}

Value Encoder::data(const ir::DataOperation& form, const Type& type, const Scope& scope) {
  const Terms operands = packed(form.operands, scope);
  const smt::Constructor& constructor = store[values.sort(Type::named(form.sort))].constructors.at(form.constructor);
  switch (form.kind) {
    case ir::DataOperation::Kind::Construct:
      return store.apply(constructor.make, operands);
    case ir::DataOperation::Kind::Test:
      return store.apply(constructor.test, operands);
    case ir::DataOperation::Kind::Select:
      break;
  }
  return values.unpack(type, store.apply(constructor.selectors.at(form.field), operands));
}

Region Encoder::objects_with(FieldId field, const Region& region) {
  const ClassId owner = program.layout.fields[field].owner;
  return region.filter(
      store, [this, owner](Term object) { return values.has_class(object, owner); }, 0);
}

Region Encoder::image(const ir::Image& form, const Scope& scope) {
  const Type type = heap.type_of(form.field);
  if (!type.holds_references()) return Region::of(store, {});
  return objects_with(FieldId{form.field.index}, region(form.region, scope))
      .flat_map(store, [this, type, state = scope.state, field = form.field](Term object) {
        return values.references(type, heap.read_field(state, field, object));
      });
}

Term Encoder::quantifier(const ir::Quantifier& form, const Scope& scope) {
  Terms variables;
  Scope inner = bind_fresh(form.binders, scope, variables);
  const Term body = term(form.body, inner);
  const auto is_used_set = [&](const ir::Binder& binder) {
    if (binder->type.kind != Type::Kind::Region) return false;
    return std::ranges::binary_search(store[body].free, values.pack(inner.value_of(binder)));
  };
  if (std::ranges::any_of(form.binders, is_used_set)) offer_regions(scope.state);
  // There are infinitely many references, and a model may have few. Only a variable of a class is known to be guarded
  // by allocation, which makes the others irrelevant.
  const auto ranges_over_references = [&](const ir::Binder& binder) {
    return binder->type.kind != Type::Kind::Object &&
           std::ranges::count(smt::reachable_sorts(store, values.sort(binder->type)), values.reference_sort()) != 0;
  };
  if (std::ranges::any_of(form.binders, ranges_over_references)) hypotheses.note_incomplete();
  std::vector<smt::Pattern> patterns;
  for (const std::vector<ir::Expr>& trigger : form.triggers) {
    smt::Pattern& pattern = patterns.emplace_back();
    for (const ir::Expr& part : trigger) pattern.push_back(background.without_fuel(values.pack(value(part, inner))));
  }
  const auto kind = form.quantity == Quantity::Forall ? smt::Kind::Forall : smt::Kind::Exists;
  return store.quantifier(kind, variables, body, std::move(patterns));
}

// Gives the state's regions names as sets, so that a quantifier over regions can be instantiated with them.
void Encoder::offer_regions(const State& state) {
  for (const Side side : kSides) {
    if (side == Side::Right && !procedure.relational) break;
    const Term owner = store.fresh_variable(values.reference_sort());
    std::vector<Region> regions = heap.regions(state, side, owner);
    regions.push_back(heap.alloc(state, side));
    regions.push_back(Region::of(store, {}));
    for (const Region& region : regions) {
      const Term set = values.pack(region);
      if (!offered_.insert(store[set].function).second) continue;
      const Term listed = store.forall({owner}, store.apply(values.sets().listed, {set}));
      background.attach(values.sets().member, [listed] { return listed; });
    }
  }
}

// References agree if they are partners and already paired, which covers two nulls. Other values agree part by part.
Term Encoder::agree(const Type& type, const BySide<Value>& pair, const State& state) {
  if (!type.holds_references()) return values.equal(type, pair.left, pair.right);
  Terms parts;
  if (type.kind == Type::Kind::Array) {
    const Term left = std::get<Term>(pair.left);
    const Term right = std::get<Term>(pair.right);
    const Term size = values.length(type, left);
    parts = {
        store.equal(size, values.length(type, right)), values.all_indexes(type, left, [&](Term index) {
          return agree(type.element(), {values.element(type, left, index), values.element(type, right, index)}, state);
        })};
    return store.conjunction(parts);
  }
  if (type.is_reference()) {
    const Term left = std::get<Term>(pair.left);
    return store.conjunction({store.equal(values.partner(Side::Left, left), std::get<Term>(pair.right)),
                              heap.is_related(state, Side::Left, left)});
  }
  for (const Side side : kSides) {
    parts.push_back(std::get<Region>(pair[side]).all([&](Term member) {
      return store.conjunction({heap.is_related(state, side, member),
                                std::get<Region>(pair[other(side)]).contains(values.partner(side, member))});
    }));
  }
  return store.conjunction(parts);
}

Term Encoder::agree_on(const ir::AgreeOn& form, const Scope& scope) {
  Terms parts;
  for (const Side side : kSides) {
    parts.push_back(objects_with(form.field, region(form.regions[side], scope)).all([&](Term object) {
      const Term partner = values.partner(side, object);
      const auto read = [&](Side of) {
        return heap.read_field(scope.state, ir::Variable::field(form.field, of), of == side ? object : partner);
      };
      return store.conjunction(
          {heap.is_related(scope.state, side, object),
           agree(program.layout.fields[form.field].type, {read(Side::Left), read(Side::Right)}, scope.state)});
    }));
  }
  return store.conjunction(parts);
}

}  // namespace whyrel::vcgen
