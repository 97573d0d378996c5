#include "interpreter/interpreter.h"

#include <fmt/core.h>

#include <utility>

#include "frontend/typed/printer.h"
#include "frontend/typed/walk.h"
#include "interpreter/contracts.h"
#include "interpreter/machine.h"

namespace whyrel::interpreter {
namespace {

constexpr std::size_t kMostViolations = 64;

bool applies_function(const typed::Expr& formula) {
  bool found = false;
  typed::for_each_within(
      formula, [&](const typed::Expr& part) { found = found || std::holds_alternative<typed::Apply>(part->form); });
  return found;
}

}  // namespace

Machine::Machine(const typed::Program& program, const Options& options, State state)
    : program_(program),
      options_(options),
      evaluator_(program, options),
      steps_(options.steps),
      state_(std::move(state)),
      modules_(options.world.value_or(BySide<std::vector<typed::UnitId>>{options.modules, options.modules})) {
  fill_in_defaults();
}

void Machine::fill_in_defaults() {
  const Layout& layout = program_.layout;
  Functions& functions = evaluator_.functions();
  for (const Side side : kSides) {
    Heap& heap = state_.heaps[side];
    for (const GlobalId id : layout.globals.ids()) {
      if (!heap.globals.contains(id)) heap.globals[id] = functions.default_value(layout.globals[id].type);
    }
    for (auto& [reference, object] : heap.objects) {
      for (const FieldId id : layout.classes[object.id].fields) {
        if (!object.fields.contains(id)) object.fields[id] = functions.default_value(layout.fields[id].type);
      }
    }
  }
}

Outcome Machine::start(typed::UnitId unit, const std::function<void()>& action) {
  outcome_.initial.state = state_;
  outcome_.last.state = state_;
  try {
    if (const auto found = defect(state_, program_.layout)) stop(Ending::Excluded, {}, *found);
    assume_axioms(unit);
    action();
  } catch (const Stop&) {
    if (!stack_.empty()) outcome_.last = snapshot(stack_.front());
  }
  return std::move(outcome_);
}

// An axiom about functions that have no value here says nothing about this run.
void Machine::assume_axioms(typed::UnitId unit) {
  const bool relational = program_.units[unit].kind == typed::Unit::Kind::Bimodule;
  for (const typed::UnitId id : visible_units(program_, unit)) {
    for (const typed::Lemma& lemma : program_.units[id].lemmas) {
      for (const Side side : kSides) {
        if (!lemma.axiom || (side == Side::Right && !relational)) continue;
        Variables variables;
        const Truth holds = evaluator_.holds(lemma.formula, {&state_, &variables, side});
        if (holds == Truth::False || !applies_function(lemma.formula)) assume(lemma.range, "the axiom", holds);
      }
    }
  }
}

void Machine::assume_arguments(const typed::Signature& signature, Side side, const std::vector<Value>& arguments) {
  if (arguments.size() != signature.parameters.size()) stop(Ending::Excluded, {}, "the number of arguments is wrong");
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const typed::SymbolInfo& parameter = *signature.parameters[i];
    outcome_.initial.variables[side].push_back({parameter.name, arguments[i]});
    if (has_type(arguments[i], parameter.type, state_.heaps[side])) continue;
    stop(Ending::Excluded, parameter.range,
         fmt::format("`{}` holds a value of another type, or a dangling reference", parameter.name));
  }
}

Outcome Machine::run(typed::MethodId method, const BySide<std::vector<Value>>& arguments) && {
  const typed::MethodId id = definition(program_, method, modules_.left);
  const typed::Method& definition = program_.methods[id];
  modules_.left.insert(modules_.left.begin(), definition.unit);
  return start(definition.unit, [&] {
    assume_arguments(definition.signature, Side::Left, arguments.left);
    demand_precondition({.callee = definition.range}, id, arguments.left, Side::Left);
    invoke(id, arguments.left, Side::Left, definition.range);
  });
}

