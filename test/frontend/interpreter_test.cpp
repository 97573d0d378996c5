// The reference interpreter: what it computes, and which obligations it finds broken.
#include "interpreter/interpreter.h"

#include <catch2/catch.hpp>

#include "frontend/frontend.h"
#include "interpreter/inputs.h"

namespace whyrel::interpreter {
namespace {

using Ending = Outcome::Ending;
using Numbers = std::vector<int>;

typed::Program checked(const std::string& text) {
  frontend::Sources sources;
  frontend::Diagnostics diagnostics;
  const FileId file = sources.add("case.rl", text, diagnostics).value();
  std::optional<typed::Program> program = frontend::check(sources, {file}, {.all_exists = true}, diagnostics);
  if (!program) FAIL(diagnostics.all().at(0).message);
  return *std::move(program);
}

std::vector<Value> values(const Numbers& numbers) {
  std::vector<Value> all;
  for (const int number : numbers) all.push_back({Integer(number)});
  return all;
}

const std::string kDeclarations = R"(
  class Box { item: int; next: Box; }
  class Ints { length: int; slots: int array; }
  public g: int
  extern f (int) : int
)";

// Runs the last method.
Outcome run_last(const std::string& members, const Numbers& arguments = {}, const Options& options = {}) {
  const typed::Program program = checked("module M = " + kDeclarations + members + " end");
  return run(program, program.methods.ids().back(), {.arguments = {values(arguments), {}}}, options);
}

// Runs the last bimethod.
Outcome run_pair(const std::string& members, const Numbers& left, const Numbers& right, bool all_exists = false) {
  const typed::Program program =
      checked("module M = " + kDeclarations + "end bimodule B (M | M) = " + members + " end");
  return run(program, program.bimethods.ids().back(), {.arguments = {values(left), values(right)}},
             {.all_exists = all_exists});
}

std::string broken(const Outcome& outcome) {
  std::string kinds;
  for (const Violation& violation : outcome.violations)
    kinds.append(kinds.empty() ? "" : " ").append(name_of(violation.kind));
  return kinds;
}

std::string result_of(const Outcome& outcome, Side side = Side::Left) {
  REQUIRE(outcome.ending == Ending::Finished);
  CHECK(broken(outcome).empty());
  return std::ranges::find(outcome.last.variables[side], "result", &Variable::name)->value.as<Integer>()->get_str();
}

// In a heap with a list a -> b -> null, and an array [0, 5].
Truth truth_of_formula(const std::string& formula) {
  const Outcome outcome = run_last(R"(
    inductive reaches (p: Box, q: Box) =
      | here : forall p: Box?. reaches(p, p)
      | later : forall p: Box, q: Box?. reaches(p.next, q) -> reaches(p, q)
    meth m () effects { rw alloc } =
      var a: Box in var b: Box in var c: Box in var s: Ints in
      a := new Box; b := new Box; a.next := b; b.item := 1; s := new Ints[2]; s[1] := 5;
      assert { )" + formula + " }");
  REQUIRE(outcome.ending == Ending::Finished);
  return outcome.undecided.empty() ? truth(outcome.violations.empty()) : Truth::Unknown;
}

TEST_CASE("integers are unbounded, and division truncates") {
  CHECK(result_of(run_last("meth m (n: int) : int = if n = 0 then result := 1 else result := n * m(n - 1) end",
                           {25})) == "15511210043330985984000000");
  CHECK(result_of(run_last("meth m (a: int, b: int) : int = result := (a / b) * 10 + (a mod b)", {-7, 2})) == "-31");
}

TEST_CASE("calls in an expression run from left to right, and && skips its second operand") {
  const std::string bump = "meth bump () : int effects { rw g } = g := g + 1; result := g; ";
  CHECK(result_of(run_last(bump + "meth m () : int effects { rw g } = result := g + 10 * bump() + 100 * g")) == "110");
  CHECK(result_of(run_last("meth m (n: int) : int = if n <> 0 && 1 / n = 1 then result := 1 end", {0})) == "0");
}

TEST_CASE("each unary obligation is checked") {
  const auto [members, kinds] = GENERATE(table<std::string, std::string>({
      {"meth m () = var b: Box in b.item := 1", "null-dereference"},
      {"meth m () : int = result := 1 / result", "division-by-zero"},
      {"meth m () effects { rw alloc } = var a: Ints in a := new Ints[1]; a[1] := 0", "index-in-range"},
      {"meth m () effects { rw alloc } = var a: Ints in a := new Ints[-1]", "array-size"},
      {"meth m () : Box = skip", "non-null"},
      {"meth k (b: Box) = skip meth m () = k(null)", "non-null"},
      {"meth k (n: int) requires { n > 0 } = skip meth m () = k(0)", "precondition"},
      {"meth m () : int ensures { result = 1 } = assert { false }", "assertion postcondition"},
      {"meth m () : int effects { wr g } = result := g", "read-effect"},
      {"meth m () effects { rd g } = g := 1", "write-effect"},
      {"meth m () = g := 0", ""},
      {"meth m () = var b: Box in b := new Box; b.item := b.item + 1", "write-effect"},
      {"meth k () effects { wr g } = g := 1 meth m () = k()", "write-effect"},
      {"meth m () : int = while result < 1 do invariant { result = 1 } result := 1 done", "invariant-entry"},
      {"meth m () : int = while result < 1 do invariant { result = 0 } result := 1 done", "invariant-preserved"},
      {"meth m () : int = while result < 1 do variant { result } result := 1 done", "variant"},
      {"meth m () effects { rw g } ensures { g = old(g) + 1 } = g := g + 1", ""},
  }));
  CAPTURE(members);
  CHECK(broken(run_last(members)) == kinds);
}

TEST_CASE("a run that cannot go on says why, and blames no claim") {
  const auto [members, ending] = GENERATE(table<std::string, Ending>({
      {"meth m () requires { g = 1 } = assert { false }", Ending::Excluded},
      {"meth m () = assume { false }; assert { false }", Ending::Excluded},
      {"axiom large : g > 5 meth m () = assert { false }", Ending::Excluded},
      {"meth m () = if f(0) > 0 then assert { false } end", Ending::Undecided},
      {"meth k () : int ensures { result = 1 } meth m () = k(); assert { false }", Ending::Undecided},
      {"meth m () = while true do skip done", Ending::OutOfSteps},
      {"meth m () = m()", Ending::OutOfSteps},
  }));
  CAPTURE(members);
  const Outcome outcome = run_last(members, {}, {.steps = 10'000});
  CHECK(outcome.ending == ending);
  CHECK(outcome.violations.empty());
}

TEST_CASE("a violation after an undecided assumption is marked as doubtful") {
  CHECK(run_last("meth m () requires { f(0) > 0 } = assert { false }").violations.at(0).doubt);
  CHECK_FALSE(run_last("meth m () requires { g = 0 } = assert { false }").violations.at(0).doubt);
}

TEST_CASE("formulas are true, false or undecided") {
  const auto [formula, expected] = GENERATE(table<std::string, Truth>({
      {"forall x: Box. x.item >= 0", Truth::True},
      {"forall x: Box. x.item = 0", Truth::False},
      {"forall x: Box?. x <> null", Truth::False},
      {"forall x: Box in {a}`next. x.item = 1", Truth::True},
      {"{a, b, s}`next = {b, null} /\\ (Ints of alloc) = {s} /\\ {a, null} # {b, null}", Truth::True},
      {"forall i: int, j: int. 0 <= i < j < s.length -> s[i] < s[j]", Truth::True},
      {"exists i: int. 0 <= i /\\ i < s.length /\\ s[i] = 4", Truth::False},
      {"exists i: int. i = s[1] + 1", Truth::True},
      {"forall i: int. i * i > 0", Truth::False},
      {"forall i: int. i * i >= 0", Truth::Unknown},
      {"forall i: int. i * i <> 1369", Truth::Unknown},
      {"c.item = 0", Truth::Unknown},
      {"s[2] = 0", Truth::Unknown},
      {"c.item = 0 \\/ true", Truth::True},
      {"reaches(a, null) /\\ reaches(a, b) /\\ ~ reaches(b, a)", Truth::True},
  }));
  CAPTURE(formula);
  CHECK(truth_of_formula(formula) == expected);
}

TEST_CASE("each relational obligation is checked") {
  const std::string head = "meth m (n: int | n: int) : (int | int) ";
  const std::string boxes = "effects { rw alloc | rw alloc } = Var b: Box | b: Box in |_ b := new Box _|; ";
  const std::string step = " do |_ n := n - 1 _| done";
  const auto [rest, kinds] = GENERATE_REF(table<std::string, std::string>({
      {"ensures { Agree result } = |_ result := n _|", "postcondition"},
      {"= If n > 1 | n > 1 then |_ skip _| end", "guard-agreement"},
      {"= While n > 0 | n > 0 ." + step, "alignment"},
      {"= While n > 0 | n > 0 . [< n <] > [> n >] | [< n <] < [> n >]" + step + "; Assert { Both (n = 0) }", ""},
      {"= WhileR n > 0 do Assert { Agree n }; |_ n := n - 1 _| done", "assertion"},
      {boxes + "Assert { Agree b }", "assertion"},
      {boxes + "Connect b with b; Assert { Agree b /\\ Agree {b}`any }", ""},
      {boxes + "Connect b with b; |_ b.item := n _|; Assert { Agree {b}`item }", "assertion"},
      {boxes + "Connect b with b; Connect b with b", "connect"},
      {"effects { | } = ( skip | g := 1 )", "write-effect"},
  }));
  CAPTURE(rest);
  CHECK(broken(run_pair(head + rest, {1}, {2})) == kinds);
}

TEST_CASE("an aligned call runs the bimethod on both sides") {
  const std::string members = R"(
    meth k (n: int | n: int) : (int | int) requires { Agree n } = ( result := n + 1 | result := n + 2 )
    meth m (n: int | n: int) : (int | int) = |_ result := n * k(k(n) * 0) _| )";
  CHECK(result_of(run_pair(members, {3}, {3}), Side::Right) == "6");
  CHECK(broken(run_pair(members, {3}, {4})) == "precondition");
}

TEST_CASE("under forall-exists the right side chooses, and must not block or spin") {
  const std::string head = "meth m (n: int | n: int) : (int | int) = ";
  CHECK(result_of(run_pair(head + "HavocR result { [> result >] = [< n <] + 40 }", {2}, {0}, true), Side::Right) ==
        "42");
  CHECK(broken(run_pair(head + "Var | b: bool in HavocR b { [> b <> b |> }", {0}, {0}, true)) == "witness");
  CHECK(broken(run_pair(head + "HavocR n { Agree n /\\ [> n > 0 |> }", {0}, {0}, true)) == "witness");
  CHECK(broken(run_pair(head + "( skip | assume { n = 1 } )", {0}, {0}, true)) == "right-assume");
  CHECK(broken(run_pair(head + "WhileR n < 1 do ( skip | n := 1 ) done", {0}, {0}, true)) == "termination");
}

TEST_CASE("invariants and boundaries join the specs of modules") {
  const typed::Program program = checked(R"(
    interface I =
      class Box { item: int; }
      public count: int
      ghost pool: rgn
      boundary { count, pool, pool`any }
      meth make () : Box effects { rw alloc, pool }
      meth spoil () effects { rw count, pool }
    end
    module M : I =
      class Box { item: int; }
      private invariant natural = count >= 0
      meth make () : Box = result := new Box; pool := pool union {result}
      meth spoil () = count := -1; pool := {}
    end
    module Main =
      import I
      meth main () effects { rw alloc, count, pool } = var b: Box in b := make(); b.item := 1; spoil()
    end)");
  const typed::MethodId main = std::ranges::find(program.units, "Main", &typed::Unit::name)->methods.at(0);
  CHECK(broken(run(program, main, {})) == "encapsulation postcondition boundary-monotonicity");
}

TEST_CASE("in a world, a hidden invariant or coupling is a claim at each call") {
  const typed::Program program = checked(R"(
    interface I = public n: int boundary { n } meth peek () : int effects { rd n } end
    module Any : I = meth peek () : int = result := 1 end
    module Odd : I = private invariant odd = n mod 2 = 1 meth peek () : int = result := 2 end
    bimodule B (Any | Any) = coupling apart = [< n <] < [> n >] meth peek () : int = |_ result := 1 _| end
    module Main = import I meth main () : int effects { rd n } = result := peek() end
    bimodule Clients (Main | Main) =
      import B
      meth aligned () = |_ peek() _|
      meth apart () : int effects { rd n } = ( result := peek() | result := peek() )
    end)");
  const auto unit = [&](const char* name) { return std::ranges::find(program.units, name, &typed::Unit::name); };
  const auto module = [&](const char* name) { return program.methods[unit(name)->methods.at(0)].unit; };
  const auto world = [&](const char* left, const char* right) {
    return Options{.world = {{{module(left)}, {module(right)}}}};
  };
  const typed::MethodId main = unit("Main")->methods.at(0);
  CHECK(run(program, main, {}, {.modules = {module("Odd")}}).ending == Ending::Excluded);
  CHECK(result_of(run(program, main, {}, world("Any", "Odd"))) == "1");
  CHECK(broken(run(program, main, {}, world("Odd", "Any"))) == "precondition postcondition");

  const typed::BimethodId aligned = unit("Clients")->bimethods.at(0);
  CHECK(run(program, aligned, {}).ending == Ending::Excluded);
  CHECK(broken(run(program, aligned, {}, world("Any", "Any"))) == "precondition postcondition");

  const Outcome apart = run(program, unit("Clients")->bimethods.at(1), {}, world("Any", "Odd"));
  CHECK(apart.violations.at(0).side == Side::Right);
}

TEST_CASE("made-up inputs are well formed, and shrink to what matters") {
  const typed::Program program = checked("module M = " + kDeclarations + "meth m (b: Box, s: Ints, r: rgn) = skip end");
  const typed::Signature* signature = &program.methods[{0}].signature;
  RandomInputs random(program, 1);
  for (int i = 0; i < 50; ++i) {
    const Input input = random.input({signature, signature});
    CHECK_FALSE(defect(input.state, program.layout));
    const Input smallest =
        shrink(program.layout, input, [](const Input& it) { return !it.state.heaps.left.objects.empty(); });
    CHECK(smallest.state.heaps.left.objects.size() == 1);
    CHECK(smallest.state.heaps.right.objects.empty());
  }
}

}  // namespace
}  // namespace whyrel::interpreter
