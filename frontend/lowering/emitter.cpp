#include "frontend/lowering/emitter.h"

#include <algorithm>
#include <iterator>

#include "frontend/lowering/specs/lemmas.h"
#include "vcgen/ir/build.h"

namespace whyrel::frontend::lowering {

Emitter::Emitter(Context& context, UnitId unit, std::string owner, ir::Procedure::Subject subject, Range range,
                 bool relational)
    : context(context),
      procedure{.owner = std::move(owner),
                .subject = subject,
                .range = range,
                .relational = relational,
                .facts = facts_for(context, unit, relational)},
      range(range) {}

ir::Variable Emitter::local(const std::string& name, const Type& type, Side side, ir::Local::Role role,
                            Range declared) {
  procedure.locals.push_back({name, type, side, role, declared});
  return {ir::Variable::Kind::Local, side, static_cast<std::uint32_t>(procedure.locals.size() - 1)};
}

ir::Expr Emitter::read(ir::Variable variable) const {
  if (variable.kind != ir::Variable::Kind::Local) return lowering::read(context, variable);
  return ir::make(ir::Read{variable}, procedure.locals.at(variable.index).type);
}

ir::Variable Emitter::declare(const typed::Symbol& symbol, Side side) {
  using Kind = typed::SymbolInfo::Kind;
  using Role = ir::Local::Role;
  const Role role = symbol->kind == Kind::Parameter ? Role::Parameter
                    : symbol->kind == Kind::Result  ? Role::Result
                                                    : Role::Declared;
  const ir::Variable variable = local(symbol->name, symbol->type, side, role, symbol->range);
  names.bind(symbol, read(variable));
  return variable;
}

Actuals Emitter::declare(const typed::Signature& signature, Side side) {
  Actuals actuals;
  for (const typed::Symbol& parameter : signature.parameters)
    actuals.arguments.push_back(read(declare(parameter, side)));
  const ir::Variable result = declare(signature.result, side);
  emit(ir::Assign{result, default_value(context, signature.result->type, signature.result->extern_default)});
  actuals.result = read(result);
  return actuals;
}

BySide<Actuals> Emitter::declare(const BySide<typed::Signature>& signatures) {
  return {declare(signatures.left, Side::Left), declare(signatures.right, Side::Right)};
}

ir::LabelId Emitter::mark() {
  const ir::LabelId label = new_label();
  emit(ir::Label{label});
  return label;
}

void Emitter::emit(ir::Block block) { std::ranges::move(block, std::back_inserter(*block_)); }

ir::Block Emitter::nested(const std::function<void()>& body) {
  ir::Block inner;
  ir::Block* const outer = std::exchange(block_, &inner);
  const Range before = range;
  body();
  block_ = outer;
  range = before;
  return inner;
}

void Emitter::assume(const ir::Expr& formula, bool trusted) {
  if (ir::is_constant(formula, true)) return;
  has_trusted_ = has_trusted_ || trusted;
  emit(ir::Assume{formula, trusted});
}

void Emitter::assume(const std::vector<Condition>& conditions, bool trusted) {
  assume(conjunction_of(conditions), trusted);
}

ir::Obligation Emitter::obligation(ir::GoalKind kind, std::string message, std::optional<Side> side,
                                   ir::Aspect aspect) const {
  return {.kind = kind,
          .range = range,
          .message = std::move(message),
          .side = procedure.relational ? side : std::nullopt,
          .aspect = std::move(aspect)};
}

void Emitter::check(const ir::Expr& formula, ir::Obligation obligation, ir::Assert::Mode mode) {
  emit(ir::Assert{formula, std::move(obligation), mode});
}

void Emitter::advise(const ir::Expr& formula, ir::Role role, std::string message, ir::Assert::Mode mode) {
  ir::Obligation advice = obligation(ir::GoalKind::Advisory, std::move(message));
  advice.role = role;
  check(formula, std::move(advice), mode);
}

void Emitter::run_unknown(const Contract& contract, const std::vector<ir::Expr>& results, Span span, bool may_connect) {
  ir::Havoc havoc{contract.writes.changes(), ir::Havoc::Cause::Call};
  std::erase_if(havoc.changes, [&](const ir::Change& change) {
    return change.variable.kind == ir::Variable::Kind::Field && context.fixed_lengths.contains({change.variable.index});
  });
  for (const ir::Expr& result : results) havoc.changes.push_back({std::get<ir::Read>(result->form).variable});
  if (may_connect) havoc.changes.push_back({ir::Variable::refperm()});
  emit(ir::Label{span.first});
  emit(std::move(havoc));
  emit(ir::Label{span.last});
}

}  // namespace whyrel::frontend::lowering
