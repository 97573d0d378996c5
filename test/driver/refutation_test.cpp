// "Refuted" and "a real run" are true of the very goal that they are said of.
#include <algorithm>
#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "test/driver/invoke.h"

namespace whyrel::test {
namespace {

using Json = nlohmann::json;
using Words = std::vector<std::string>;

// For each goal that is not proved: the kind of its counterexample, "refuted" if it has none, or "open" if it is not
// refuted. The program may import the theory `T`.
Words failures(const std::string& program, const std::string& theory = "") {
  const Workplace place;
  place.write("case.rl", program);
  place.write("t.mlw", "module T use prelude.Prelude " + theory + " end");
  const Ended ended = place.whyrel({"verify", "case.rl", "--json", "--timeout", "3"});
  INFO(ended.out);
  REQUIRE(ended.status <= 1);
  const Json report = Json::parse(ended.out);
  Words found;
  for (const Json& goal : report["goals"]) {
    if (goal["status"] == "proved") continue;
    if (goal.contains("counterexample")) {
      found.push_back(goal["counterexample"]["kind"]);
    } else {
      found.emplace_back(goal["status"] == "refuted" ? "refuted" : "open");
    }
  }
  return found;
}

Words of_members(const std::string& members, const std::string& theory = "") {
  return failures("module M = import theory T " + members + " end", theory);
}

bool refutes_nothing(const Words& found) {
  return std::ranges::all_of(found, [](const std::string& each) { return each == "open"; });
}

// Which of the goals that are not proved have a real run, such as "-r".
std::string runs(const Words& found) {
  std::string marks;
  for (const std::string& each : found) marks += each == "run" ? 'r' : '-';
  return marks;
}

// After this loop `i` is 0, which no invariant says.
constexpr const char* kForget = "var i: int in while i < 0 do i := 0 done; ";

}  // namespace

TEST_CASE("a true claim about values that a model may lack is not refuted") {
  const auto [members, theory] = GENERATE(table<std::string, std::string>({
      {"meth m () = assert { exists s: int array. length(s) > 0 }", ""},
      {"", "use set.Fset goal g : exists s: fset int. mem 3 s"},
      {"", "use map.Map goal g : exists m: map int int. m[0] = 1"},
      {"", "use map.Map goal g : forall m: map int int. set m 0 m[0] = m"},
      {"", "goal g : exists r: reference. r <> null"},
      {"", "type box = Box reference goal g : exists a b: box. a <> b"},
      {"",
       "type box = Box (A.array int) "
       "goal g : forall a b. A.length a = 0 = A.length b -> Box a = Box b"},
  }));
  CAPTURE(members, theory);
  CHECK(refutes_nothing(of_members(members, theory)));
}

TEST_CASE("a false claim about such values is refuted where the interpreter confirms it") {
  CHECK(of_members("lemma l : forall s: int array. length(s) = 0") == Words{"state"});
  CHECK(of_members("extern limit (int) : int axiom positive : limit(0) > 0 "
                   "meth m (s: int array) ensures { length(s) < limit(0) } = skip") == Words{"run"});
  CHECK(of_members("", "goal g : forall r: reference. r = null") == Words{"unchecked"});
}

TEST_CASE("no run rests on values that an axiom rules out") {
  const std::string three =
      "extern type t with default = a meth m (x: t, y: t, z: t) ensures { x = y \\/ y = z \\/ x = z } = skip";
  const std::string theory =
      GENERATE(as<std::string>{}, "type t constant a : t constant b : t axiom two : forall c: t. c = a \\/ c = b",
               "type t constant a : t function bit t : bool "
               "axiom two : forall c d: t. bit c = bit d -> c = d",
               "use list.List type t constant a : t function bit 'a : bool "
               "axiom two : forall c d: list 'a. bit c = bit d -> c = d",
               "use set.Fset type t constant a : t "
               "axiom two : forall s: fset t. cardinal s <= 2",
               "type t = unit -> bool constant a : t");
  CAPTURE(theory);
  CHECK(refutes_nothing(of_members(three, theory)));
  CHECK(of_members(three, "type t constant a : t constant b : t axiom apart : a <> b") == Words{"run"});
}

TEST_CASE("an axiom that reads the state holds in states that a run does not meet") {
  CHECK(
      refutes_nothing(of_members("public g: int extern f (int) : int axiom a : f(g) > 0 "
                                 "meth m (x: int) ensures { f(x) > 0 } = skip")));
}

TEST_CASE("a run counts for one bound of one index") {
  const auto of_body = [](const std::string& body) {
    return runs(of_members("meth m (a: int array, b: int array, j: int) : int requires { length(b) = 1 } = " + body));
  };
  CHECK(of_body(std::string(kForget) + "assume { -1 < i * i - 4 \\/ i = 0 }; result := get(a, 0 - i)") == "-r");
  CHECK(of_body(std::string(kForget) + "assume { i >= 0 }; result := get(b, i) + get(a, i)") == "-r");
  CHECK(of_body(std::string(kForget) + "result := get(b, i) + get(b, j)") == "-rr");
}

TEST_CASE("a run counts for one operand, one call and one field of a command") {
  const auto of_body = [](const std::string& body) {
    return runs(of_members(R"(class K { f: int; g: int }
      extern half (int, int) : int
      meth one (n: int) : int requires { n = 0 } = skip
      meth m (x: K, y: K?, j: int) : int effects { rd {x, y}`f } = )" +
                               std::string(kForget) + body,
                           "let function half (a b: int) : int requires { a = 0 } requires { b = 0 } = 0"));
  };
  CHECK(of_body("result := 1 / (i - 1) + 1 / j") == "-r");
  CHECK(of_body("var z: K in if i = 0 then z := x end; result := z.f + y.f") == "-r");
  CHECK(of_body("result := one(i) + one(j)") == "-r");
  CHECK(of_body("result := half(i, j)") == "-r");
  CHECK(of_body("var z: K in z := x; if i <> 0 then havoc z; assume { z <> null } end; result := z.f + x.g") == "-r");
}

TEST_CASE("a run counts for one conjunct of a formula") {
  const auto of_claim = [](const std::string& claim) {
    return runs(of_members("predicate zero (n: int) = n = 0 extern predicate zeros (int, int) meth m (j: int) = " +
                               std::string(kForget) + "assert { " + claim + " }",
                           "predicate zeros (a b: int) = a = 0 /\\ b = 0"));
  };
  CHECK(of_claim("zero(i) /\\ zero(j)") == "-r");
  CHECK(of_claim("old(i = 0 /\\ j = 0)") == "-r");
  CHECK(of_claim("zeros(i, j)") == "-r");
}

TEST_CASE("a run counts for one side and one field of a relational formula") {
  const auto of_body = [](const std::string& body) {
    return runs(failures(R"(module M = class K { f: int; g: int } end bimodule B (M | M) =
      meth m (x: K, j: int | x: K, j: int) requires { Agree x /\ Both x.f = 0 } effects { rw {x}`f } = )" +
                         body + " end"));
  };
  const std::string forget = "( " + std::string(kForget);
  CHECK(of_body(forget + "j := i | skip ); Assert { Both j = 0 }") == "-r");
  CHECK(of_body("|_ j := 1 _|; Assert { Both j = 0 }") == "rr");
  CHECK(of_body(forget + "x.f := i | skip ); Assert { Agree {x}`any }") == "-r");
  CHECK(of_body("Var y: K | y: K in " + forget + "if i = 0 then y := x end | y := x ); Connect y with y") == "-r");
}

TEST_CASE("a run counts for the goals of a synchronised command") {
  CHECK(runs(failures(R"(module M = meth id (x: int) : int = result := x end bimodule B (M | M) =
    meth id (x: int | x: int) : (int | int) requires { Agree x } = |_ result := x _|
    meth m (x: int | x: int) : (int | int) = |_ result := id(1 / x) _| end)")) == "rrr");
}

TEST_CASE("a run counts for one of a variant's two goals") {
  CHECK(runs(of_members("meth m () = var k: int in while k < 1 do variant { k } k := k + 1 done")) == "-r");
  const auto of_method = [](const std::string& body) {
    return runs(of_members("meth f (n: int) variant { n } = " + std::string(kForget) + body));
  };
  CHECK(of_method("if n >= 0 || i <> 0 then f(n) end") == "-r");
  CHECK(of_method("if n > -3 then f(n - 1 + i) end") == "r-");
}

}  // namespace whyrel::test
