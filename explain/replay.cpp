#include "explain/replay.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "explain/guide.h"
#include "explain/notation.h"
#include "explain/preconditions.h"
#include "explain/restarts.h"
#include "interpreter/inputs.h"

namespace whyrel::explain {
namespace {

using namespace interpreter;
using Kind = Counterexample::Kind;
using ir::GoalKind;

constexpr std::uint64_t kSteps = 20'000;
constexpr std::uint64_t kFuel = 200'000;
// A guess gets this much less, since most guesses lead nowhere.
constexpr std::uint64_t kThrift = 20;
constexpr unsigned kGuesses = 200;

// Drops the globals and fields that are not in `kept`.
void keep_only(State& state, const std::set<ir::Variable>& kept) {
  for (const Side side : kSides) {
    Heap& heap = state.heaps[side];
    std::erase_if(heap.globals, [&](const auto& it) { return !kept.contains(ir::Variable::global(it.first, side)); });
    for (auto& entry : heap.objects) {
      std::erase_if(entry.second.fields,
                    [&](const auto& it) { return !kept.contains(ir::Variable::field(it.first, side)); });
    }
  }
}

// The globals and fields that have a value in the state.
std::set<ir::Variable> given_in(const State& state) {
  std::set<ir::Variable> given;
  for (const Side side : kSides) {
    for (const auto& entry : state.heaps[side].globals) given.insert(ir::Variable::global(entry.first, side));
    for (const auto& entry : state.heaps[side].objects) {
      for (const auto& field : entry.second.fields) given.insert(ir::Variable::field(field.first, side));
    }
  }
  return given;
}

template <typename T>
std::vector<T> first(const std::vector<T>& all, std::size_t count) {
  return {all.begin(), all.begin() + static_cast<std::ptrdiff_t>(count)};
}

std::vector<Observation> observations_of(const std::vector<Application>& applications, const Story& story) {
  const typed::Program& program = *story.program;
  Notation notation(program);
  notation.learn(story);
  std::vector<Observation> all;
  for (const Application& application : applications) {
    std::string arguments;
    for (const Value& argument : application.arguments) {
      arguments += (arguments.empty() ? "" : ", ") + notation.text(argument, Side::Left);
    }
    const auto known = program.function_names.find(application.function);
    std::string text =
        known != program.function_names.end() ? known->second : program.logic.functions[application.function].name;
    if (!arguments.empty()) text += "(" + arguments + ")";
    if (std::ranges::count(all, text, &Observation::text) == 0) all.push_back({text, std::nullopt, application.value});
  }
  return all;
}

}  // namespace

Replayer::Replayer(std::shared_ptr<const typed::Program> program, const frontend::Options& language,
                   const ir::Logic& logic, const ir::Procedure& procedure, std::span<const vcgen::Goal> goals,
                   const vcgen::Goal& goal)
    : program_(std::move(program)),
      language_(language),
      procedure_(procedure),
      goal_(goal),
      axioms_(logic, procedure.facts),
      subject_(subject_of(*program_, procedure)) {
  if (subject_) blame_.emplace(*program_, *subject_, goals, goal);
}

std::optional<Replayer::Breach> Replayer::attempt(const Input& input, Oracle oracle) const {
  const std::uint64_t thrift = oracle.interpret ? 1 : kThrift;
  const bool jumps = static_cast<bool>(oracle.jump);
  const Options options{std::move(oracle), language_.all_exists, language_.check_encapsulation, kSteps / thrift,
                        kFuel / thrift};
  return breach_in(input, subject_->run(*program_, input, options), jumps);
}

std::optional<Replayer::Breach> Replayer::breach_in(const Input& input, const Outcome& outcome, bool jumps) const {
  for (const Violation& violation : outcome.violations) {
    if (violation.doubt || (violation.stand_in && !jumps) || !blame_->is_the_goal(violation)) continue;
    return Breach{input, outcome, violation};
  }
  return std::nullopt;
}

std::optional<Replayer::Breach> Replayer::follow(const Model& model, const Input& input, bool jumps) const {
  Guide guide(model, procedure_, program_->layout);
  std::optional<Breach> breach = attempt(input, guide.oracle(jumps));
  if (!breach) return std::nullopt;
  for (const Application* application : guide.consulted()) breach->consulted.push_back(*application);
  return breach;
}

std::optional<Replayer::Breach> Replayer::improvise(const Input& input, unsigned seed) const {
  RandomInputs random(*program_, seed);
  return attempt(input, {.choose = [&](const Choice& choice, const State& state) -> std::optional<Value> {
                   if (choice.kind == Choice::Kind::Allocation) return std::nullopt;
                   return random.value(choice.type, state.heaps[choice.side]);
                 }});
}

Story Replayer::story_of(const Breach& breach, const Model* model) const {
  const Violation& violation = breach.violation;
  Story story{.program = program_,
              .relational = subject_->relational,
              .input = breach.outcome.initial,
              .choices = first(breach.outcome.choices, violation.choices),
              .branches = first(breach.outcome.branches, violation.branches),
              .values = violation.values};
  for (const Landing& landing : first(breach.outcome.landings, violation.landings)) {
    const char* where = landing.kind == Jump::Kind::Loop ? "at the head of the loop" : "after the call";
    story.scenes.push_back({fmt::format("{} at line {}", where, landing.range.begin.line), landing.snapshot});
  }
  if (const auto* id = std::get_if<typed::BimethodId>(&subject_->member)) {
    story.notes = unmet_preconditions(*program_, program_->bimethods[*id],
                                      {breach.outcome.initial.state, breach.input.arguments});
  }
  if (!subject_->is_lemma()) story.scenes.push_back({"where the claim fails", violation.snapshot});

  std::set<ir::Variable> kept = given_in(breach.input.state);
  if (model != nullptr) kept.insert(model->mentioned.begin(), model->mentioned.end());
  keep_only(story.input.state, kept);
  for (Scene& scene : story.scenes) keep_only(scene.snapshot.state, kept);
  story.functions = observations_of(breach.consulted, story);
  return story;
}

Counterexample Replayer::real(const Breach& found, const Attempt& again, const Model* model) const {
  Breach smallest = found;
  shrink(program_->layout, found.input, [&](const Input& input) {
    std::optional<Breach> breach = again(input);
    if (!breach || breach->violation.message != found.violation.message) return false;
    smallest = *std::move(breach);
    return true;
  });
  const Story story = story_of(smallest, model);
  if (subject_->is_lemma()) return {Kind::State, "the lemma is false here; the interpreter has checked that", story};
  return {Kind::Run, "a real run breaks the claim; the interpreter has replayed it", story};
}

Counterexample Replayer::allowed(const Breach& breach, const Model& model) const {
  const std::vector<Landing> landings = first(breach.outcome.landings, breach.violation.landings);
  std::vector<std::string> causes;
  for (const Landing& landing : landings) {
    const char* what = landing.kind == Jump::Kind::Loop ? "the invariant of the loop" : "the spec of the call";
    const std::string cause = fmt::format("{} at line {}", what, landing.range.begin.line);
    if (std::ranges::find(causes, cause) == causes.end()) causes.push_back(cause);
  }
  std::string culprits = causes.empty() ? "the spec of a method with no body" : causes.back();
  if (causes.size() == 2) culprits += ", or " + causes.front() + ",";
  if (causes.size() > 2) culprits += ", or an earlier invariant or spec,";
  const bool loops = std::ranges::count(landings, Jump::Kind::Loop, &Landing::kind) != 0;
  return {
      loops ? Kind::WeakInvariant : Kind::WeakSpec,
      fmt::format("no real run was found, but {} allows a state that breaks the claim; it may be too weak", culprits),
      story_of(breach, &model)};
}

// For a goal that an invariant or a coupling survives a change: its values afterwards, if it does not.
std::optional<std::vector<Observation>> Replayer::broken_invariant(const Story& story) const {
  const GoalKind kind = goal_.obligation.kind;
  if ((kind != GoalKind::Framing && kind != GoalKind::CouplingMonotonicity) || story.scenes.empty())
    return std::nullopt;
  for (const typed::Predicate& predicate : program_->predicates) {
    if (predicate.range != goal_.obligation.range) continue;
    const typed::Lemma claim{.name = predicate.name, .range = predicate.range, .formula = predicate.body};
    const Outcome before = run(*program_, predicate.unit, claim, story.input.state);
    if (before.ending != Outcome::Ending::Finished || !before.violations.empty() || !before.undecided.empty()) break;
    const Outcome after = run(*program_, predicate.unit, claim, story.scenes.back().snapshot.state);
    for (const Violation& violation : after.violations) {
      if (is_false_part(goal_, violation)) return violation.values;
    }
  }
  return std::nullopt;
}

// Where there is code, the model's later states would lack what the code wrote, so only the entry is shown.
Counterexample Replayer::unchecked(const Model& model) const {
  Story story{.program = program_, .relational = procedure_.relational};
  const auto apply = [&](const Update& update, Snapshot& snapshot) {
    update.apply_to(snapshot.state, program_->layout);
    for (const auto& [variable, value] : update.variables) {
      if (variable.kind != ir::Variable::Kind::Local) continue;
      const ir::Local& local = procedure_.locals.at(variable.index);
      if (local.role != ir::Local::Role::Temporary) snapshot.variables[local.side].push_back({local.name, value});
    }
  };
  apply(model.entry, story.input);
  for (const Step& step : subject_ ? std::vector<Step>{} : model.steps) {
    Snapshot next{story.scenes.empty() ? story.input.state : story.scenes.back().snapshot.state};
    apply(step.update, next);
    story.scenes.push_back({"in the later state", std::move(next)});
  }
  for (const Step& step : model.steps) {
    if (step.cause != ir::Havoc::Cause::Havoc && step.cause != ir::Havoc::Cause::Choice) continue;
    for (const auto& [variable, value] : step.update.variables) {
      story.choices.push_back({{Choice::Kind::Havoc, step.range, variable.side}, value});
    }
  }
  constexpr std::size_t kMostApplications = 8;
  story.functions =
      observations_of(first(model.applications, std::min(model.applications.size(), kMostApplications)), story);
  if (auto values = broken_invariant(story)) {
    story.values = *std::move(values);
    return {Kind::State, "it holds in the first state and not in the later one; the interpreter has checked that",
            story};
  }
  const bool has_code = subject_ && !subject_->is_lemma();
  return {Kind::Unchecked,
          has_code ? "the solver's model, which the interpreter could not confirm; it may not be a real run"
                   : "the solver's model; the interpreter has not checked it",
          std::move(story)};
}

// A state that an invariant or a spec allows may well be one that a run can start in.
std::optional<Counterexample> Replayer::restart(const Breach& breach, const Attempt& again, const Model& model) const {
  for (const Landing& landing : first(breach.outcome.landings, breach.violation.landings)) {
    for (const Input& input : restarts(program_->layout, breach.input, breach.outcome.initial, landing.snapshot)) {
      if (const auto found = again(input)) return real(*found, again, &model);
    }
  }
  return std::nullopt;
}

std::optional<Counterexample> Replayer::confirm(const Input& input,
                                                const std::function<Trial(const Input&)>& run) const {
  const Attempt again = [&](const Input& other_input) {
    Trial trial = run(other_input);
    std::optional<Breach> breach = breach_in(other_input, trial.outcome, false);
    if (breach) breach->consulted = std::move(trial.consulted);
    return breach;
  };
  const std::optional<Breach> breach = again(input);
  return breach ? std::optional(real(*breach, again, nullptr)) : std::nullopt;
}

std::optional<Counterexample> Replayer::examine(const Model& found) const {
  const Model model = axioms_.vouch_for(found);
  if (subject_) {
    const Input input = input_of(model, procedure_, *program_, subject_->signatures);
    const Attempt again = [&](const Input& other_input) { return follow(model, other_input, false); };
    if (const auto breach = again(input)) return real(*breach, again, &model);
    const std::optional<Breach> breach = follow(model, input, true);
    if (auto direct = breach ? restart(*breach, again, model) : std::nullopt) return direct;
    if (breach || model.faithful) {
      if (auto nearby = guess(input, &model, [] { return true; })) return nearby;
    }
    if (breach) return allowed(*breach, model);
  }
  if (!model.faithful) return std::nullopt;
  Counterexample shown = unchecked(model);
  return model.exact || shown.kind == Kind::State ? std::optional(std::move(shown)) : std::nullopt;
}

std::optional<Counterexample> Replayer::guess(const std::function<bool()>& go_on) const {
  return subject_ ? guess(std::nullopt, nullptr, go_on) : std::nullopt;
}

std::optional<Counterexample> Replayer::guess(const std::optional<Input>& near, const Model* model,
                                              const std::function<bool()>& go_on) const {
  const typed::Signature none;
  BySide<const typed::Signature*> signatures = subject_->signatures;
  if (subject_->is_lemma()) signatures = {&none, subject_->relational ? &none : nullptr};
  RandomInputs random(*program_, 0);
  for (unsigned seed = 0; seed < kGuesses && go_on(); ++seed) {
    const Input input = near && seed % 4 != 3 ? random.variation(*near, signatures) : random.input(signatures);
    const Attempt again = [&](const Input& other_input) { return improvise(other_input, seed); };
    if (const auto breach = again(input)) return real(*breach, again, model);
  }
  return std::nullopt;
}

}  // namespace whyrel::explain
