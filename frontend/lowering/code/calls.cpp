// Calls: show the precondition, forget what the callee may write, and assume the postcondition.
#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "frontend/lowering/code/code.h"
#include "frontend/lowering/specs/behaviour.h"
#include "vcgen/ir/build.h"

namespace whyrel::frontend::lowering {

using ir::GoalKind;

namespace {

// Where a callee pairs only what it allocates, an older object that is paired now was so before.
ir::Expr stay_unpaired(const Behaviour& callee, ir::LabelId before) {
  std::vector<ir::Expr> claims;
  for (const Side side : kSides) {
    if (!callee.may_connect || callee.may_pair_old[side]) continue;
    const ir::Binder binder = ir::make_binder("object", Type::reference());
    const ir::Expr paired = ir::make(ir::Paired{side, ir::bound(binder)}, Type::boolean());
    const ir::Expr is_old = ir::member(ir::bound(binder), ir::at(before, ir::alloc(side)));
    claims.push_back(ir::quantify(Quantity::Forall, {binder},
                                  ir::implies(ir::conjunction({is_old, paired}), ir::at(before, paired))));
  }
  return ir::conjunction(std::move(claims));
}

}  // namespace

ir::Expr Code::call(const typed::MethodCall& form, const Type& type, Side side) {
  Actuals actuals{evaluate(form.arguments, side), nullptr};
  actuals.result = out_.read(out_.temporary(type, side));
  if (form.aligned && aligned_ != nullptr) {
    aligned_->push_back({form, actuals, out_.position()});
  } else if (form.method) {
    call_method(*form.method, actuals, side);
  } else {
    const typed::Bimethod& bimethod = context_.program.bimethods[form.aligned.value()];
    out_.check(
        ir::boolean(false),
        out_.obligation(
            GoalKind::AlignedCall,
            fmt::format("this call is unreachable in a one-sided step: `{}` is only a bimethod", bimethod.name), side));
  }
  return actuals.result;
}

void Code::invoke(const Callee& callee, const std::vector<ir::Expr>& results, Span span, bool trusted) {
  for (const Condition& condition : callee.contract.preconditions) {
    const bool non_null = condition.origin == Condition::Origin::NonNull;
    const std::string claim =
        non_null                 ? fmt::format("the argument for `{}` of `{}` is not null", condition.name, callee.name)
        : condition.name.empty() ? fmt::format("the precondition of `{}` holds", callee.name)
                                 : fmt::format("{} holds at this call of `{}`", condition.name, callee.name);
    ir::Obligation obligation =
        out_.obligation(non_null ? GoalKind::NonNull : GoalKind::Precondition, claim, condition.side,
                        {.parameter = non_null ? condition.name : "", .callee = callee.name});
    if (non_null) obligation.related.push_back({condition.range, "declared without `?`"});
    out_.check(condition.formula, std::move(obligation));
  }
  access_.before_call(callee, span.first);
  out_.run_unknown(callee.contract, results, span,
                   callee.bimethod() != nullptr && behaviour_of(context_, *callee.bimethod()).may_connect);
  out_.assume(callee.contract.postconditions, trusted);
  if (callee.bimethod() != nullptr) out_.assume(stay_unpaired(behaviour_of(context_, *callee.bimethod()), span.first));
  access_.after_call(callee, span.first);
}

void Code::call_method(MethodId id, const Actuals& actuals, Side side) {
  const typed::Method& method = context_.program.methods[id];
  const Span span = out_.new_span();
  const Contract contract = contract_of(context_, id, side, actuals, span);
  const bool trusted = std::ranges::any_of(context_.modules.definitions(id),
                                           [&](MethodId each) { return !context_.program.methods[each].body; });
  check_termination(id, contract, side);
  invoke({method.name, method.range, {method.unit, method.unit}, {id, side}, contract}, {actuals.result}, span,
         trusted);
}

void Code::call_bimethod(const BySide<AlignedCall>& calls) {
  if (calls.left.call.aligned != calls.right.call.aligned) throw std::logic_error("aligned calls of two bimethods");
  const BimethodId id = calls.left.call.aligned.value();
  const typed::Bimethod& bimethod = context_.program.bimethods[id];
  Visibility visibility{.coupling = bimethod.unit == unit_};
  Call call{.callee = id, .hides_coupling = !visibility.coupling && has_coupling(context_, bimethod)};
  BySide<UnitId> modules = context_.program.units[bimethod.unit].sides;
  for (const Side side : kSides) {
    if (!bimethod.methods[side]) continue;
    modules[side] = context_.program.methods[*bimethod.methods[side]].unit;
    const std::optional<MethodId> resolved = calls[side].call.method;
    call.through_interface[side] = resolved && context_.modules.is_abstract(*resolved);
    visibility.private_invariants[side] = !call.through_interface[side];
  }
  const Span span = out_.new_span();
  const Contract contract = contract_of(context_, id, {calls.left.actuals, calls.right.actuals}, span, visibility);
  check_termination(id, contract);
  invoke({bimethod.name, bimethod.range, modules, call, contract},
         {calls.left.actuals.result, calls.right.actuals.result}, span, !bimethod.body);
}

}  // namespace whyrel::frontend::lowering