Outcome Machine::run(typed::BimethodId bimethod, const BySide<std::vector<Value>>& arguments) && {
  const typed::Bimethod& definition = program_.bimethods[bimethod];
  for (const typed::UnitId id : visible_units(program_, definition.unit)) {
    if (program_.units[id].kind != typed::Unit::Kind::Bimodule) continue;
    for (const Side side : kSides) modules_[side].push_back(program_.units[id].sides[side]);
  }
  return start(definition.unit, [&] {
    for (const Side side : kSides) assume_arguments(definition.signatures[side], side, arguments[side]);
    demand_precondition({.callee = definition.range}, definition, arguments);
    invoke(bimethod, arguments, definition.range);
  });
}

Outcome Machine::run(typed::UnitId unit, const typed::Lemma& lemma) && {
  return start(unit, [&] {
    const typed::Unit& owner = program_.units[unit];
    enter({.owner = fmt::format("{}.{}", owner.name, lemma.name),
           .relational = owner.kind == typed::Unit::Kind::Bimodule});
    check({Kind::Lemma, lemma.range, "the lemma"}, lemma.formula, scope(Side::Left));
    leave();
  });
}

void Machine::stop(Ending ending, Range range, std::string reason) {
  outcome_.ending = ending;
  outcome_.reason = {range, std::move(reason)};
  throw Stop{};
}

void Machine::tick(const Budget::Step& step, Range range) {
  if (step.allowed()) return;
  stop(Ending::OutOfSteps, range,
       steps_.exhausted() ? "the run has used all its steps" : "calls are nested too deeply");
}

Snapshot Machine::snapshot(const Activation& activation) const {
  Snapshot snapshot{state_};
  for (const Side side : kSides) {
    for (const typed::Symbol& symbol : activation.in_scope[side]) {
      if (symbol->kind == typed::SymbolInfo::Kind::Result && symbol->type == Type::unit()) continue;
      snapshot.variables[side].push_back({symbol->name, activation.variables.at(symbol)});
    }
  }
  return snapshot;
}

void Machine::report(const Activation& activation, const Claim& claim, std::string message, FalseConjunct conjunct) {
  const std::optional<Side> side = stack_.front().relational ? claim.side : std::nullopt;
  const auto repeats = [&](const Violation& earlier) {
    return earlier.kind == claim.kind && earlier.range == claim.range && earlier.side == side &&
           earlier.path == conjunct.path && earlier.message == message && earlier.owner == activation.owner;
  };
  if (outcome_.violations.size() >= kMostViolations || std::ranges::any_of(outcome_.violations, repeats)) return;
  outcome_.violations.push_back({claim.kind, claim.range, std::move(message), activation.owner, side,
                                 std::move(conjunct.path), std::move(conjunct.values), snapshot(activation),
                                 outcome_.branches.size(), outcome_.choices.size(), outcome_.landings.size(), doubt_,
                                 stand_in_, claim.aspect});
}

void Machine::note_undecided(Range range) {
  if (std::ranges::find(outcome_.undecided, range) == outcome_.undecided.end()) outcome_.undecided.push_back(range);
}

bool Machine::check(const Claim& claim, Truth holds, std::vector<Observation> values) {
  if (assuming_) assume(claim.range, "an invariant or a postcondition", holds);
  if (holds == Truth::Unknown) note_undecided(claim.range);
  if (holds == Truth::False) report(top(), claim, claim.subject, {.values = std::move(values)});
  return holds == Truth::True;
}

void Machine::check(const Claim& claim, const Expr& formula, const Scope& where) {
  const Truth holds = evaluator_.holds(formula, where);
  if (assuming_) assume(claim.range, claim.subject, holds);
  if (holds == Truth::Unknown) note_undecided(claim.range);
  if (holds != Truth::False) return;
  std::vector<FalseConjunct> conjuncts = evaluator_.explain(formula, where, stack_.front().relational);
  if (conjuncts.empty()) conjuncts.push_back({{formula->range}});
  for (FalseConjunct& conjunct : conjuncts) report(top(), claim, claim.subject + " is false", std::move(conjunct));
}

