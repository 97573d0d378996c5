// Verdicts, advice and benchmark comparisons, on answers that are made up.
#include <array>
#include <catch2/catch.hpp>

#include "driver/bench/compare.h"
#include "driver/bench/formats.h"
#include "driver/bench/measure.h"
#include "driver/pipeline/advice.h"
#include "driver/report/text.h"
#include "driver/report/words.h"
#include "driver/system/files.h"
#include "smt/workers/stack.h"

namespace whyrel::driver {
namespace {

using Catch::Contains;
using smt::Status;

vcgen::Proof answered(const std::vector<std::pair<ir::Role, Status>>& answers) {
  vcgen::Proof proof;
  for (const auto& [role, status] : answers) {
    proof.conditions.goals.push_back({{.role = role, .assumption = ir::AssumptionId{0}}, {}, proof.outcomes.size()});
    proof.outcomes.push_back({status});
  }
  return proof;
}

template <typename... Proofs>
std::vector<vcgen::Proof> all_of(Proofs... proofs) {
  std::vector<vcgen::Proof> all;
  (all.push_back(std::move(proofs)), ...);
  return all;
}

bench::CaseRecord case_with(bench::GoalRecord goal) {
  return {.name = "a, <b>", .verdict = "verified", .goals = {std::move(goal)}};
}

bool regresses(const bench::CaseRecord& before, const bench::CaseRecord& after) {
  return std::ranges::any_of(bench::compare({"", {before}}, {"", {after}}), &bench::Finding::regression);
}

int descend(int depth) {
  const std::array<int, 256> frame{1};
  return depth == 0 ? 0 : descend(depth - 1) + frame[0];
}

}  // namespace

TEST_CASE("only a finished run in which every goal is proved is a success") {
  Result result;
  result.goals.push_back({.outcome = {Status::Proved}});
  REQUIRE(result.exit_status() == ExitStatus::Success);

  SECTION("an open goal") {
    result.goals.push_back(
        {.outcome = {GENERATE(Status::Refuted, Status::Unknown, Status::Timeout, Status::Error, Status::Skipped)}});
    CHECK(result.exit_status() == ExitStatus::NotProved);
  }
  SECTION("an interrupt") {
    result.interrupted = true;
    CHECK(result.exit_status() == ExitStatus::NotProved);
  }
  SECTION("an internal error") {
    result.fail_internally({}, "the solvers disagree");
    CHECK(result.exit_status() == ExitStatus::InternalError);
  }
  CHECK(result.verdict() == Verdict::NotVerified);
  CHECK(summary(result).starts_with("not verified"));
}

TEST_CASE("an assumption stays trusted unless it is proved wherever it is used") {
  using ir::Role;
  ir::Program program;
  program.assumptions.add({"assume"});
  frontend::Diagnostics diagnostics;
  const auto trusted = [&](auto... proofs) {
    return !trusted_assumptions(program, all_of(std::move(proofs)...), diagnostics).empty();
  };
  CHECK(trusted());
  CHECK(trusted(answered({{Role::Redundancy, Status::Proved}}), answered({{Role::Redundancy, Status::Unknown}})));
  CHECK(trusted(answered({{Role::Proof, Status::Refuted}, {Role::Redundancy, Status::Proved}})));
  CHECK(trusted(answered({{Role::Established, Status::Proved}, {Role::Established, Status::Skipped}})));
  CHECK_FALSE(trusted(answered({{Role::Established, Status::Proved}})));
  CHECK(diagnostics.all().empty());
  CHECK_FALSE(trusted(answered({{Role::Proof, Status::Proved}, {Role::Redundancy, Status::Proved}})));
  CHECK(diagnostics.all().at(0).kind == "redundant");
}

TEST_CASE("a linking conclusion needs everything") {
  ir::Program program;
  program.linkages.push_back({{}, "the client is equivalent"});
  Result result;
  Status proviso = Status::Proved;
  const int flaw = GENERATE(range(0, 6));
  if (flaw == 1) proviso = Status::Unknown;
  if (flaw == 2) result.goals.push_back({.outcome = {Status::Timeout}});
  result.partial = flaw == 3;
  result.interrupted = flaw == 4;
  program.linkages[0].incomplete = flaw == 5;
  conclude_links(program, all_of(answered({{ir::Role::Proviso, proviso}})), result);
  CHECK(result.links.at(0).established == (flaw == 0));
  CHECK((result.links.at(0).text == "the client is equivalent") == (flaw == 0));
  CHECK(result.warning_count() == (flaw == 1 ? 1 : 0));
}

TEST_CASE("a baseline catches lost proofs and dearer ones, and ignores time and races") {
  const auto before = case_with({"g", "proved", "cvc5/a", 1, {{"cvc5/a", 1'000'000}}});
  CHECK_FALSE(regresses(before, case_with({"g", "proved", "cvc5/a", 99, {{"cvc5/a", 1'400'000}}})));
  CHECK_FALSE(regresses(before, case_with({"g", "proved", "z3/b", 1, {{"z3/b", 90'000'000}}})));
  CHECK(regresses(before, case_with({"g", "proved", "cvc5/a", 1, {{"cvc5/a", 1'600'000}}})));
  CHECK(regresses(before, case_with({"g", "proved", "z3/b", 1, {{"cvc5/a", 1'600'000}, {"z3/b", 1}}})));
  CHECK(regresses(before, case_with({"g", "timeout"})));
  CHECK(regresses(before, case_with({"other", "unknown"})));
  CHECK(regresses(before, {.name = before.name, .verdict = "rejected"}));
  CHECK_FALSE(regresses(case_with({"g", "timeout"}), case_with({"g", "unknown"})));
}

TEST_CASE("a goal is brittle if only some seeds prove it") {
  const auto proved = case_with({"g", "proved"});
  const auto open = case_with({"g", "timeout"});
  CHECK(bench::brittle_goals({proved, proved}, 0).empty());
  CHECK(bench::brittle_goals({open, open}, 0).empty());
  CHECK(bench::brittle_goals({proved, open, {.verdict = "error"}}, 5).at(0).failing_seeds == std::vector{6U, 7U});
}

TEST_CASE("benchmark results survive their formats") {
  bench::Suite suite{"tool", {case_with({"g", "proved", "z3/b", 0.5, {{"z3/b", 7}}})}};
  suite.cases[0].brittle = {{"g", {3}}};
  const std::string json = bench::to_json(suite);
  CHECK(bench::to_json(bench::suite_from_json(json, "")) == json);
  CHECK_THROWS_WITH(bench::suite_from_json(R"({"bench_format": 99})", "old.json"), Contains("format 99"));
  CHECK_THAT(bench::goals_to_csv(suite), Contains("\"a, <b>\",g,proved,z3/b,7,"));
  CHECK_THAT(bench::to_junit(suite, {}, {}), Contains("name=\"a, &#60;b&#62;\""));
}

TEST_CASE("words are quoted for the shell") {
  CHECK(shell_word("M.m/lemma/1") == "M.m/lemma/1");
  CHECK(shell_word("M.m' $x") == R"('M.m'\'' $x')");
}

TEST_CASE("the big stack is deep and passes exceptions on") {
  int depth = 0;
  smt::on_big_stack([&] { depth = descend(50'000); });
  CHECK(depth == 50'000);
  CHECK_THROWS_AS(smt::on_big_stack([] { throw UsageError("no"); }), UsageError);
}

}  // namespace whyrel::driver
