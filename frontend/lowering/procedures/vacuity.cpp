#include "frontend/lowering/procedures/vacuity.h"

#include <fmt/core.h>

#include <algorithm>
#include <ranges>

#include "frontend/lowering/procedures/methods.h"
#include "frontend/lowering/specs/behaviour.h"
#include "frontend/lowering/specs/lemmas.h"
#include "vcgen/ir/build.h"

namespace whyrel::frontend::lowering {
namespace {

using Origin = Condition::Origin;
using Subject = ir::Procedure::Subject;

void probe(Context& context, const std::vector<ir::FactId>& axioms, ir::Procedure procedure,
           const std::string& message) {
  for (const ir::FactId id : axioms) procedure.body.push_back({ir::Assume{context.out.logic.facts[id].formula}});
  const ir::Obligation advice{
      .kind = ir::GoalKind::Advisory, .range = procedure.range, .message = message, .role = ir::Role::Vacuity};
  procedure.body.push_back({ir::Assert{ir::boolean(false), advice}});
  context.out.procedures.push_back(std::move(procedure));
}

// Whether the user wrote an implication along the way that a goal is split.
bool has_written_premise(const ir::Logic& logic, const ir::Expr& formula) {
  const auto within = [&](const ir::Expr& part) { return part && has_written_premise(logic, part); };
  if (const auto* let = std::get_if<ir::Let>(&formula->form)) return within(let->body);
  if (const auto* use = std::get_if<ir::PredicateUse>(&formula->form))
    return within(logic.predicates[use->predicate].body);
  if (const auto* all = std::get_if<ir::Quantifier>(&formula->form))
    return all->quantity == Quantity::Forall && within(all->body);
  const auto* operation = std::get_if<ir::Operation>(&formula->form);
  if (operation == nullptr) return false;
  if (operation->op == Op::Implies) return formula->range.known() || within(operation->operands[1]);
  return operation->op == Op::And && std::ranges::any_of(operation->operands, within);
}

void add_conjuncts(const ir::Expr& formula, std::vector<ir::Expr>& out) {
  const auto* operation = std::get_if<ir::Operation>(&formula->form);
  if (const auto* let = std::get_if<ir::Let>(&formula->form)) {
    std::vector<ir::Expr> inner;
    add_conjuncts(let->body, inner);
    for (const ir::Expr& part : inner) out.push_back(ir::let(let->binder, let->value, part));
  } else if (operation != nullptr && operation->op == Op::And) {
    for (const ir::Expr& operand : operation->operands) add_conjuncts(operand, out);
  } else {
    out.push_back(formula);
  }
}

// The premises are judged by the spec alone, so that a case which one implementation never produces gets no warning.
// Lemmas are left out, as a false one has its own failed goal.
void probe(Entry& entry, bool check_precondition, bool may_connect) {
  Emitter& out = entry.out;
  out.procedure.facts = axioms_among(out.context, out.procedure.facts);
  const std::vector<Condition>& required = entry.contract.preconditions;
  if (const auto first = std::ranges::find(required, Origin::Written, &Condition::origin); first != required.end()) {
    out.range = first->range;
  }
  if (check_precondition) {
    out.advise(
        ir::boolean(false), ir::Role::Vacuity,
        fmt::format("no state meets the precondition of `{}`, so its spec holds vacuously", out.procedure.owner));
  }
  std::vector<ir::Expr> results{entry.actuals.left.result};
  if (out.procedure.relational) results.push_back(entry.actuals.right.result);
  out.run_unknown(entry.contract, results, entry.span, may_connect);
  bool has_probes = check_precondition;
  for (const Condition& condition : entry.contract.postconditions) {
    std::vector<ir::Expr> conjuncts;
    if (condition.origin == Origin::Written) add_conjuncts(condition.formula, conjuncts);
    out.range = condition.range;
    for (const ir::Expr& conjunct : conjuncts) {
      if (!has_written_premise(out.context.out.logic, conjunct)) continue;
      has_probes = true;
      out.advise(conjunct, ir::Role::Vacuity, "the premises of this postcondition can never hold, so it says nothing",
                 ir::Assert::Mode::DeadPremises);
    }
  }
  if (has_probes) out.finish();
}

bool has_any(const std::vector<Condition>& conditions, const std::function<bool(Origin)>& wanted) {
  return std::ranges::any_of(conditions, wanted, &Condition::origin);
}

}  // namespace

void probe_theory_axioms(Context& context) {
  const std::vector<ir::Assumption>& assumptions = context.program.theories.assumptions;
  if (assumptions.empty()) return;
  probe(context, axioms_among(context, context.program.theories.facts),
        {.owner = "theories", .range = assumptions.front().range},
        "the axioms of the imported theories contradict each other, so anything can be proved");
}

void probe_axioms(Context& context, UnitId id) {
  const typed::Unit& unit = context.program.units[id];
  const auto backwards = unit.lemmas | std::views::reverse;
  const auto last = std::ranges::find_if(backwards, &typed::Lemma::axiom);
  if (last == backwards.end()) return;
  const bool relational = unit.kind == typed::Unit::Kind::Bimodule;
  probe(context, axioms_among(context, facts_for(context, id, relational)),
        {.owner = unit.name + "." + last->name, .range = last->range, .relational = relational},
        fmt::format("the axioms that `{}` sees contradict each other, so anything can be proved", unit.name));
}

void probe_spec(Context& context, MethodId id) {
  const typed::Method& method = context.program.methods[id];
  Entry entry(context, id, Subject::Other);
  // What a module's method merely inherits is probed at its interface.
  const bool adds_precondition =
      method.implements
          ? !method.preconditions.empty() ||
                !context.modules.predicates(method.unit, typed::Predicate::Role::PrivateInvariant).empty()
          : has_any(entry.contract.preconditions, [](Origin origin) { return origin != Origin::NonNull; });
  probe(entry, adds_precondition, false);
}

void probe_spec(Context& context, BimethodId id) {
  Entry entry(context, id, Subject::Other);
  probe(entry, has_any(entry.contract.preconditions, [](Origin origin) { return origin != Origin::NonNull; }),
        behaviour_of(context, id).may_connect);
}

}  // namespace whyrel::frontend::lowering
