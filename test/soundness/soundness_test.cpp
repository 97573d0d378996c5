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
#include "test/soundness/tally.h"
#include "test/soundness/verifier.h"
#include "test/support/settings.h"

namespace whyrel::test::soundness {

void showValue(const Batch& batch, std::ostream& out) {
  out << text_of(batch.programs) << batch.theory.text << (batch.language.all_exists ? "with --all-exists\n" : "");
}

namespace {

constexpr std::uint64_t kQuickPrograms = 600;
// Starting a worker costs more than a small proof does, so this many programs share a call of the verifier.
constexpr std::size_t kBatch = 20;

std::string_view focus() {
  const char* words = std::getenv("WHYREL_FOCUS");
  return words == nullptr ? "" : words;
}

bool type_checks(const Batch& batch) {
  try {
    checked(text_of(batch.programs), batch.language);
    return true;
  } catch (const IllTyped&) {
    return false;
  }
}

rc::Gen<Batch> batches() {
  return [](const rc::Random& random, int) {
    Dice dice(random);
    return rc::shrinkable::shrinkRecur(generate_batch(dice, kBatch, focus()), [](const Batch& batch) {
      const auto with = [batch](Part programs) {
        return Batch{std::move(programs), batch.language, batch.theory, batch.folder};
      };
      return rc::seq::filter(rc::seq::map(rc::seq::fromContainer(smaller_than(batch.programs)), with), type_checks);
    });
  };
}

}  // namespace

TEST_CASE("the verifier and the interpreter agree on generated programs", "[methods]") {
  constexpr std::size_t kReportEvery = 1000;
  const std::uint64_t rounds = (setting("WHYREL_PROGRAMS", kQuickPrograms) + kBatch - 1) / kBatch;
  const rc::detail::TestParams parameters{.seed = setting("WHYREL_SEED", 1), .maxSuccess = static_cast<int>(rounds)};
  const std::uint64_t search_every = std::max<std::uint64_t>(1, setting("WHYREL_SEARCH_EVERY", 3));
  Verifier searcher;
  Verifier prover(Verifier::Task::ProofsOnly);
  std::size_t round = 0;
  Tally tally;
  bool shrinking = false;
  const auto property = [&] {
    constexpr std::size_t kBatchesPerCvc5 = 29;
    if (!shrinking) ++round;
    const bool searches = round % search_every == 0;
    Verifier& verifier = searches ? searcher : prover;
    verifier.backend = round % kBatchesPerCvc5 == 0 ? smt::Backend::Cvc5 : smt::Backend::Z3;
    const Batch batch = *batches().as("program");
    Findings findings = judge(batch, verifier.verify(text_of(batch.programs), batch.language));
    for (std::size_t number = 1; number <= kBatch && !shrinking; ++number) {
      tally.add(findings.programs[number], text_of(batch.programs.parts.at(number)), batch.language.all_exists,
                searches);
      if (tally.all.generated % kReportEvery == 0) tally.print_line();
    }
    if (findings.disagreement && !shrinking) {
      tally.print_line();
      fmt::print("{}\nShrinking the program.\n", *findings.disagreement);
      std::fflush(stdout);
    }
    shrinking = shrinking || findings.disagreement;
    if (findings.disagreement) RC_FAIL(*findings.disagreement);
  };
  const rc::detail::TestResult result = rc::detail::checkTestable(property, rc::detail::TestMetadata{}, parameters);

  if (tally.all.generated % kReportEvery != 0) tally.print_line();
  tally.print_table();
  if (!result.is<rc::detail::SuccessResult>()) {
    std::ostringstream report;
    rc::detail::printResultMessage(result, report);
    fmt::print("WHYREL_SEED={}\n{}\n", parameters.seed, report.str());
    FAIL("a disagreement, shown above");
  }
  // A verifier that proves nothing, or refutes nothing, would pass the rest.
  CHECK(tally.all.verified >= tally.all.generated / 5);
  CHECK(tally.all.refuted_by_run >= rounds / search_every * kBatch / 20);
  if (tally.all.generated < kQuickPrograms || !focus().empty()) return;
  CHECK(tally.total.matches >= tally.all.generated);
  for (const auto& [feature, counts] : tally.by_feature) {
    INFO(feature);
    CHECK(counts.verified != 0);
    CHECK(counts.verified + counts.idle != counts.generated);
  }
}

}  // namespace whyrel::test::soundness
