#include "test/soundness/judge.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "driver/report/table.h"
#include "explain/counterexample.h"
#include "test/soundness/matching.h"
#include "test/soundness/runs.h"

namespace whyrel::test::soundness {
namespace {

using namespace interpreter;
using driver::GoalResult;

constexpr std::size_t kInputsIfVerified = 200;
constexpr std::size_t kInputsOtherwise = 60;

std::size_t program_of(const std::string& owner) {
  return owner.starts_with(Theory::kName) ? 0 : std::stoul(owner.substr(1));
}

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
    // A proof that a sample overturned would otherwise hide a fault of the verifier.
    const auto is_open = [&](const GoalResult& goal) {
      return !goal.proved() && !goal.overturned && is_at(violation, goal);
    };
    if (std::ranges::any_of(result.goals, is_open)) return nullptr;
  }
  return &first;
}

std::string input_text(const typed::Program& program, const explain::Subject& subject, const Outcome& outcome,
                       const frontend::Sources& sources) {
  const explain::Story story{.program = std::make_shared<const typed::Program>(program),
                             .relational = subject.relational,
                             .input = outcome.initial,
                             .choices = outcome.choices};
  explain::Notation notation(program);
  notation.learn(story);
  return driver::story_text(story, notation, sources, "  ");
}

bool replays(const typed::Program& program, const GoalResult& goal, bool all_exists) {
  const explain::Story& story = goal.counterexample->story;
  auto next = story.choices.begin();
  Options options{.all_exists = all_exists};
  options.oracle.choose = [&](const Choice& choice, const State&) -> std::optional<Value> {
    if (choice.kind == Choice::Kind::Allocation || next == story.choices.end()) return std::nullopt;
    return (next++)->value;
  };
  const Outcome outcome =
      explain::subjects_named(program, goal.owner).at(0).run(program, input_of(story.input), options);
  return std::ranges::any_of(outcome.violations, [&](const Violation& violation) {
    return is_at(violation, goal) && violation.kind == goal.obligation.kind && !violation.doubt;
  });
}

class Judge {
 public:
  Judge(const Batch& batch, const driver::Result& result)
      : result_(result),
        all_exists_(batch.language.all_exists),
        program_(checked(text_of(batch.programs) + batch.theory.claims, batch.language)) {
    if (all_exists_) matcher_.emplace(program_, result.assumptions);
  }

  Findings run() && {
    for (const GoalResult& goal : result_.goals) count(goal);
    std::set<std::size_t> with_open_lemma;
    for (const explain::Subject& subject : subjects_of(program_)) {
      const std::size_t number = program_of(subject.name);
      if (subject.is_lemma() && !is_proved(subject)) {
        // The theory states its claims as goals, which nothing may use.
        if (number != 0) with_open_lemma.insert(number);
      } else if (!with_open_lemma.contains(number)) {
        examine(subject, findings_.programs[number]);
      }
    }
    return std::move(findings_);
  }

 private:
  void disagree(Range range, const std::string& message) {
    if (!findings_.disagreement) findings_.disagreement = fmt::format("line {}: {}", range.begin.line, message);
  }

  bool is_proved(const explain::Subject& subject) const {
    return std::ranges::all_of(result_.goals,
                               [&](const GoalResult& goal) { return goal.proved() || goal.owner != subject.name; });
  }

  void count(const GoalResult& goal) {
    const std::size_t number = program_of(goal.owner);
    Judgement& judgement = findings_.programs[number];
    ++judgement.goals;
    judgement.proved += goal.proved() ? 1 : 0;
    judgement.refuted += goal.outcome.status == smt::Status::Refuted ? 1 : 0;
    if (!goal.counterexample || goal.counterexample->kind != explain::Counterexample::Kind::Run || number == 0) return;
    ++judgement.replays;
    if (!replays(program_, goal, all_exists_))
      disagree(goal.obligation.range, "the counterexample does not replay: " + goal.id);
  }

  void examine(const explain::Subject& subject, Judgement& judgement) {
    const auto* bimethod = std::get_if<typed::BimethodId>(&subject.member);
    const auto visit = [&](const Outcome& outcome) {
      ++judgement.runs;
      if (findings_.disagreement) return;
      const auto report = [&](Range range, const std::string& fault) {
        disagree(range, fmt::format("all goals here are proved, but {} in this run of {}:\n{}", fault, subject.name,
                                    input_text(program_, subject, outcome, result_.sources)));
      };
      if (const Violation* violation = refuted_proof(outcome, result_, judgement.verified() || subject.is_lemma())) {
        report(violation->range, violation->message);
      } else if (matcher_ && bimethod != nullptr && judgement.verified()) {
        const Match match = matcher_->match(*bimethod, outcome);
        judgement.matches += match == Match::Found ? 1 : 0;
        if (match == Match::Missing) report(program_.bimethods[*bimethod].range, "no right run matches the left side");
      }
    };
    const std::size_t limit = judgement.verified() && !subject.is_lemma() ? kInputsIfVerified : kInputsOtherwise;
    if (!run_on_small_inputs(program_, subject, all_exists_, limit, visit)) judgement.exhaustive = false;
  }

  const driver::Result& result_;
  bool all_exists_;
  typed::Program program_;
  std::optional<Matcher> matcher_;
  Findings findings_;
};

}  // namespace

Findings judge(const Batch& batch, const driver::Result& result) {
  for (const frontend::Diagnostic& diagnostic : result.diagnostics.all()) {
    if (diagnostic.severity != frontend::Severity::Error) continue;
    return {.disagreement = fmt::format("line {}: error: {}", diagnostic.range.begin.line, diagnostic.message)};
  }
  return Judge(batch, result).run();
}

}  // namespace whyrel::test::soundness
