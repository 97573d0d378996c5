// A false claim gets a real run from made-up inputs, and the rest of its method does not wait for the solvers.
#include <algorithm>
#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "test/driver/invoke.h"

namespace whyrel::test {
namespace {

std::vector<nlohmann::json> unproved_goals(const std::string& members, std::vector<std::string> flags = {}) {
  const Workplace place;
  place.write("case.rl", "module M = " + members + " end");
  flags.insert(flags.begin(), {"verify", "case.rl", "--json", "--timeout", "2"});
  const Ended ended = place.whyrel(flags);
  INFO(ended.out);
  REQUIRE(ended.status == 1);
  std::vector<nlohmann::json> goals = nlohmann::json::parse(ended.out)["goals"];
  std::erase_if(goals, [](const nlohmann::json& goal) { return goal["status"] == "proved"; });
  return goals;
}

bool has_run_against(const std::vector<nlohmann::json>& goals, const std::string& kind) {
  return std::ranges::any_of(goals, [&](const nlohmann::json& goal) {
    return goal["kind"] == kind && goal.contains("counterexample") && goal["counterexample"]["kind"] == "run";
  });
}

constexpr const char* kFibonacci =
    "inductive fib(n: int, v: int) = | base : forall n: int. n < 2 -> fib(n, 1) "
    "| step : forall n: int, a: int, b: int. n >= 2 -> fib(n - 1, a) -> fib(n - 2, b) -> fib(n, a + b) ";

}  // namespace

TEST_CASE("a local keeps its value within old") {
  CHECK(has_run_against(
      unproved_goals("class C { v: int } "
                     "meth m() effects { rw alloc } = var c: C in c := new C; assert { old(c in alloc) }"),
      "assertion"));
}

TEST_CASE("the interpreter decides an inductive predicate") {
  const auto [claim, holds] = GENERATE(table<std::string, bool>({
      {"fib(12, 233)", true},
      {"fib(12, 232)", false},
      {"forall v: int. fib(9, v) -> v = 55", true},
      {"exists v: int. fib(9, v) /\\ v > 55", false},
  }));
  const Workplace place;
  place.write("case.rl", std::string("module M = ") + kFibonacci + "meth m() = assert { " + claim + " } end");
  const nlohmann::json outcome = nlohmann::json::parse(place.whyrel({"run", "m", "case.rl", "--json"}).out);
  CAPTURE(claim);
  CHECK(outcome["undecided"].empty());
  CHECK(outcome["violations"].empty() == holds);
}

TEST_CASE("the interpreter decides a quantifier over integers that are only tested for equality") {
  const auto [claim, expected] = GENERATE(table<std::string, std::string>({
      {"forall k: int. (exists c: C. c.v = k) <-> k = 7 \\/ k = 0", "true"},
      {"forall k: int. (exists c: C. c.v = k) <-> k = 0", "false"},
      {"exists k: int. (exists c: C. c.v = k) /\\ k <> 0 /\\ k <> 7", "false"},
      {"forall k: int. exists j: int. j <> k /\\ j <> 0", "true"},
      {"forall k: int. k = 0 \\/ exists c: C. c.v + 500 <> k /\\ c.v = 7", "undecided"},
      {"forall k: int. k = 0 \\/ exists c: C. c.v = 7 /\\ let j = c.v + 500 in j <> k", "undecided"},
  }));
  const Workplace place;
  place.write("case.rl",
              "module M = class C { v: int } meth m() effects { rw alloc } = var a: C in "
              "a := new C; a := new C; a.v := 7; assert { " +
                  claim + " } end");
  const nlohmann::json outcome = nlohmann::json::parse(place.whyrel({"run", "m", "case.rl", "--json"}).out);
  CAPTURE(claim);
  CHECK((!outcome["undecided"].empty() ? "undecided" : outcome["violations"].empty() ? "true" : "false") == expected);
}

TEST_CASE("a false lemma hides no run") {
  CHECK(has_run_against(
      unproved_goals("lemma no : forall x: int. x < x meth m(n: int) : int ensures { result > n } = result := n"),
      "postcondition"));
}

TEST_CASE("a failing run cuts the other goals of its method short") {
  const std::string members =
      "meth m(x: int, y: int, z: int) : int requires { x > 0 /\\ y > 0 /\\ z > 0 } "
      "ensures { result > x } ensures { x * x * x + y * y * y <> z * z * z } = result := x";
  const auto cut = unproved_goals(members);
  REQUIRE(cut.size() == 2);
  CHECK(has_run_against(cut, "postcondition"));
  CHECK(cut[1]["status"] == "unknown");
  CHECK(cut[1].value("cut_short", false));
  CHECK_FALSE(unproved_goals(members, {"--keep-going"}).at(1).contains("cut_short"));
}

}  // namespace whyrel::test
