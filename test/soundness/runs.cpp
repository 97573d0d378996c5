#include "test/soundness/runs.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "frontend/frontend.h"
#include "interpreter/formulas.h"
#include "interpreter/inputs.h"
#include "test/soundness/inputs.h"

namespace whyrel::test::soundness {

using namespace interpreter;

namespace {

// Far cheaper than to start a run that is excluded.
bool breaks_precondition(const typed::Program& program, const explain::Subject& subject, const Input& input) {
  if (subject.is_lemma()) return false;
  Variables variables;
  for (const Side side : kSides) {
    for (std::size_t i = 0; i < input.arguments[side].size(); ++i)
      variables[subject.signatures[side]->parameters[i]] = input.arguments[side][i];
  }
  const Options options;
  Evaluator evaluator(program, options);
  return std::ranges::any_of(subject.relational
                                 ? program.bimethods[std::get<typed::BimethodId>(subject.member)].preconditions
                                 : program.methods[std::get<typed::MethodId>(subject.member)].preconditions,
                             [&](const typed::Clause& clause) {
                               return evaluator.holds(clause.formula, {&input.state, &variables}) == Truth::False;
                             });
}

}  // namespace

Input input_of(const Snapshot& initial) {
  Input input{initial.state};
  for (const Side side : kSides) {
    for (const Variable& argument : initial.variables[side]) input.arguments[side].push_back(argument.value);
  }
  return input;
}

Value fresh_reference(Side side, const State& state) {
  constexpr std::size_t kPastInputs = 16;
  const std::size_t number = kPastInputs + 2 * state.heaps[side].objects.size() + (side == Side::Left ? 0 : 1);
  return {Reference{static_cast<std::uint32_t>(number)}};
}

std::vector<explain::Subject> subjects_of(const typed::Program& program) {
  std::vector<explain::Subject> all;
  for (const typed::Unit& unit : program.units) {
    const auto add = [&](const std::string& name) {
      all.push_back(explain::subjects_named(program, unit.name + "." + name).at(0));
    };
    for (const typed::Lemma& lemma : unit.lemmas) add(lemma.name);
    for (const typed::MethodId id : unit.methods) add(program.methods[id].name);
    for (const typed::BimethodId id : unit.bimethods) add(program.bimethods[id].name);
  }
  return all;
}

typed::Program checked(const std::string& text, const frontend::Options& language) {
  frontend::Sources sources;
  frontend::Diagnostics diagnostics;
  const FileId file = sources.add("program.rl", text, diagnostics).value();
  if (auto program = frontend::check(sources, {file}, language, diagnostics)) return *std::move(program);
  std::string errors;
  for (const frontend::Diagnostic& error : diagnostics.all()) {
    errors += fmt::format("line {}: {}\n", error.range.begin.line, error.message);
  }
  throw IllTyped(errors + text);
}

bool run_on_small_inputs(const typed::Program& program, const explain::Subject& subject, bool all_exists,
                         std::size_t limit, const std::function<void(const Outcome&)>& visit) {
  RandomInputs havoc(program, 0);
  Options options{.all_exists = all_exists, .steps = kSteps};
  options.oracle.choose = [&](const Choice& choice, const State& state) -> std::optional<Value> {
    if (choice.kind == Choice::Kind::Allocation) return fresh_reference(choice.side, state);
    return havoc.value(choice.type, state.heaps[choice.side]);
  };
  const typed::Signature none;
  return for_small_inputs(program.layout,
                          subject.is_lemma() ? BySide<const typed::Signature*>{&none} : subject.signatures,
                          subject.relational ? 3 * limit : limit, [&](const Input& input) {
                            if (breaks_precondition(program, subject, input)) return;
                            const Outcome outcome = subject.run(program, input, options);
                            if (outcome.ending != Outcome::Ending::Excluded || !outcome.violations.empty())
                              visit(outcome);
                          });
}

}  // namespace whyrel::test::soundness
