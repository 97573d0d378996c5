// What the theory front end accepts, rejects and hands on. What its goals mean is tested in test/cases/theories/.
#include <fmt/core.h>

#include <algorithm>
#include <catch2/catch.hpp>
#include <fstream>
#include <random>

#include "frontend/theory/library.h"

namespace whyrel::frontend::theory {
namespace {

namespace fs = std::filesystem;
using Catch::Matchers::Contains;

// The theory `T`, loaded from a temporary folder.
class Loaded {
 public:
  explicit Loaded(const std::string& declarations, const std::string& before = "")
      : folder_(fs::temp_directory_path() / fmt::format("whyrel-theory-{}", std::random_device()())) {
    fs::create_directory(folder_);
    std::ofstream(folder_ / "t.mlw") << before << "module T use int.Int use list.List\n" << declarations << "\nend\n";
    if (const auto id = library.import("T", {})) theories.push_back(*id);
  }
  Loaded(const Loaded&) = delete;
  Loaded& operator=(const Loaded&) = delete;
  ~Loaded() {
    std::error_code ignored;
    fs::remove_all(folder_, ignored);
  }

  // The first error, as "kind line:column message".
  std::string error() const {
    if (diagnostics.all().empty()) return "";
    const Diagnostic& first = diagnostics.all().front();
    return fmt::format("{} {}:{} {}", first.kind, first.range.begin.line, first.range.begin.column, first.message);
  }

  std::vector<std::string> names(const std::vector<ir::FactId>& facts) const {
    std::vector<std::string> all(facts.size());
    std::ranges::transform(facts, all.begin(), [&](ir::FactId fact) { return logic.facts[fact].name; });
    return all;
  }

 private:
  fs::path folder_;

