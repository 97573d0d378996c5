// Programs whose terms have 2^40 leaves as trees. A pass that walked one as a tree would never finish.
#include <fmt/core.h>

#include <catch2/catch.hpp>

#include "test/driver/invoke.h"

namespace whyrel::test {
namespace {

constexpr int kLevels = 40;

// `pattern` for each level, with {0} as the level before and {1} as this one.
std::string levels(std::string_view pattern) {
  std::string text;
  for (int level = 0; level < kLevels; ++level) text += fmt::format(fmt::runtime(pattern), level, level + 1);
  return text;
}

// Lets that define a0 as `first`, and each of a1 to a40 from the one before it, which `step` calls a{0}.
std::string lets(const std::string& first, const std::string& step) {
  return "let a0 = " + first + " in " + levels("let a{1} = " + step + " in ");
}

// The exit status of `verify`, which also prints the queries.
int verify(const std::string& members, const std::string& relational = "") {
  const Workplace place;
  place.write("t.mlw", R"(module T
    type tree = Leaf | Node tree tree
    constant leaf : tree = Leaf
    function node (l r: tree) : tree = Node l r
  end)");
  place.write("case.rl", R"(module M = import theory T
    extern type tree with default = leaf
    extern node (tree, tree) : tree
    extern f (int, int) : int
    class K { left: K; right: K } )" +
                             members + " end bimodule B (M | M) = " + relational + " end");
  const Ended ended = place.whyrel({"verify", "case.rl", "--emit-smt", "queries"});
  UNSCOPED_INFO(ended.err);
  return ended.status;
}

std::string method(const std::string& premise, const std::string& claim) {
  return "meth m (x: int, g: rgn, s: int array) requires { " + premise + " } ensures { " + claim + " } = skip";
}

constexpr const char* kCases = "(x > {1} -> a{0}) /\\ (x <= {1} -> a{0})";

}  // namespace

TEST_CASE("shared formulas are assumed, proved and refuted") {
  CHECK(verify(method("x > 1", lets("x > 0", kCases) + "a40")) == 0);
  CHECK(verify(method(lets("x > 1", kCases) + "a40", "x > 0")) == 0);
  CHECK(verify(method("true", lets("x > 0", kCases) + "a40")) == 1);
  CHECK(verify(method("x > 1", lets("x > 0", "(a{0} <-> a{0} \\/ x < 0) /\\ a{0}") + "a40")) == 0);
}

TEST_CASE("formulas are shared between quantifiers") {
  const std::string all = "(forall i: int. f(i, y) > 0 -> a{0}) /\\ (forall i: int. f(y, i) > 0 -> a{0})";
  CHECK(verify(method("x > 1 /\\ forall y: int. " + lets("f(y, y) > 0", all) + "a40", "x > 0")) == 0);
  const std::string some = R"((exists i: int. f(i, y) > 0 /\ a{0}) /\ (exists i: int. f(y, i) > 0 /\ a{0}))";
  CHECK(verify("lemma l : forall y: int. " + lets("y > 1", some) + "a40 /\\ y > 1 -> y > 0") == 0);
}

TEST_CASE("values of each type are shared") {
  CHECK(verify(method("x > 0", lets("x", "a{0} + a{0}") + "a40 > x")) == 0);
  CHECK(verify(method("true", lets("x", "f(a{0}, a{0})") + "a40 > x")) == 1);
  CHECK(verify(method("true", lets("g", "a{0} union a{0}") + "a40 subset g")) == 0);
  CHECK(verify(method("x > 1 /\\ " + lets("g", "a{0}`left union a{0}`right") + "a40 subset g", "x > 0")) == 0);
  CHECK(verify(method("x > 1 /\\ " + lets("s", "set(a{0}, 0, get(a{0}, 1))") + "length(a40) > 0", "x > 0")) == 0);
  CHECK(verify(method("true", lets("leaf", "node(a{0}, a{0})") + "a40 <> leaf")) == 0);
  CHECK(verify(method("true", lets("leaf", "node(a{0}, a{0})") + "a40 = leaf")) == 1);
}

TEST_CASE("assignments, predicates and relational lets share their values") {
  CHECK(verify("meth m (x: int) : int requires { x > 0 } ensures { result > 0 } = result := x; " +
               levels("result := result + result; ")) == 0);
  CHECK(verify("meth m (x: int) : tree ensures { x > 0 } = " + levels("result := node(result, result); ")) == 1);
  CHECK(verify("predicate p0 (b: bool, x: int) = b " +
               levels("predicate p{1} (b: bool, x: int) = let c = (x > {1} -> b) /\\ (x <= {1} -> b) in p{0}(c, x) ") +
               method("x > 1", "p40(x > 0, x)")) == 0);
  CHECK(verify("", "meth m (x: int | x: int) requires { Agree x } ensures { " + lets("x > 0", kCases) +
                       "Agree a40 } = |_ skip _|") == 0);
}

}  // namespace whyrel::test
