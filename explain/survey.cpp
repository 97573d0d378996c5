#include "explain/survey.h"

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <set>
#include <utility>

#include "explain/guide.h"
#include "interpreter/inputs.h"
#include "smt/workers/stopwatch.h"
#include "vcgen/ir/build.h"
#include "vcgen/ir/reads.h"

namespace whyrel::explain {
namespace {

constexpr std::uint64_t kStepsOfASample = 4'000;
constexpr std::uint64_t kFuelOfASample = 60'000;
// After a run that did not end, the next few get a small part of that, since they will probably not end either.
constexpr std::uint64_t kThriftAfterEndlessRun = 8;
constexpr unsigned kThriftyRuns = 7;

// The verifier does not assume such a claim afterwards, so it excuses no later one.
bool is_about_effects(const interpreter::Violation& violation) {
  using enum ir::GoalKind;
  return violation.kind == ReadEffect || violation.kind == WriteEffect || violation.kind == Encapsulation;
}

bool applies_uninterpreted(const ir::Logic& logic, const ir::Expr& expr, std::set<FunctionId>& functions,
                           std::set<ir::PredicateId>& predicates) {
  if (!expr) return false;
  bool found = false;
  const auto visit = [&](const ir::Expr& part) {
    found = found || applies_uninterpreted(logic, part, functions, predicates);
  };
  ir::for_each_child(expr, visit);
  if (const auto* use = std::get_if<ir::Apply>(&expr->form); use != nullptr && functions.insert(use->function).second) {
    found = found || !logic.functions[use->function].body;
    visit(logic.functions[use->function].body);
  }
  const auto* use = std::get_if<ir::PredicateUse>(&expr->form);
  if (use == nullptr || !predicates.insert(use->predicate).second) return found;
  visit(logic.predicates[use->predicate].body);
  for (const ir::Rule& rule : logic.predicates[use->predicate].rules) visit(rule.formula);
  return found;
}

// Such an axiom may rule out a made-up state, and the interpreter cannot tell.
bool has_axiom_on_state_and_function(const ir::Logic& logic, const ir::Procedure& procedure) {
  ir::Reads reads(logic);
  return std::ranges::any_of(procedure.facts, [&](ir::FactId id) {
    const ir::Fact& fact = logic.facts[id];
    std::set<FunctionId> functions;
    std::set<ir::PredicateId> predicates;
    return !fact.derived && !reads.of(fact.formula).empty() &&
           applies_uninterpreted(logic, fact.formula, functions, predicates);
  });
}

}  // namespace

Survey::Survey(std::shared_ptr<const typed::Program> source, const frontend::Options& language, const ir::Logic& logic,
               const vcgen::Proof& proof, std::vector<const vcgen::Goal*> claims, const Sampling& sampling)
    : source_(std::move(source)),
      language_(language),
      logic_(logic),
      proof_(proof),
      claims_(std::move(claims)),
      sampling_(sampling),
      axioms_(logic, logic.facts.ids()),
      subject_(subject_of(*source_, *proof.procedure)) {
  if (subject_ && sampling.inputs && !claims_.empty() && !has_axiom_on_state_and_function(logic, *proof.procedure))
    inputs_ = sampling.inputs(*subject_);
}

Replayer::Trial Survey::run(const interpreter::Input& input, unsigned seed, std::uint64_t thrift) const {
  using interpreter::Value;
  Replayer::Trial trial;
  interpreter::RandomInputs random(*source_, seed);
  interpreter::Options options{.all_exists = language_.all_exists,
                               .check_encapsulation = language_.check_encapsulation,
                               .steps = kStepsOfASample / thrift,
                               .fuel = kFuelOfASample / thrift};
  options.oracle.choose = [&](const interpreter::Choice& choice, const interpreter::State& state) {
    if (choice.kind == interpreter::Choice::Kind::Allocation) return std::optional<Value>();
    return std::optional(random.value(choice.type, state.heaps[choice.side]));
  };
  options.oracle.interpret = [&](FunctionId function, const std::vector<Value>& arguments) {
    constexpr std::size_t kMostShown = 32;
    const bool is_known = interpreter::equal(arguments, arguments) == interpreter::Truth::True;
    if (!is_known || !axioms_.leave_free(function)) return Value{};
    Value value = axioms_.vouch_for(sampling_.interpret(function, arguments));
    const auto repeats = [&](const Application& earlier) {
      return earlier.function == function &&
             interpreter::equal(earlier.arguments, arguments) == interpreter::Truth::True;
    };
    if (value.known() && trial.consulted.size() < kMostShown && std::ranges::none_of(trial.consulted, repeats))
      trial.consulted.push_back({function, arguments, value});
    return value;
  };
  trial.outcome = subject_->run(*source_, input, options);
  return trial;
}

const Replayer& Survey::replayer(const vcgen::Goal& goal) {
  return replayers_.try_emplace(&goal, source_, language_, logic_, *proof_.procedure, proof_.conditions.goals, goal)
      .first->second;
}

// Only what goes wrong first counts. The rest may be its consequence, and so may all that follows a callee's fault.
void Survey::examine(const Witness& witness) {
  const interpreter::Outcome outcome =
      run(witness.input, witness.seed, thrifty_runs_ > 0 ? kThriftAfterEndlessRun : 1).outcome;
  if (thrifty_runs_ > 0) {
    --thrifty_runs_;
  } else if (outcome.ending == interpreter::Outcome::Ending::OutOfSteps) {
    thrifty_runs_ = kThriftyRuns;
  }
  const interpreter::Violation* first = nullptr;
  for (const interpreter::Violation& violation : outcome.violations) {
    if (violation.doubt || violation.stand_in || violation.owner != subject_->name) return;
    if (first != nullptr) {
      const bool is_clause = first->kind == ir::GoalKind::Postcondition ||
                             first->kind == ir::GoalKind::InvariantEntry ||
                             first->kind == ir::GoalKind::InvariantPreserved;
      if (violation.kind != first->kind || violation.branches != first->branches ||
          (!is_clause && violation.range != first->range)) {
        return;
      }
    } else if (!is_about_effects(violation)) {
      first = &violation;
    }
    for (const vcgen::Goal* goal : claims_) {
      if (breaks(*goal) || goal->obligation.kind != violation.kind || !nested(goal->obligation.range, violation.range))
        continue;
      if (is_false_part(*goal, violation) && replayer(*goal).is_broken_by(violation)) witnesses_.emplace(goal, witness);
    }
  }
}

void Survey::extend(unsigned tries, double seconds, const std::function<bool()>& go_on) {
  const smt::Stopwatch stopwatch;
  for (; inputs_ && tries_ < tries && seconds_ + stopwatch.seconds() < seconds && go_on(); ++tries_) {
    if (std::optional<interpreter::Input> input = inputs_()) examine({axioms_.vouch_for(*std::move(input)), tries_});
  }
  seconds_ += stopwatch.seconds();
}

std::vector<const vcgen::Goal*> Survey::broken() const {
  std::vector<const vcgen::Goal*> goals;
  std::ranges::copy_if(claims_, std::back_inserter(goals), [&](const vcgen::Goal* goal) { return breaks(*goal); });
  return goals;
}

// Shrinking repeats the run many times, and what it does after the fault is of no use. So it gets the least budget that
// will do.
std::optional<Counterexample> Survey::counterexample(const vcgen::Goal& goal) {
  const Witness& witness = witnesses_.at(&goal);
  for (const std::uint64_t thrift : {16U, 4U, 1U}) {
    const auto again = [&](const interpreter::Input& input) { return run(input, witness.seed, thrift); };
    if (auto found = replayer(goal).confirm(witness.input, again)) return found;
  }
  return std::nullopt;
}

}  // namespace whyrel::explain