 public:
  Sources sources;
  Diagnostics diagnostics;
  ir::Logic logic;
  Library library{sources, diagnostics, {folder_}, logic};
  std::vector<TheoryId> theories;
};

std::string error_of(const std::string& declarations, const std::string& before = "") {
  Loaded loaded(declarations, before);
  loaded.library.finish(false);
  return loaded.error();
}

std::string repeated(const std::string& text, std::size_t count) {
  std::string all;
  for (std::size_t i = 0; i < count; ++i) all += text;
  return all;
}

void check_errors(const std::vector<std::pair<std::string, std::string>>& cases) {
  for (const auto& [declarations, message] : cases) {
    INFO(declarations.substr(0, 200));
    CHECK_THAT(error_of(declarations), Contains(message));
  }
}

const ir::Procedure& procedure(const Contribution& contribution, const std::string& owner) {
  const auto found = std::ranges::find(contribution.procedures, owner, &ir::Procedure::owner);
  REQUIRE(found != contribution.procedures.end());
  return *found;
}

TEST_CASE("theories: a construct outside the pure part is named") {
  check_errors({
      {"let f (x: int) = while true do () done", "unsupported 2:18 a theory may not use `while` loops"},
      {"let f (x: int) = for i = 0 to x do () done", "unsupported 2:18 a theory may not use `for` loops"},
      {"type t = { mutable x: int }", "unsupported 2:12 a theory may not use `mutable` fields"},
      {"exception E", "unsupported 2:1 a theory may not use exceptions"},
      {"coinductive p int = c : p 0", "unsupported 2:1 a theory may not use `coinductive`"},
      {"constant c : int = 1.5", "unsupported 2:20 a theory may not use real numbers"},
      {"constant c : real", "unsupported 2:14 a theory may not use the type `real`"},
      {"let s = \"text\"", "unsupported 2:9 a theory may not use strings"},
      {"let r = ref 0", "unsupported 2:9 a theory may not use mutable references"},
      {"let f r = r := 1", "unsupported 2:13 a theory may not use assignment"},
      {"let f r = r.x <- 1", "unsupported 2:15 a theory may not use assignment"},
      {"let f x = let rec g y = g y in g x", "unsupported 2:15 a theory may not use a local `let rec`"},
      {"let f x = assume { false }", "unsupported 2:11 a theory may not use `assume`"},
      {"let x = any int ensures { false }", "unsupported 2:17 a theory may not use `ensures` on a local term"},
      {"val f (x: int) : int writes { x }", "unsupported 2:22 a theory may not use `writes`"},
      {"let rec f (x: int) : int diverges = f x", "unsupported 2:26 a theory may not use `diverges`"},
      {"let rec f (x: int) : int variant { x with r } = f x", "unsupported 2:38 a theory may not use a `variant` with"},
      {"type t = < range 0 1 >", "unsupported 2:10 a theory may not use range and float types"},
      {"use list.Nothing", "unsupported 2:5 the built-in library has no theory `list.Nothing`"},
      {"use array.Array", "unsupported 2:5 the built-in library has no theory `array.Array`"},
  });
}

TEST_CASE("theories: syntax errors are in the user's words") {
  check_errors({
      {"lemma l : (1 = 1", "syntax 3:1 unexpected `end`; expected `)`"},
      {"lemma l : 1 = ", "syntax 3:1 unexpected `end`; expected a term"},
      {"lemma l 1 = 1", "syntax 2:9 unexpected `1`; expected `:`"},
      {"constant c : = 1", "syntax 2:14 unexpected `=`; expected a type"},
      {"lemma l : if true 1 else 2", "expected `then`"},
      {"lemma l : true else false", "syntax 2:16 this `else` belongs to no `if`"},
      {"(* one (* two *)", "syntax 2:1 this comment is never closed"},
      {"lemma l : 1 ≤ 2", "syntax 2:13 unexpected `≤`"},
      {"let function f (x: int) : int", "syntax 2:5 this `let` needs `=` and a body"},
      {"val function f (x: int) : int = x", "syntax 2:1 a `val` has no body"},
  });
}

TEST_CASE("theories: a clone replaces only the original's abstract symbols, at their types") {
  const std::string original =
      "module A use export list.Length type t type box 'a type d = C type r = private { x: int } function f t : t "
      "function id 'a : 'a constant one : int = 1 inductive p int = i : p 0 axiom a : true end ";
  const std::vector<std::pair<std::string, std::string>> cases{
      {"clone A with type d = int", "`d` is not abstract"},
      {"clone A with type r = int", "`r` is not abstract"},
      {"clone A with constant one = zero", "`one` is not abstract"},
      {"predicate p int clone A with predicate p", "`p` is not abstract"},
      {"clone A with function x = zero", "`x` is not abstract"},
      {"clone A with function length = zero", "`length` is not declared by `A` itself"},
      {"clone A with type t = list", "takes 0 argument(s), but its replacement takes 1"},
      {"clone A with type t = list 'a", "`'a` is not a parameter of `t`"},
      {"clone A with type box 'a 'a = int", "`'a` is given twice"},
      {"clone A with type t = int, type t = bool", "`t` is given twice"},
      {"clone A with axiom a, goal a", "`a` is given twice"},
      {"clone A with axiom b", "unknown statement `b`"},
      {"clone A with function f = (-_)", "has type `int -> int`, but `t -> t` is expected"},
      {"clone A with function id = (-_)", "but `'a -> 'a` is expected"},
      {"clone A with type t = int, function f = (+)", "takes 1 argument(s), but its replacement takes 2"},
      {"clone A as N constant c : t", "unknown type `t`"},
      {"clone A as N with type t = int constant c : N.t", "unknown type `N.t`"},
  };
  for (const auto& [declarations, message] : cases) {
    INFO(declarations);
    CHECK_THAT(error_of(declarations, original), Contains(message));
  }

  std::string doubling = "module M0 constant c : int end ";
  for (int i = 0; i < 30; ++i) doubling += fmt::format("module M{0} clone M{1} as A clone M{1} as B end ", i + 1, i);
  CHECK_THAT(error_of("clone M30", doubling), Contains("beyond 20000 declarations"));
}

TEST_CASE("theories: a name has one meaning in logic and one in code") {
  check_errors({
      {"let f = 1 let f = 2", "the name `f` is declared twice"},
      {"constant f : int let constant f = 2", "the name `f` is declared twice"},
      {"predicate (=) (x y: int)", "`(=)` can be declared only by a plain `let` or `val`"},
      {"val (=) : bool", "`(=)` must take two arguments"},
      {"type t val (=) (x y: t) : bool let f x y = x = y", "cannot tell which `=` this is"},
  });
}

TEST_CASE("theories: ill-typed declarations are rejected") {
  check_errors({
      {"lemma l : 1 + true = 2", "type 2:15 this has type `bool`, but `int` is expected"},
      {"lemma l : Cons 1 Nil = Cons true Nil", "type `list bool`, but `list int` is expected"},
      {"lemma l : forall x. x x", "type 2:23"},
      {"lemma l : nothing", "type 2:11 unknown name `nothing`"},
      {"lemma l : Nowhere.x", "no theory or scope `Nowhere`"},
      {"constant c : list", "takes 1 argument(s)"},
      {"constant c : int constant c : int", "the name `c` is declared twice"},
      {"lemma l : true lemma l : true", "the statement `l` is declared twice"},
      {"function f (x x: int) : int", "the variable `x` is bound twice"},
      {"function f (x: int) : int = x 1", "one argument too many"},
      {"function f (x: 'a) : int = x", "type `'a`, but `int` is expected"},
      {"function f (x: int)", "needs a type"},
      {"let function f (x: int) : int = f x", "unknown name `f`"},
      {"function f (l: list int) : int = match l with Cons x _ | Nil -> 0 end", "must bind the same variables"},
      {"function f (l: list int) : int = match l with Cons x -> x end", "takes 2 argument(s)"},
      {"type r = { a: int; b: int } constant c : r = { a = 1 }", "the field `b` is missing"},
      {"type r = private { a: int } constant c : r = { a = 1 }", "is private"},
      {"let rec function f (x: bool) : int variant { x } = f x", "a variant must be an integer"},
      {"use nowhere.Nothing", "input 2:5 cannot find the theory `nowhere.Nothing`"},
      {"use t.T", "the theory `T` uses itself"},
      {"use list.Length as L lemma l : length Nil = 0", "unknown name `length`"},
  });
}

TEST_CASE("theories: declarations that have no model are rejected") {
  check_errors({
      {"type t = C t", "it has no finite value"},
      {"type t = { next: u } with u = U t", "it has no finite value"},
      {"type box 'a = Box 'a type t = C (box t)", "it has no finite value"},
      {"type t = Leaf | C (t -> bool)", "is not well founded"},
      {"type test 'a = Test ('a -> bool) type t = Leaf | C (test t)", "is not well founded"},
      {"type t = Leaf | C (u t) with u 'a = U (list 'a -> bool)", "is not well founded"},
      {"type set 'a type t = Leaf | C (set t)", "is not well founded"},
      {"type t = list t", "unknown type `t`"},
      {"type a = list b with b = list a", "is cyclic"},
      {"type t = C 'a", "`'a` is not a parameter of `t`"},
      {"type t = { next: list t } invariant { true }", "a recursive record"},
      {"type t = { n: int } invariant { forall a b: t. a <> b }", "speaks of the type being declared"},
      {"predicate single = forall x y: 'a. x = y", "`'a` is not a parameter of `single`"},
      {"predicate single = forall x y. x = y", "cannot infer the type"},
      {"let rec function f (x: int) : int requires { f x = 0 } = 0", "unknown name `f`"},
      {"let rec function f (x: int) : int variant { f x } = f x", "unknown name `f`"},
      {"inductive p int = r : forall n. not p n -> p n", "strictly positively"},
      {"inductive p int = r : forall n. (p n -> false) -> p n", "strictly positively"},
      {"inductive p int = r : forall n. (p n <-> false) -> p n", "strictly positively"},
      {"inductive p int = r : forall n. (if p n then false else true) -> p n", "strictly positively"},
      {"inductive p int = r : forall n. let b = p n in not b -> p n", "strictly positively"},
      {"inductive p bool = r : p (not p true)", "strictly positively"},
      {"inductive p int = r : not q 0 -> p 0 with q int = s : p 0 -> q 0", "strictly positively"},
      {"inductive p int = r : false", "must conclude `p`"},
      {"inductive p 'a = r : p 0", "type `int`, but `'a` is expected"},
  });
}

TEST_CASE("theories: large inputs meet a limit") {
  constexpr std::size_t kMany = 5'000;
  check_errors({
      {"lemma l : " + repeated("(", kMany), "limit"},
      {"lemma l : 0 = 0" + repeated(" + 1", kMany), "limit"},
      {"lemma l : " + repeated("true -> ", kMany) + "true", "limit"},
      {"lemma l : " + repeated("not ", kMany) + "true", "limit"},
      {"lemma l : " + repeated("let x = ", kMany), "limit"},
      {"lemma l : x" + repeated(".f", kMany), "limit"},
      {"lemma l : forall" + repeated(" _", kMany) + ". true", "limit"},
      {"constant c : " + repeated("int -> ", kMany) + "int", "limit"},
      {"lemma l : let x = 0 in " + repeated("let x = (x, x) in ", 60) + "x = x", "limit"},
      {"lemma l : " + repeated("true = (", 40) + "true" + repeated(") = true", 40), "limit"},
      {"function f (x: 'a) (l: list int) : int = match l with Nil -> 0 | Cons _ r -> f (Cons x Nil) r end "
       "lemma l : f 0 Nil = 0",
       "limit"},
      {"type t 'a = Leaf | Node (t (list 'a)) lemma l : forall x: t int. x = x", "limit"},
  });
  CHECK(error_of("lemma l : true" + repeated(" /\\ true", kMany)).empty());
}

TEST_CASE("theories: a goal gets only earlier facts, of the theories that it uses") {
  Loaded loaded(R"(
    function f (x: 'a) : int
    lemma first : forall x: 'a. f x = 0
    goal aside : f 1 = 0
    lemma second : f 1 = f true
    use Other
    axiom last : forall x: 'a. f x = 1)",
                "module Other axiom other : 1 = 2 end\n");
  const Contribution contribution = loaded.library.finish(false);
  REQUIRE(loaded.error().empty());
  CHECK(procedure(contribution, "T.first").facts.empty());
  CHECK_THAT(loaded.names(procedure(contribution, "T.second").facts),
             Catch::UnorderedEquals<std::string>({"T.first<int>", "T.first<bool>"}));
  CHECK(contribution.assumptions.size() == 2);
}

TEST_CASE("theories: a fact that calls for ever larger instances gets only some") {
  Loaded loaded("function f (x: 'a) : int axiom grow : forall x: 'a. f x = f (Cons x Nil) lemma l : f 0 = 0");
  const Contribution contribution = loaded.library.finish(false);
  REQUIRE(loaded.error().empty());
  CHECK_THAT(loaded.names(procedure(contribution, "T.l").facts), Catch::VectorContains<std::string>("T.grow<int>"));
}

TEST_CASE("theories: trusting turns goals into assumptions and still admits definitions") {
  Loaded loaded("let rec function f (n: int) : int variant { n } = f n lemma l : false constant c : int = 0");
  const Contribution contribution = loaded.library.finish(true);
  REQUIRE(contribution.procedures.size() == 1);
  CHECK(contribution.procedures.front().body.empty());
  CHECK(contribution.procedures.front().admits.has_value());
  CHECK(std::ranges::count(contribution.assumptions, "trusted-theory", &ir::Assumption::kind) == 2);
}

TEST_CASE("theories: externs match once aliases are expanded and functions curried") {
  Loaded loaded(R"(
    use export list.Length use list.Mem use prelude.Prelude
    type ints = list int  type table = int -> int  type refs = A.array reference
    function plus (x y: int) : int = x + y
    function shift (x: int) : table = plus x
    function first (a: refs) : reference = A.get a 0
    lemma known : true)");
  const Type number = Type::integer();
  const auto type = [&](const char* name) { return loaded.library.find_type(loaded.theories, name, {}); };
  const auto function = [&](const char* name, const std::vector<Type>& parameters, const Type& result) {
    return loaded.library.find_function(loaded.theories, name, parameters, result, {});
  };
  const Type ints = type("ints").value();
  const Type table = type("table").value();
  CHECK(type("refs") == Type::array(Type::reference()));
  CHECK(function("length", {ints}, number) == function("length", {ints}, number).value());
  CHECK(loaded.logic.functions[function("plus", {number}, table).value()].parameters.size() == 1);
  CHECK(loaded.logic.functions[function("shift", {number, number}, number).value()].parameters.size() == 2);
  CHECK(function("first", {Type::array(Type::object({}))}, Type::object({})).has_value());
  CHECK(loaded.library.has_fact(loaded.theories, "known"));
  CHECK_FALSE(loaded.library.has_fact(loaded.theories, "plus"));
  CHECK_FALSE(function("mem", {number, ints}, Type::boolean()).has_value());
  CHECK(loaded.error().empty());

  CHECK_FALSE(function("plus", {number}, number).has_value());
  CHECK_THAT(loaded.error(),
             Contains("`plus` has type `int -> int -> int` in the theory `T`, but is declared here as"));
}

}  // namespace
}  // namespace whyrel::frontend::theory
