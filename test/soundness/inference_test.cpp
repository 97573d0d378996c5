// What `auto` proves must survive the interpreter, and the runs that it gives must break the claim under every pairing.
#include <fmt/core.h>

#include <algorithm>
#include <catch2/catch.hpp>
#include <map>

#include "driver/pipeline/verify.h"
#include "explain/counterexample.h"
#include "interpreter/formulas.h"
#include "test/soundness/judge.h"
#include "test/soundness/runs.h"
#include "test/support/settings.h"

namespace whyrel::test::soundness {
namespace {

using namespace interpreter;

constexpr std::uint64_t kQuickPrograms = 40;

// Whether some extension of the refperm that pairs only objects of `open` makes the postconditions true.
bool may_hold(const typed::Program& program, const typed::Bimethod& bimethod, interpreter::Scope scope,
              std::vector<Reference> open) {
  if (open.empty()) {
    const Options options;
    Evaluator evaluator(program, options);
    return std::ranges::none_of(bimethod.postconditions, [&](const typed::Clause& it) {
      return evaluator.holds(it.formula, scope) == Truth::False;
    });
  }
  const State before = *scope.state;
  const Reference left = open.back();
  open.pop_back();
  if (may_hold(program, bimethod, scope, open)) return true;
  return !before.partner(Side::Left, left) && std::ranges::any_of(before.heaps.right.objects, [&](const auto& entry) {
    if (entry.second.id != before.heaps.left.objects.at(left).id || before.partner(Side::Right, entry.first))
      return false;
    State paired = before;
    paired.refperm.emplace(left, entry.first);
    scope.state = &paired;
    return may_hold(program, bimethod, scope, open);
  });
}

// A bimethod with no body runs its two methods.
bool breaks_claim(const typed::Program& program, const driver::GoalResult& goal) {
  const explain::Story& story = goal.counterexample->story;
  const typed::BimethodId id{program.bimethods.size() - 1};
  bool is_broken = false;
  std::size_t chosen = 0;
  Options options;
  options.oracle.choose = [&](const Choice& choice, const State&) -> std::optional<Value> {
    if (choice.kind == Choice::Kind::Allocation) return std::nullopt;
    return story.choices.at(chosen++).value;
  };
  options.observe = [&](const Visit& visit) {
    if (visit.kind != Visit::Kind::Exit || visit.only) return;
    const Region objects = visit.scope.state->heaps.left.allocated();
    is_broken = !may_hold(program, program.bimethods[id], visit.scope, {objects.begin(), objects.end()});
  };
  const Outcome outcome = run(program, id, input_of(story.input), options);
  return goal.obligation.kind == ir::GoalKind::Postcondition ? is_broken : outcome.ending == Outcome::Ending::Failed;
}

}  // namespace

TEST_CASE("inference and the interpreter agree on generated programs", "[inference]") {
  const std::uint64_t programs = setting("WHYREL_PROGRAMS", kQuickPrograms);
  const Scratch scratch;
  std::map<smt::Status, std::uint64_t> tally;
  rc::Random random(setting("WHYREL_SEED", 1));
  for (std::uint64_t number = 0; number < programs; ++number) {
    Dice dice(random.split());
    Batch batch = generate_auto_program(dice);
    const std::string text = text_of(batch.programs);
    INFO(text << (batch.language.all_exists ? "with --all-exists" : ""));
    const auto verify = [&](const std::string& contents) {
      return driver::verify({.paths = {scratch.write("program.rl", contents)},
                             .language = batch.language,
                             .solving = {.timeout = 2},
                             .infer_seconds = 2},
                            {});
    };
    const driver::Result result = verify(text);
    for (const frontend::Diagnostic& diagnostic : result.diagnostics.all()) {
      INFO(diagnostic.message);
      REQUIRE((diagnostic.severity == frontend::Severity::Warning && diagnostic.kind != "inference"));
    }
    const smt::Status status = result.inferences.at(0).status;
    ++tally[status];
    for (const driver::GoalResult& goal : result.goals) {
      if (goal.owner == result.inferences[0].owner && goal.outcome.status == smt::Status::Refuted)
        REQUIRE(breaks_claim(checked(text, batch.language), goal));
    }
    if (status != smt::Status::Proved) continue;
    batch.programs = fixed(infer::edited_text(result.sources, {0}, result.edits));
    INFO(text_of(batch.programs));
    const driver::Result again = verify(text_of(batch.programs));
    REQUIRE(again.inferences.empty());
    REQUIRE(judge(batch, again).disagreement.value_or("").empty());
  }
  fmt::print("auto: {} proved, {} refuted, {} unknown\n", tally[smt::Status::Proved], tally[smt::Status::Refuted],
             tally[smt::Status::Unknown]);
  CHECK(tally[smt::Status::Proved] >= programs / 4);
  CHECK(tally[smt::Status::Refuted] >= programs / 10);
}

}  // namespace whyrel::test::soundness
