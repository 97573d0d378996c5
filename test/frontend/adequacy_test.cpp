// A biprogram that adequacy accepts runs as its methods do. WHYREL_PROGRAMS and WHYREL_SEED choose the programs.
#include <fmt/core.h>

#include <catch2/catch.hpp>
#include <cstdlib>

#include "frontend/frontend.h"
#include "interpreter/interpreter.h"
#include "test/frontend/rewrites.h"
#include "test/support/settings.h"

namespace whyrel::interpreter {
namespace {

constexpr std::size_t kQuickPrograms = 100;

// Nothing if adequacy refuses it. Any other error fails the test, and so does a refusal unless `may_refuse`.
std::optional<typed::Program> accepted(const std::string& text, bool may_refuse) {
  frontend::Sources sources;
  frontend::Diagnostics diagnostics;
  const FileId file = sources.add("case.rl", text, diagnostics).value();
  std::optional<typed::Program> program = frontend::check(sources, {file}, {}, diagnostics);
  for (const auto& each : diagnostics.all()) {
    if (each.severity == decltype(each.severity)::Error && !(may_refuse && each.kind == "adequacy"))
      FAIL(fmt::format("{}:{}: {}", each.range.begin.line, each.range.begin.column, each.message));
  }
  return program;
}

// The inputs are numbered: the integer is 0, 1 or 2, and the box is null or holds 0 or 1.
constexpr unsigned kInputs = 3 * 2 * 3;

void set_input(const Layout& layout, Input& input, Side side, unsigned number) {
  const unsigned box = number / 6;
  const Reference reference = box == 0 ? kNull : Reference{side == Side::Left ? 1U : 2U};
  input.arguments[side] = {{Integer(number % 3)}, {number % 2 == 0}, {reference}};
  if (box == 0) return;
  input.state.heaps[side].objects[reference] = {layout.classes.ids().front(),
                                                {{layout.fields.ids().front(), {Integer(box - 1)}}}};
}

// The result, the global and the field, or else why there are none.
std::string ending_of(const Outcome& outcome, Side side) {
  if (!outcome.violations.empty()) return "fault: " + outcome.violations.front().message;
  if (outcome.ending != Outcome::Ending::Finished) return "unfinished: " + outcome.reason.note;
  const auto show = [](const Value& value) { return value.as<Integer>()->get_str(); };
  std::string text =
      "result " + show(std::ranges::find(outcome.last.variables[side], "result", &Variable::name)->value);
  const Heap& heap = outcome.last.state.heaps[side];
  for (const auto& [global, value] : heap.globals) text += ", global " + show(value);
  for (const auto& [reference, object] : heap.objects) {
    for (const auto& [field, value] : object.fields) text += ", field " + show(value);
  }
  return text;
}

struct Runs {
  std::size_t finished = 0;
  std::size_t faulted = 0;
};

// A biprogram that faults is not verified, so it may differ. Any other must end as both methods do, and so they cannot
// fault. The right side's input is `shift` after the left's.
void compare_runs(const typed::Program& program, unsigned shift, Runs& runs) {
  const typed::BimethodId bimethod = program.bimethods.ids().back();
  for (unsigned number = 0; number < kInputs; ++number) {
    const BySide<unsigned> numbers{number, (number + shift) % kInputs};
    Input pair;
    for (const Side side : kSides) set_input(program.layout, pair, side, numbers[side]);
    const Outcome together = run(program, bimethod, pair);
    if (!together.violations.empty()) {
      ++runs.faulted;
      continue;
    }
    INFO(fmt::format("inputs {} and {}", numbers.left, numbers.right));
    REQUIRE(together.ending == Outcome::Ending::Finished);
    for (const Side side : kSides) {
      Input single;
      set_input(program.layout, single, Side::Left, numbers[side]);
      const Outcome alone = run(program, program.bimethods[bimethod].methods[side].value(), single);
      INFO(name_of(side));
      REQUIRE(ending_of(together, side) == ending_of(alone, Side::Left));
    }
    ++runs.finished;
  }
}

TEST_CASE("a biprogram that adequacy accepts runs as its methods do") {
  const std::size_t seed = test::setting("WHYREL_SEED", 1);
  const std::size_t count = std::max(kQuickPrograms, test::setting("WHYREL_PROGRAMS", 0));
  std::mt19937 engine(seed);
  std::size_t mistaken = 0;
  std::size_t refused = 0;
  Runs runs;
  for (std::size_t number = 0; number < count; ++number) {
    const unsigned mistakes = number % 3 == 0 ? 0 : number % 9 == 1 ? 2 : 1;
    const std::string text = test::rewritten_program(engine, mistakes);
    INFO(fmt::format("WHYREL_SEED={}, program {}, with {} mistakes:\n{}", seed, number, mistakes, text));
    const std::optional<typed::Program> program = accepted(text, mistakes != 0);
    mistaken += mistakes != 0 ? 1 : 0;
    refused += program ? 0 : 1;
    if (program) compare_runs(*program, number % 2 == 0 ? 0 : engine() % kInputs, runs);
  }
  // The rest would pass if the mistakes did no harm, or if every run faulted, or none.
  CHECK(refused >= mistaken / 2);
  CHECK(runs.finished >= (count - refused) * kInputs / 4);
  CHECK(runs.faulted >= (count - refused) * kInputs / 20);
}

}  // namespace
}  // namespace whyrel::interpreter
