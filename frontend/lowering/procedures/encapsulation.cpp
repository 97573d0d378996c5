#include "frontend/lowering/procedures/encapsulation.h"

#include <fmt/core.h>

#include "frontend/lowering/hiding/hidden.h"
#include "vcgen/ir/build.h"

namespace whyrel::frontend::lowering {
namespace {

using ir::GoalKind;
using Role = typed::Predicate::Role;
using Subject = ir::Procedure::Subject;

// The parts of a hidden fact are needed and restored together, so each may assume the others.
void check_survival(Context& context, UnitId id, typed::PredicateId hidden, const ir::Havoc& step,
                    ir::Obligation obligation) {
  const typed::Unit& unit = context.program.units[id];
  const typed::Predicate& predicate = context.program.predicates[hidden];
  Emitter out(context, id, unit.name + "." + predicate.name, Subject::Other, predicate.range, predicate.relational);
  out.assume(formula_of(context, {id}));
  out.emit(step);
  obligation.range = predicate.range;
  out.check(use_of(context, hidden, Side::Left), std::move(obligation));
  out.finish();
}

}  // namespace

void add_client_step(Context& context, UnitId module, Side side, ir::Havoc& step, std::vector<ir::Hint>& hints) {
  const Footprint boundary = boundary_of(context, module, side);
  const typed::Unit& interface = context.program.units[context.modules.component(module)];
  const Range place = interface.boundary.empty() ? interface.range : interface.boundary.front().range;
  const auto may_change = [&](ir::Variable variable, const ir::Expr& region) {
    step.changes.push_back({variable, region});
    const std::string_view verdict = region ? "is in the boundary only for some objects" : "lies outside the boundary";
    hints.push_back(
        {variable, {place, fmt::format("the conjunct reads {}, which {}", describe(context, variable), verdict)}});
  };
  step.changes.push_back({ir::Variable::alloc(side)});
  for (const GlobalId id : context.layout.globals.ids()) {
    if (!boundary.touches(ir::Variable::global(id, side))) may_change(ir::Variable::global(id, side), nullptr);
  }
  for (const FieldId id : context.layout.fields.ids()) {
    const auto field = ir::Variable::field(id, side);
    may_change(field, boundary.touches(field) ? ir::operation(Op::Difference, {ir::alloc(side), boundary.region(field)})
                                              : nullptr);
  }
}

void check_framing(Context& context, UnitId id) {
  const typed::Unit& unit = context.program.units[id];
  const bool relational = unit.kind == typed::Unit::Kind::Bimodule;
  if (!context.options.check_framing || (!relational && !unit.interface)) return;
  for (const typed::PredicateId hidden :
       context.modules.predicates(id, relational ? Role::Coupling : Role::PrivateInvariant)) {
    const std::string name = fmt::format("the {} `{}`", relational ? "coupling" : "private invariant",
                                         context.program.predicates[hidden].name);
    ir::Havoc step;
    ir::Obligation framing{.kind = GoalKind::Framing, .message = name + " depends only on the boundary"};
    for (const Side side : kSides) {
      if (relational || side == Side::Left)
        add_client_step(context, relational ? unit.sides[side] : id, side, step, framing.hints);
    }
    check_survival(context, id, hidden, step, framing);
    if (!relational) continue;
    check_survival(
        context, id, hidden, {{{ir::Variable::refperm()}}},
        {.kind = GoalKind::CouplingMonotonicity, .message = name + " still holds when more references are paired"});
  }
}

ir::Expr lies_within(const Context& context, const Footprint& inner, const Footprint& outer, ir::Variable variable) {
  if (variable.kind != ir::Variable::Kind::Field) return ir::boolean(outer.touches(variable));
  return for_locations(context, inner, variable,
                       [&](const ir::Expr& object) { return ir::member(object, outer.region(variable)); });
}

void check_refinement(Context& context, MethodId id) {
  const typed::Method& method = context.program.methods[id];
  if (!method.implements || !context.modules.is_imported(context.modules.component(method.unit))) return;
  if (method.preconditions.empty() && !method.effects.range.known()) return;
  Emitter out(context, method.unit, context.modules.owner(method), Subject::Other, method.range, false);
  const Actuals actuals = out.declare(method.signature, Side::Left);
  const Span span = out.new_span();
  const Contract published = contract_of(context, *method.implements, Side::Left, actuals, span);
  const Related declaration{context.program.methods[*method.implements].range,
                            "all that a client of the interface sees"};
  const auto check = [&](const ir::Expr& claim, Range range, const std::string& message) {
    out.check(claim, {.kind = GoalKind::Refinement, .range = range, .message = message, .related = {declaration}});
  };
  for (const Condition& condition : contract_of(context, id, Side::Left, actuals, span).preconditions) {
    if (condition.origin == Condition::Origin::Written) {
      check(condition.formula, condition.range, "this precondition follows from the interface's and the invariants");
    } else {
      out.assume(condition.formula);
    }
  }
  for (const bool reads : {true, false}) {
    Footprint own;
    own.add(context, out.names, reads ? method.effects.reads : method.effects.writes, Side::Left);
    for (const auto& [variable, regions] : own.parts) {
      check(lies_within(context, own, reads ? published.reads : published.writes, variable), method.effects.range,
            fmt::format("the interface's effects allow these {} of {}", reads ? "reads" : "writes",
                        describe(context, variable)));
    }
  }
  out.finish();
}

}  // namespace whyrel::frontend::lowering
