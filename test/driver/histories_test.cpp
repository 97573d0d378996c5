// Inputs that only the program's own methods can build still give a real run.
#include <algorithm>
#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "test/driver/invoke.h"

namespace whyrel::test {
namespace {

// Its invariant needs an inductive predicate, a recursive function and a ghost list to fit each other.
constexpr const char* kPile = R"(
interface PILE =
  import theory T
  extern type items with default = none
  extern onto (int, items) : items
  extern count (items) : int
  class Pile { size: int; ghost abs: items; ghost rep: rgn }
  ghost pool: rgn
  boundary { pool, pool`any, pool`rep`any }
  public invariant apart = Type(pool, Pile) /\ null notin pool /\
    (forall p: Pile in pool. Pile of p.rep = {}) /\ (forall p: Pile in pool, q: Pile in pool. p <> q -> p.rep # q.rep)
  meth Pile(self: Pile) requires { self notin pool } effects { rw pool, {self}`any }
  meth add(self: Pile, k: int) requires { self in pool } effects { rw {self}`any; wr alloc }
  meth size(self: Pile) : int requires { self in pool } ensures { result = count(self.abs) } effects { rd {self}`any }
end
module Linked : PILE =
  class Node { item: int; next: Node }
  class Pile { top: Node }
  inductive lists(n: Node, xs: items) =
    | empty : lists(null, none)
    | more : forall n: Node, xs: items. lists(n.next, xs) -> lists(n, onto(n.item, xs))
  private invariant linked = forall p: Pile in pool.
    p.top in p.rep /\ p.rep`next subset p.rep /\ lists(p.top, p.abs) /\ p.size = count(p.abs)
  meth Pile(self: Pile) = self.top := null; self.rep := {null}; self.size := 0; self.abs := none; pool := pool union {self}
  meth add(self: Pile, k: int) = var n: Node in
    n := new Node; n.item := k; n.next := self.top; self.top := n; self.rep := self.rep union {n};
    self.size := self.size + 1; self.abs := onto(k, self.abs)
  meth helper(self: Pile) : int
    requires { lists(self.top, self.abs) /\ self.size = count(self.abs) } ensures { result = self.size }
    effects { rd {self}`size }
  = HELPER
  meth size(self: Pile) : int = SIZE
end
)";

constexpr const char* kPileTheory = R"(module T
  use int.Int
  use list.List
  type items = list int
  constant none : items = Nil
  function onto (x: int) (xs: items) : items = Cons x xs
  function count (xs: items) : int = match xs with Nil -> 0 | Cons _ rest -> 1 + count rest end
end)";

constexpr const char* kMapTheory = R"(module T
  use int.Int
  use map.Map
  type table = int -> int
  constant same : table = fun i -> i
  function look (t: table) (i: int) : int = t i
  function put (t: table) (i v: int) : table = set t i v
  function plus (a b: int) : int = a + b
  function adder (a: int) : table = plus a
  function adder2 (a: int) : table = fun b -> b + a
end)";

constexpr const char* kMapExterns =
    "import theory T extern type table with default = same extern look (table, int) : int "
    "extern put (table, int, int) : table extern adder (int) : table extern adder2 (int) : table ";

std::string pile(const std::string& helper, const std::string& size) {
  std::string text = kPile;
  text.replace(text.find("HELPER"), 6, helper);
  return text.replace(text.find("SIZE"), 4, size);
}

// Also checks that `whyrel run` breaks a claim from the state that the report gives.
void check_has_run(const std::string& program, const std::string& theory, const std::string& owner) {
  const Workplace place;
  place.write("case.rl", program);
  place.write("t.mlw", theory);
  const Ended ended = place.whyrel({"verify", "case.rl", "--json", "--only", owner});
  INFO(ended.out);
  REQUIRE(ended.status == 1);
  const nlohmann::json goals = nlohmann::json::parse(ended.out)["goals"];
  REQUIRE(std::ranges::any_of(goals, [](const nlohmann::json& goal) {
    return goal.contains("counterexample") && goal["counterexample"]["kind"] == "run";
  }));
  place.write("report.json", ended.out);
  const nlohmann::json again =
      nlohmann::json::parse(place.whyrel({"run", owner, "case.rl", "--state", "report.json", "--json"}).out);
  CHECK(again["undecided"].empty());
  CHECK_FALSE(again["violations"].empty());
}

constexpr const char* kWrongFromThree = "result := self.size; if self.size >= 3 then result := 0 end";

}  // namespace

TEST_CASE("a method's input is built by the other methods of its module") {
  check_has_run(pile("result := self.size", kWrongFromThree), kPileTheory, "Linked.size");
}

TEST_CASE("a helper gets its input from its caller") {
  check_has_run(pile(kWrongFromThree, "result := helper(self)"), kPileTheory, "Linked.helper");
}

TEST_CASE("a bimethod's input is built by the other bimethods") {
  check_has_run(pile("result := self.size", "result := self.size") + R"(
    bimodule Same (Linked | Linked) =
      coupling same = Agree pool /\ forall p: Pile in pool | p: Pile in pool. Agree p -> Agree p.abs
      meth Pile(self: Pile) requires { Agree self /\ Both self notin pool } =
        |_ self.top := null; self.rep := {null}; self.size := 0; self.abs := none; pool := pool union {self} _|
      meth add(self: Pile, k: int) requires { Agree self /\ Agree k /\ Both self in pool } = Var n: Node | n: Node in
        |_ n := new Node; n.item := k; n.next := self.top; self.top := n; self.rep := self.rep union {n};
           self.size := self.size + 1; self.abs := onto(k, self.abs) _|
      meth size(self: Pile) : int requires { Agree self /\ Both self in pool } ensures { Both result < 3 } =
        |_ result := self.size _|
    end)",
                kPileTheory, "Same.size");
}

TEST_CASE("an input may hold a function value") {
  check_has_run(std::string("module M = ") + kMapExterns + R"(
    class Box { ghost t: table }
    meth mark(b: Box, i: int) effects { rw {b}`t } = b.t := put(b.t, i, i + 1)
    meth peek(b: Box) requires { look(b.t, 1) = 2 } ensures { look(b.t, 0) = 2 } = skip
    end)",
                kMapTheory, "M.peek");
}

TEST_CASE("the interpreter applies function values, and never tells two apart") {
  const auto [claim, expected] = GENERATE(table<std::string, std::string>({
      {"look(put(same, 1, 5), 1) = 5 /\\ look(put(same, 1, 5), 2) = 2", "true"},
      {"look(adder(2), 3) = 6", "false"},
      {"adder(2) = adder(2)", "true"},
      {"adder(2) = adder2(2)", "undecided"},
      {"put(same, 1, 1) = put(same, 2, 2)", "undecided"},
  }));
  const Workplace place;
  place.write("t.mlw", kMapTheory);
  place.write("case.rl", std::string("module M = ") + kMapExterns + "meth m() = assert { " + claim + " } end");
  const nlohmann::json outcome = nlohmann::json::parse(place.whyrel({"run", "m", "case.rl", "--json"}).out);
  CAPTURE(claim);
  CHECK((!outcome["undecided"].empty() ? "undecided" : outcome["violations"].empty() ? "true" : "false") == expected);
}

}  // namespace whyrel::test
