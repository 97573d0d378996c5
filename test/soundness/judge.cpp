#include "test/soundness/judge.h"

#include <fmt/core.h>

#include <algorithm>

#include "driver/counterexample/counterexample.h"
#include "driver/counterexample/table.h"
#include "test/soundness/runs.h"

namespace whyrel::test::soundness {
namespace {

using namespace interpreter;
using driver::GoalResult;

constexpr std::size_t kInputsIfVerified = 200;
constexpr std::size_t kInputsOtherwise = 60;

std::string program_of(const std::string& owner) { return owner.substr(1, owner.find('.') - 1); }

// A line holds one command or claim. Within a command the two may check things in different orders.
bool is_at(const Violation& violation, const GoalResult& goal) {
  return violation.owner == goal.owner && violation.range.begin.line == goal.obligation.range.begin.line;
}

// A proof may assume earlier goals, invariants and callees' specs, and the interpreter checks all of those on its way.
// So up to the first violation they were true, unless one could not be decided.
const Violation* refuted_proof(const Outcome& outcome, const driver::Result& result, bool verified) {
  if (outcome.violations.empty() || outcome.violations.front().doubt) return nullptr;
  const Violation& first = outcome.violations.front();
  if (verified) return &first;
  if (!outcome.undecided.empty()) return nullptr;
  // One access is reported for each active method whose effects it breaks, and one open goal accounts for them all.
  for (const Violation& violation : outcome.violations) {
    const bool is_access = first.kind == ir::GoalKind::ReadEffect || first.kind == ir::GoalKind::WriteEffect;
    if (&violation != &first && (!is_access || violation.message != first.message)) break;
    const auto is_open = [&](const GoalResult& goal) { return !goal.proved() && is_at(violation, goal); };
    if (std::ranges::any_of(result.goals, is_open)) return nullptr;
  }
  return &first;
}

std::string input_text(const typed::Program& program, const driver::Subject& subject, const Outcome& outcome,
                       const frontend::Sources& sources) {
  const driver::Story story{.program = std::make_shared<const typed::Program>(program),
                            .relational = subject.relational,
                            .input = outcome.initial,
                            .choices = outcome.choices};
  driver::Notation notation(program);
  notation.learn(story);
  return driver::story_text(story, notation, sources, "  ");
}

bool replays(const typed::Program& program, const GoalResult& goal) {
  const driver::Story& story = goal.counterexample->story;
  Input input{story.input.state};
  for (const Side side : kSides) {
    for (const Variable& argument : story.input.variables[side]) input.arguments[side].push_back(argument.value);
  }
  auto next = story.choices.begin();
  Options options;
  options.oracle.choose = [&](const Choice& choice, const State&) -> std::optional<Value> {
    if (choice.kind == Choice::Kind::Allocation || next == story.choices.end()) return std::nullopt;
    return (next++)->value;
  };
  const Outcome outcome = driver::subjects_named(program, goal.owner).at(0).run(program, input, options);
  return std::ranges::any_of(outcome.violations, [&](const Violation& violation) {
    return is_at(violation, goal) && violation.kind == goal.obligation.kind && !violation.doubt;
  });
}

}  // namespace

Findings judge(const std::string& text, const driver::Result& result) {
  Findings findings;
  const auto disagree = [&](Range range, const std::string& message) {
    if (!findings.disagreement) findings.disagreement = fmt::format("line {}: {}", range.begin.line, message);
  };
  for (const frontend::Diagnostic& diagnostic : result.diagnostics.all()) {
    if (diagnostic.severity == frontend::Severity::Error) disagree(diagnostic.range, "error: " + diagnostic.message);
  }
  if (findings.disagreement) return findings;

  const typed::Program program = checked(text);
  for (const GoalResult& goal : result.goals) {
    Judgement& judgement = findings.programs[program_of(goal.owner)];
    ++judgement.goals;
    judgement.proved += goal.proved() ? 1 : 0;
    judgement.refuted += goal.outcome.status == smt::Status::Refuted ? 1 : 0;
    if (!goal.counterexample || goal.counterexample->kind != driver::Counterexample::Kind::Run) continue;
    ++judgement.replays;
    if (!replays(program, goal)) disagree(goal.obligation.range, "the counterexample does not replay: " + goal.id);
  }

  for (const driver::Subject& subject : subjects_of(program)) {
    Judgement& judgement = findings.programs[program_of(subject.name)];
    const auto examine = [&](const Outcome& outcome) {
      ++judgement.runs;
      const Violation* violation = refuted_proof(outcome, result, judgement.verified());
      if (violation == nullptr || findings.disagreement) return;
      disagree(violation->range,
               fmt::format("all goals here are proved, but {} in this run of {}:\n{}", violation->message, subject.name,
                           input_text(program, subject, outcome, result.sources)));
    };
    const std::size_t limit = judgement.verified() ? kInputsIfVerified : kInputsOtherwise;
    if (!run_on_small_inputs(program, subject, limit, examine)) judgement.exhaustive = false;
  }
  return findings;
}

}  // namespace whyrel::test::soundness
