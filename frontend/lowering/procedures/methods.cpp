#include "frontend/lowering/procedures/methods.h"

#include <fmt/core.h>

#include <algorithm>

#include "frontend/lowering/code/termination.h"
#include "frontend/lowering/specs/behaviour.h"
#include "vcgen/ir/build.h"
#include "vcgen/ir/reads.h"

namespace whyrel::frontend::lowering {
namespace {

using ir::GoalKind;
using Origin = Condition::Origin;
using Subject = ir::Procedure::Subject;

void check_postcondition(Emitter& out, const Condition& condition, const ir::Expr& formula) {
  out.range = condition.range.known() ? condition.range : out.procedure.range;
  ir::Obligation obligation = out.obligation(GoalKind::Postcondition, "the postcondition holds", condition.side);
  if (condition.origin == Origin::NonNull) {
    out.range = out.procedure.range;
    obligation = out.obligation(GoalKind::NonNull, "the result is not null", condition.side);
  } else if (condition.origin == Origin::Boundary) {
    obligation = out.obligation(GoalKind::BoundaryMonotonicity,
                                "every object in the boundary's regions on entry is still in them at the end");
  } else if (condition.origin != Origin::Written) {
    obligation.message =
        fmt::format("{} holds at the end of `{}`", describe(condition, "the postcondition"), out.procedure.owner);
    obligation.related.push_back({out.procedure.range, "the method"});
  }
  out.check(formula, std::move(obligation));
}

void reach_end(Entry& entry) {
  Emitter& out = entry.out;
  out.range = out.procedure.range;
  out.emit(ir::Label{entry.span.last});
  ir::Reads reads(out.context.out.logic);
  const auto constrains_states = [&](ir::FactId id) {
    const ir::Fact& fact = out.context.out.logic.facts[id];
    return !fact.derived && !reads.of(fact.formula).empty();
  };
  if (!out.has_trusted_assumptions() && std::ranges::none_of(out.procedure.facts, constrains_states)) return;
  out.advise(ir::boolean(false), ir::Role::Unreachable,
             fmt::format("its assumptions make the end of `{}` unreachable, so its postconditions hold vacuously",
                         out.procedure.owner));
}

void finish(Entry& entry, const Epilogue& epilogue) {
  if (epilogue) {
    entry.out.range = entry.out.procedure.range;
    entry.out.assume(entry.contract.postconditions);
    epilogue(entry);
  }
  entry.out.finish();
}

template <typename Id>
void finish_by_spec(Context& context, Id id, bool may_connect, const Epilogue& epilogue) {
  if (!epilogue) return;
  Entry entry(context, id, Subject::Other);
  std::vector<ir::Expr> results{entry.actuals.left.result};
  if (entry.out.procedure.relational) results.push_back(entry.actuals.right.result);
  entry.out.run_unknown(entry.contract, results, entry.span, may_connect);
  finish(entry, epilogue);
}

void trust_declaration(Context& context, MethodId id) {
  const typed::Method& method = context.program.methods[id];
  if (context.modules.definitions(id) != std::vector{id}) return;
  const std::string owner = context.modules.owner(method);
  context.trust("no-body", method.range, fmt::format("`{}` has no body, so its spec is trusted", owner));
  if (!context.total.contains(id)) return;
  context.trust("termination", method.range,
                fmt::format("the right side calls `{}`, which is trusted to terminate and not block", owner));
}

// An `auto` that is still in the text has a goal that nothing can prove.
void account_for_missing_body(Context& context, const typed::Bimethod& bimethod) {
  const std::string owner = context.modules.owner(bimethod);
  if (bimethod.is_auto()) {
    Emitter out(context, bimethod.unit, owner, Subject::Other, bimethod.range, true);
    out.procedure.facts.clear();
    out.range = bimethod.opening.requests.front();
    out.check(ir::boolean(false), out.obligation(GoalKind::Inference, "some biprogram proves the spec"));
    out.finish();
    return;
  }
  const bool has_code = std::ranges::all_of(kSides, [&](Side side) {
    return bimethod.methods[side] && context.program.methods[*bimethod.methods[side]].body;
  });
  context.trust("no-body", bimethod.range,
                fmt::format("`{}` has no biprogram, so its spec is trusted{}", owner,
                            has_code ? "; with `= auto` whyrel looks for one" : ""));
}

}  // namespace

Entry::Entry(Context& context, MethodId id, Subject subject)
    : out(context, context.program.methods[id].unit, context.modules.owner(context.program.methods[id]), subject,
          context.program.methods[id].range, false),
      span(out.new_span()),
      actuals{out.declare(context.program.methods[id].signature, Side::Left), {}},
      contract(contract_of(context, id, Side::Left, actuals.left, span)) {
  out.names.old = span.first;
  out.emit(ir::Label{span.first});
  out.assume(contract.preconditions);
}

Entry::Entry(Context& context, BimethodId id, Subject subject)
    : out(context, context.program.bimethods[id].unit, context.modules.owner(context.program.bimethods[id]), subject,
          context.program.bimethods[id].range, true),
      span(out.new_span()),
      actuals(out.declare(context.program.bimethods[id].signatures)),
      contract(contract_of(context, id, actuals, span)) {
  out.names.old = span.first;
  out.emit(ir::Label{span.first});
  out.assume(contract.preconditions);
}

Usage lower_method(Context& context, MethodId id, const Epilogue& epilogue) {
  const typed::Method& method = context.program.methods[id];
  warn_of_unused_variant(context, id);
  if (!method.body) {
    trust_declaration(context, id);
    finish_by_spec(context, id, false, epilogue);
    return {};
  }
  Entry entry(context, id, Subject::Method);
  Code code(entry.out, method.unit, entry.contract, entry.span.first, id);
  code.lower(*method.body, Side::Left);
  reach_end(entry);
  for (const Condition& condition : entry.contract.postconditions)
    check_postcondition(entry.out, condition, condition.formula);
  finish(entry, epilogue);
  return {code.steps(), context.out.procedures.size() - 1};
}

Usage lower_bimethod(Context& context, BimethodId id, const Epilogue& epilogue) {
  const typed::Bimethod& bimethod = context.program.bimethods[id];
  const std::string owner = context.modules.owner(bimethod);
  warn_of_unused_variant(context, id);
  if (!bimethod.body) {
    account_for_missing_body(context, bimethod);
    finish_by_spec(context, id, behaviour_of(context, id).may_connect, epilogue);
    return {};
  }
  Entry entry(context, id, Subject::Bimethod);
  Emitter& out = entry.out;
  Code code(out, bimethod.unit, entry.contract, entry.span.first, id);
  code.lower(*bimethod.body);
  reach_end(entry);

  // Each side runs its method's body, whose own goals show that it restores the invariants if its precondition held.
  BySide<ir::Expr> already_shown{ir::boolean(false), ir::boolean(false)};
  for (const Side side : kSides) {
    const std::optional<MethodId> method = counterpart(context, bimethod, side);
    if (method && context.program.methods[*method].body) {
      const Contract unary = contract_of(context, *method, side, entry.actuals[side], entry.span);
      already_shown[side] = ir::at(entry.span.first, conjunction_of(unary.preconditions));
    } else if (bimethod.methods[side] && context.modules.is_abstract(*bimethod.methods[side])) {
      context.trust(
          "no-body", bimethod.range,
          fmt::format("the biprogram of `{}` is trusted to be the code behind the imported interface's method", owner));
    }
  }
  std::vector<Condition> conditions = entry.contract.postconditions;
  const auto rest =
      std::ranges::stable_partition(conditions, [](const Condition& each) { return each.origin == Origin::Invariant; });
  const std::vector<Condition> invariants(conditions.begin(), rest.begin());
  for (const Condition& each : invariants) {
    check_postcondition(out, each, ir::implies(ir::negation(already_shown[each.side.value()]), each.formula));
  }
  out.assume(invariants);
  for (const Condition& each : rest) check_postcondition(out, each, each.formula);
  finish(entry, epilogue);
  return {code.steps(), context.out.procedures.size() - 1};
}

}  // namespace whyrel::frontend::lowering
