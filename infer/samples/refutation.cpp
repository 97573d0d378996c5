#include "infer/samples/refutation.h"

#include <algorithm>
#include <utility>

#include "explain/preconditions.h"
#include "infer/samples/pairing.h"
#include "infer/terms/rewrite.h"
#include "interpreter/inputs.h"

namespace whyrel::infer {
namespace {

using Ending = interpreter::Outcome::Ending;
using interpreter::Violation;
using ir::GoalKind;

// What is false if the run faults, for the faults that no biprogram can avoid.
std::string safety_claim(GoalKind kind) {
  switch (kind) {
    case GoalKind::NullDereference:
      return "the reference is not null";
    case GoalKind::IndexInRange:
      return "the index is in range";
    case GoalKind::ArraySize:
      return "the size is not negative";
    case GoalKind::DivisionByZero:
      return "the divisor is not zero";
    default:
      return "";
  }
}

bool right_side_chose(const interpreter::Outcome& outcome) {
  return std::ranges::any_of(outcome.choices, [](const auto& chosen) { return chosen.choice.side == Side::Right; });
}

// The run called a method with no body, whose result it made up.
bool has_stand_in(const interpreter::Outcome& outcome) {
  return std::ranges::any_of(
      outcome.choices, [](const auto& chosen) { return chosen.choice.kind == interpreter::Choice::Kind::Result; });
}

}  // namespace

Exprs goals_of(const typed::Program& program, const Spec& spec) {
  return conjuncts_of(unfold(program, apply(Op::And, formulas_of(spec.postconditions))));
}

Refuter::Refuter(const typed::Program& program, typed::BimethodId id, typed::Biblock sequential, bool all_exists)
    : program_(std::make_shared<typed::Program>(program)),
      id_(id),
      all_exists_(all_exists),
      spec_(spec_of(program, id)),
      exit_{Point::Kind::Exit, spec_.range} {
  program_->bimethods[id].body = std::move(sequential);
  has_axioms_ = std::ranges::any_of(program.logic.facts, [](const ir::Fact& fact) { return !fact.derived; }) ||
                std::ranges::any_of(program.logic.functions, &ir::Function::approximate);
  for (const typed::Unit& unit : program.units) has_axioms_ |= std::ranges::any_of(unit.lemmas, &typed::Lemma::axiom);
}

Refutation Refuter::refutation(const Run& run, const Violation& violation, std::string claim) const {
  const interpreter::Outcome& outcome = run.outcome;
  explain::Story story{.program = program_,
                       .relational = true,
                       .input = outcome.initial,
                       .choices = outcome.choices,
                       .branches = outcome.branches,
                       .scenes = {{"where the claim fails", violation.snapshot}},
                       .values = violation.values};
  interpreter::Input input{outcome.initial.state};
  for (const Side side : kSides) {
    for (const interpreter::Variable& argument : outcome.initial.variables[side])
      input.arguments[side].push_back(argument.value);
  }
  story.notes = explain::unmet_preconditions(*program_, program_->bimethods[id_], input);
  const std::string explanation = run.used_functions
                                      ? "a real pair of runs breaks the claim, for some meaning of the extern functions"
                                      : "a real pair of runs breaks the claim, however their objects are paired";
  const Range conjunct =
      violation.path.empty() || !violation.path.back().known() ? violation.range : violation.path.back();
  return {{.kind = violation.kind,
           .range = violation.range,
           .message = std::move(claim),
           .related = story.notes,
           .side = violation.side},
          conjunct,
          {explain::Counterexample::Kind::Run, explanation, story}};
}

std::optional<Refutation> Refuter::broken_postcondition(const Run& run) const {
  const auto is_own = [&](const Violation& it) {
    return it.kind == GoalKind::Postcondition && it.owner == spec_.owner;
  };
  const auto first = std::ranges::find_if(run.outcome.violations, is_own);
  if (first == run.outcome.violations.end() || first->doubt || first->stand_in) return std::nullopt;
  const Pairing pairing = pair_objects(*program_, goals_of(*program_, spec_), run.rows.at(exit_).back());
  if (pairing.holds != Truth::False) return std::nullopt;
  Judge judge(*program_);
  Violation violation = *first;
  violation.snapshot.state = pairing.row.state();
  for (const typed::Clause& clause : spec_.postconditions) {
    if (judge.holds(clause.formula, pairing.row.scope()) != Truth::False) continue;
    const auto conjuncts = judge.refuelled().explain(clause.formula, pairing.row.scope(), true);
    if (conjuncts.empty()) continue;
    violation.range = clause.range;
    violation.path = conjuncts.front().path;
    violation.values = conjuncts.front().values;
    break;
  }
  return refutation(run, violation, "the postcondition holds");
}

Refuter::Verdict Refuter::judge(const Sample& sample, std::uint64_t steps) const {
  const Run run = run_sample(*program_, id_, spec_, sample, {.steps = steps, .points = {exit_}});
  const interpreter::Outcome& outcome = run.outcome;
  const bool may_choose_better = all_exists_ && right_side_chose(outcome);
  Verdict verdict{.is_useful = outcome.ending != Ending::OutOfSteps || may_choose_better,
                  .is_complete = run.finished() || may_choose_better};
  if (may_choose_better || has_stand_in(outcome) || (run.used_functions && has_axioms_)) return verdict;
  if (run.finished()) verdict.refutation = broken_postcondition(run);
  if (outcome.ending != Ending::Failed || outcome.violations.empty()) return verdict;
  const Violation& fault = outcome.violations.back();
  if (!fault.doubt && !fault.stand_in && !safety_claim(fault.kind).empty())
    verdict.refutation = refutation(run, fault, safety_claim(fault.kind));
  return verdict;
}

Refutation Refuter::shrink(const Sample& sample, Refutation found, std::uint64_t steps) const {
  interpreter::shrink(program_->layout, sample.input, [&](const interpreter::Input& input) {
    std::optional<Refutation> smaller = judge({input, sample.seed}, steps).refutation;
    if (!smaller || smaller->obligation.range != found.obligation.range) return false;
    found = *std::move(smaller);
    return true;
  });
  return found;
}

}  // namespace whyrel::infer
