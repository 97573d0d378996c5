// What the text report says of a failure's cause.
#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "test/driver/invoke.h"

namespace whyrel::test {
namespace {

using Catch::Contains;

std::size_t occurrences(const std::string& text, const std::string& part) {
  std::size_t count = 0;
  for (auto at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++count;
  return count;
}

}  // namespace

TEST_CASE_METHOD(Workplace, "failures that lack one fact are shown once, and the JSON report keeps them all") {
  write("a.rl", R"(module M =
  class K { f: int; g: int }
  meth run (p: K, q: K) : int =
    p.f := p.g + 1;
    p.g := p.f + 1;
    result := q.f
end
)");
  const std::string text = whyrel({"verify", "a.rl"}).out;
  CHECK(occurrences(text, ": error: ") == 2);
  CHECK_THAT(text, Contains("the effects cover `p`") && Contains("the effects cover `q`"));
  CHECK_THAT(text, Contains("3 more goals: read-effect in line 5; write-effect in lines 4, 5"));
  const auto goals = nlohmann::json::parse(whyrel({"verify", "a.rl", "--json"}).out).at("goals");
  CHECK(std::ranges::count_if(goals, [](const auto& goal) { return goal.at("status") != "proved"; }) == 5);
}

TEST_CASE_METHOD(Workplace, "a counterexample that breaks a method's precondition names the clause to add") {
  write("a.rl", R"(module L = meth div (n: int) : int requires { n > 0 } = result := 6 / n end
module R = meth div (n: int) : int = skip end
bimodule Both' (L | L) = meth div (n: int | n: int) : (int | int) = |_ result := 6 / n _| end
bimodule One (R | L) = meth div (n: int | k: int) : (int | int) = ( skip | result := 6 / k ) end
bimodule Met (L | R) =
  meth div (n: int | n: int) : (int | int) requires { Both n > 0 } ensures { Agree result } = ( result := 6 / n | skip )
end
)");
  const auto report = [&](const char* unit) { return whyrel({"verify", "a.rl", "--only", unit}).out; };
  CHECK_THAT(report("Both'"),
             Contains("of `L.div`, which a bimethod does not inherit; add `requires { Both (n > 0) }`"));
  CHECK_THAT(report("One"), Contains("add `requires { [> n > 0 |> }`, with the bimethod's names"));
  CHECK_THAT(report("Met"), Contains("a real run") && !Contains("does not inherit"));
}

TEST_CASE_METHOD(Workplace, "an inadequate biprogram is shown a path on which it differs") {
  write("a.rl", R"(module M = meth down (n: int, k: int) = while n > 0 do n -= 1 done end
bimodule B (M | M) = meth down (n: int, k: int) = |_ while n > 0 && n > k do n -= 1 done _| end
)");
  CHECK_THAT(whyrel({"verify", "a.rl"}).err, Contains("on the path where `n > 0` is true, then `n > k` is false"));
}

TEST_CASE_METHOD(Workplace, "loceq leaves out what lies wholly within a boundary") {
  write("a.rl", R"(interface I =
  class K { f: int }
  ghost pool: rgn
  boundary { pool, pool`any }
  meth touch (k: K) effects { rw pool`any, {k}`f }
end
)");
  CHECK_THAT(whyrel({"loceq", "touch", "a.rl"}).out,
             Contains("{k} diff pool") && !Contains("pool diff pool") && !Contains("old(pool) diff pool"));
}

TEST_CASE_METHOD(Workplace, "loceq prints what a link claims of its client") {
  write("a.rl", R"(interface I = public n: int boundary { n } end
module M : I = end
bimodule B (M | M) = end
interface J = class K { f: int; next: K } public own: int boundary { own } end
module Main : J =
  import I related by B
  meth main (q: K?) effects { rd own, n; rw {q.next}`f } = skip
end
)");
  CHECK_THAT(whyrel({"loceq", "main", "a.rl"}).out,
             Contains("Agree own") && !Contains("Agree n") && Contains("Agree old({q.next} inter alloc)`f"));
}

TEST_CASE_METHOD(Workplace, "a lemma that stays open names the inductions that were tried, and their open cases") {
  write("shapes.mlw", R"(module Shapes
  use int.Int
  type tree = Leaf | Node tree tree
  predicate fine tree
  predicate good int
  axiom leaf : fine Leaf
  axiom up : forall n. n > 0 -> good (n - 1) -> good n
  function mirror (t: tree) : tree = match t with Leaf -> Leaf | Node a b -> Node (mirror b) (mirror a) end
  inductive even int = Zero : even 0 | Two : forall n. even n -> even (n + 2)
  goal by_shape : forall t. fine (mirror t)
  goal by_rules : forall k. even k -> good k
end
)");
  write("a.rl", "interface I = import theory Shapes end\n");
  const std::string shape = "tried induction on `t`: the case `Node` is open";
  CHECK_THAT(whyrel({"verify", "a.rl", "--timeout", "1"}).out,
             Contains(shape) && Contains("tried induction on the rules of `even`: the case `Zero`") &&
                 Contains("tried induction on `k`: the case `k <= 0` is open"));
  CHECK_THAT(whyrel({"verify", "a.rl", "--timeout", "1", "--json", "--only", "Shapes.by_shape"}).out, Contains(shape));
}

}  // namespace whyrel::test
