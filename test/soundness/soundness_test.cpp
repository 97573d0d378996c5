// Whatever verifies must survive the interpreter, and each counterexample that is called a real run must replay.
#include <fmt/core.h>
#include <rapidcheck.h>

#include <algorithm>
#include <catch2/catch.hpp>
#include <cstdlib>
#include <sstream>

#include "test/soundness/generator/programs.h"
#include "test/soundness/judge.h"
#include "test/soundness/runs.h"
#include "test/soundness/verifier.h"

namespace whyrel::test::soundness {

void showValue(const Part& program, std::ostream& out) { out << text_of(program); }

namespace {

constexpr std::uint64_t kQuickPrograms = 200;
// Starting a worker costs more than a small proof does, so this many programs share a call of the verifier.
constexpr std::size_t kBatch = 20;

std::uint64_t setting(const char* name, std::uint64_t otherwise) {
  const char* text = std::getenv(name);
  return text == nullptr ? otherwise : std::stoull(text);
}

bool type_checks(const Part& program) {
  try {
    checked(text_of(program));
    return true;
  } catch (const IllTyped&) {
    return false;
  }
}

rc::Gen<Part> programs() {
  return [](const rc::Random& random, int) {
    Dice dice(random);
    return rc::shrinkable::shrinkRecur(generate_programs(dice, kBatch), [](const Part& program) {
      return rc::seq::filter(rc::seq::fromContainer(smaller_than(program)), type_checks);
    });
  };
}

struct Tally {
  std::size_t generated = 0;
  std::size_t verified = 0;
  std::size_t exhausted = 0;  // Of those, the ones that ran on all small inputs.
  std::size_t refuted_by_run = 0;
  std::size_t refuted_otherwise = 0;
  std::size_t undecided = 0;
  std::size_t idle = 0;  // With no goal, or verified but never run.
  Judgement total;

  void add(const Judgement& one) {
    ++generated;
    if (!one.verified()) {
      ++(one.replays != 0 ? refuted_by_run : one.refuted != 0 ? refuted_otherwise : undecided);
    } else if (one.goals == 0 || one.runs == 0) {
      ++idle;
    } else {
      ++verified;
      exhausted += one.exhaustive ? 1 : 0;
    }
    total.goals += one.goals;
    total.proved += one.proved;
    total.runs += one.runs;
    total.replays += one.replays;
  }

  void print() const {
    fmt::print(
        "{} programs: {} verified ({} run on all small inputs, the rest on a sample), {} refuted with a real run,\n"
        "  {} refuted without one, {} undecided, {} with no goal or no run\n"
        "  {} of {} goals proved, {} runs, {} counterexamples replayed\n",
        generated, verified, exhausted, refuted_by_run, refuted_otherwise, undecided, idle, total.proved, total.goals,
        total.runs, total.replays);
    std::fflush(stdout);
  }
};

}  // namespace

TEST_CASE("the verifier and the interpreter agree on generated programs") {
  constexpr std::size_t kReportEvery = 1000;
  const std::uint64_t batches = (setting("WHYREL_PROGRAMS", kQuickPrograms) + kBatch - 1) / kBatch;
  const rc::detail::TestParams parameters{.seed = setting("WHYREL_SEED", 1), .maxSuccess = static_cast<int>(batches)};
  Verifier verifier;
  Tally tally;
  bool shrinking = false;
  const auto property = [&] {
    constexpr std::size_t kBatchesPerCvc5 = 10;
    const bool is_cvc5s_turn = (tally.generated / kBatch + 1) % kBatchesPerCvc5 == 0;
    if (!shrinking) verifier.backend = is_cvc5s_turn ? smt::Backend::Cvc5 : smt::Backend::Z3;
    const std::string text = text_of(*programs().as("program"));
    const driver::Result result = verifier.verify(text);
    const Findings findings = judge(text, result);
    if (!shrinking) {
      for (const auto& entry : findings.programs) tally.add(entry.second);
      if (tally.generated % kReportEvery == 0) tally.print();
    }
    shrinking = shrinking || findings.disagreement;
    if (findings.disagreement) RC_FAIL(*findings.disagreement);
  };
  const rc::detail::TestResult result = rc::detail::checkTestable(property, rc::detail::TestMetadata{}, parameters);

  if (tally.generated % kReportEvery != 0) tally.print();
  if (!result.is<rc::detail::SuccessResult>()) {
    std::ostringstream report;
    rc::detail::printResultMessage(result, report);
    fmt::print("WHYREL_SEED={}\n{}\n", parameters.seed, report.str());
    FAIL("a disagreement, shown above");
  }
  // A verifier that proves nothing, or refutes nothing, would pass the rest.
  CHECK(tally.verified >= tally.generated / 5);
  CHECK(tally.refuted_by_run >= tally.generated / 20);
}

}  // namespace whyrel::test::soundness