void Machine::require(const Claim& claim, Truth holds, std::vector<Observation> values) {
  if (check(claim, holds, std::move(values))) return;
  if (holds == Truth::False) stop(Ending::Failed, claim.range, claim.subject);
  stop(Ending::Undecided, claim.range, "an unknown value decides whether " + claim.subject);
}

void Machine::assume(Range range, const std::string& subject, Truth holds) {
  if (holds == Truth::False) stop(Ending::Excluded, range, subject + " is false");
  if (holds == Truth::True) return;
  note_undecided(range);
  if (!doubt_) doubt_ = range;
}

bool Machine::decide(const Value& condition, Range range) {
  if (condition.as<bool>() == nullptr) stop(Ending::Undecided, range, "the value of the guard is unknown");
  return *condition.as<bool>();
}

Value Machine::choose(const Choice& choice) {
  const std::optional<Value> chosen = options_.oracle.choose ? options_.oracle.choose(choice, state_) : std::nullopt;
  const bool allowed = chosen && has_type(*chosen, choice.type, state_.heaps[choice.side]);
  Value value = allowed ? *chosen : evaluator_.functions().default_value(choice.type);
  if (outcome_.choices.size() < kMostEvents) outcome_.choices.push_back({choice, value});
  return value;
}

std::optional<BySide<Value>> Machine::jump(Jump::Kind kind, Range range) {
  if (!options_.oracle.jump || stack_.size() != 1) return std::nullopt;
  Jump request{kind, range, state_};
  for (const Side side : kSides) {
    for (const typed::Symbol& symbol : top().in_scope[side]) request.variables[side][symbol] = &top().variables[symbol];
  }
  if (!options_.oracle.jump(request)) return std::nullopt;
  fill_in_defaults();
  if (const auto found = defect(state_, program_.layout)) stop(Ending::Excluded, range, *found);
  outcome_.landings.push_back({kind, range, snapshot(top())});
  return request.results;
}

void Machine::observe(Visit::Kind kind, Range range, std::optional<Side> only, const Scope& where) const {
  if (options_.observe) options_.observe({kind, range, only, where});
}

// Runs a loop. `invariants` checks or assumes them, and `iteration` runs one unless the loop is over.
void Machine::repeat(Range range, std::optional<Side> only, const std::function<void(Kind)>& invariants,
                     const std::function<bool()>& iteration) {
  invariants(Kind::InvariantEntry);
  const bool jumped = jump(Jump::Kind::Loop, range).has_value();
  if (jumped) assuming([&] { invariants(Kind::InvariantEntry); });
  observe(Visit::Kind::LoopStart, range, only, scope(only.value_or(Side::Left)));
  for (top().at = range; iteration(); top().at = range) {
    observe(Visit::Kind::LoopAgain, range, only, scope(only.value_or(Side::Left)));
    invariants(Kind::InvariantPreserved);
    if (jumped) stop(Ending::Undecided, range, "only one iteration was asked for");
  }
}

void Machine::assuming(const std::function<void()>& checks) {
  assuming_ = true;
  checks();
  assuming_ = false;
}

Observation Machine::observation(const Expr& expr, Side side, Value value) {
  return {typed::to_text(program_, expr), stack_.front().relational ? std::optional(side) : std::nullopt,
          std::move(value)};
}

Outcome run(const typed::Program& program, typed::MethodId method, const Input& input, const Options& options) {
  return Machine(program, options, input.state).run(method, input.arguments);
}

Outcome run(const typed::Program& program, typed::BimethodId bimethod, const Input& input, const Options& options) {
  return Machine(program, options, input.state).run(bimethod, input.arguments);
}

Outcome run(const typed::Program& program, typed::UnitId unit, const typed::Lemma& lemma, const State& state,
            const Options& options) {
  return Machine(program, options, state).run(unit, lemma);
}

}  // namespace whyrel::interpreter
