// What the verifier says of interfaces, hidden invariants, couplings and links must hold in whole runs.
#include <fmt/core.h>

#include <catch2/catch.hpp>
#include <cstdlib>
#include <filesystem>
#include <map>

#include "driver/system/files.h"
#include "test/soundness/modules/campaign.h"
#include "test/support/settings.h"

namespace whyrel::test::soundness::modules {
namespace {

using Verdict = Trial::Verdict;

struct Tally {
  std::size_t programs = 0;
  std::map<Verdict, std::size_t> verdicts;
  std::size_t runs = 0;
  std::size_t comparisons = 0;
  std::size_t disagreements = 0;

  void add(const Trial& trial) {
    ++programs;
    ++verdicts[trial.verdict];
    runs += trial.judgement.runs;
    comparisons += trial.judgement.comparisons;
    disagreements += trial.judgement.disagreement ? 1 : 0;
  }

  std::size_t verified() { return verdicts[Verdict::Verified] + verdicts[Verdict::Linked]; }

  void print() {
    fmt::print(
        "{} programs with modules: {} verified with no assumption ({} of them linked), {} with one,\n"
        "  {} with an unproved goal, {} rejected; {} runs, {} comparisons of links, {} disagreements\n",
        programs, verified(), verdicts[Verdict::Linked], verdicts[Verdict::Assumed], verdicts[Verdict::Unproved],
        verdicts[Verdict::Rejected], runs, comparisons, disagreements);
    std::fflush(stdout);
  }
};

}  // namespace

TEST_CASE("verdicts on generated modules hold in whole runs", "[modules]") {
  constexpr std::uint64_t kQuickPrograms = 400;
  constexpr std::size_t kReportEvery = 1000;
  const std::uint64_t seed = setting("WHYREL_SEED", 1);
  const std::uint64_t programs = setting("WHYREL_PROGRAMS", kQuickPrograms);
  const char* findings = std::getenv("WHYREL_FINDINGS");
  const char* corpus = std::getenv("WHYREL_CORPUS");
  Campaign campaign(seed);
  Tally tally;
  const auto save = [&](const std::filesystem::path& folder, const std::string& text) {
    std::filesystem::create_directories(folder);
    driver::write_file(folder / fmt::format("{}-{:06}.rl", seed, tally.programs), text);
  };
  while (tally.programs < programs && (tally.disagreements == 0 || findings != nullptr)) {
    const Trial trial = campaign.next();
    tally.add(trial);
    if (corpus != nullptr && trial.verdict >= Verdict::Verified && !trial.judgement.disagreement)
      save(corpus, trial.text);
    if (trial.judgement.disagreement) {
      fmt::print("WHYREL_SEED={}, program {}: {}\n", seed, tally.programs, trial.judgement.disagreement->kind);
      findings != nullptr ? save(findings, trial.evidence) : fmt::print("{}", trial.evidence);
    }
    if (tally.programs % kReportEvery == 0) tally.print();
  }
  if (tally.programs % kReportEvery != 0) tally.print();
  REQUIRE(tally.disagreements == 0);
  // A verifier that proves nothing, or links nothing, would pass the rest.
  CHECK(tally.verified() >= tally.programs / 5);
  CHECK(tally.verdicts[Verdict::Linked] >= tally.programs / 100);
  CHECK(tally.comparisons >= tally.verdicts[Verdict::Linked]);
}

}  // namespace whyrel::test::soundness::modules
