// Counterexamples, `run`, `loceq` and `--html`, through the real binary.
#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "test/driver/invoke.h"

namespace whyrel::test {
namespace {

using Catch::Contains;
using Json = nlohmann::json;
using Words = std::vector<std::string>;

class Program : public Workplace {
 public:
  explicit Program(const std::string& text) { write("case.rl", text); }

  Ended operator()(Words words) const {
    words.emplace_back("case.rl");
    return whyrel(words);
  }

  // That of the first goal that is not proved. The report stays in report.json.
  Json counterexample() const {
    const Ended ended = (*this)({"verify", "--json"});
    write("report.json", ended.out);
    const Json goals = Json::parse(ended.out)["goals"];
    const auto goal = std::ranges::find_if(goals, [](const Json& it) { return it["status"] != "proved"; });
    REQUIRE(goal != goals.end());
    REQUIRE((*goal)["status"] == "refuted");
    return goal->at("counterexample");
  }
};

constexpr const char* kLeak = R"(module M = class Box { item: int; } end
bimodule B (M | M) =
  meth copy (b: Box, secret: int | b: Box, secret: int) : (int | int)
    requires { Agree b /\ Agree {b}`item }
    ensures { Agree result } /* <script>alert("&")</script> */
  = |_ result := b.item _|;
    ( if secret = 4711 then result := result + 1 end | skip );
end
)";

constexpr const char* kCounting = R"(module M =
  class Box { item: int; next: Box; }
  public total: int
  meth count (n: int) : int
    requires { n >= 0 }
    ensures { result = n }
  = while result < n do invariant { result >= 0 } result := result + 1 done;
  meth second (b: Box) : int
    effects { rd {b}`next, {b}`next`item, total }
  = var extra: int in havoc extra; result := b.next.item + total + extra;
end
)";

TEST_CASE("a relational counterexample shows both sides, and replays") {
  const Program program(kLeak);
  const Json found = program.counterexample();
  CHECK(found["kind"] == "run");
  CHECK(found["input"]["left"]["variables"] == Json{{"b", "Box1"}, {"secret", 4711}});
  CHECK(found["input"]["left"]["objects"] == Json::parse(R"({"Box1": {"class": "Box", "fields": {"item": 0}}})"));
  CHECK(found["input"]["refperm"] == Json::parse(R"([["Box1", "Box1'"]])"));
  CHECK(found["branches"].at(0)["taken"] == true);
  CHECK(found["values"].at(0) == Json{{"text", "result"}, {"value", 1}, {"side", "left"}});
  CHECK_THAT(program({"verify"}).out, Contains("a real run") && Contains("4711") && Contains("Box1' {item = 0}"));

  const Ended replayed = program({"run", "copy", "--state", "report.json"});
  CHECK(replayed.status == 1);
  CHECK_THAT(replayed.out, Contains("case.rl:5:5: error: the postcondition is false"));
  CHECK(program({"run", "copy", "--state", "report.json", "--left", "secret=0"}).status == 0);
}

TEST_CASE("a true claim that an invariant or a spec does not support is not called a run") {
  const Json loop = Program(kCounting).counterexample();
  CHECK(loop["kind"] == "weak-invariant");
  CHECK(loop["states"].at(0)["title"] == "at the head of the loop at line 7");
  const Json call = Program(R"(module M =
    meth one () : int ensures { result > 0 } = result := 1;
    meth same () : int ensures { result = 1 } = result := one();
  end)")
                        .counterexample();
  CHECK(call["kind"] == "weak-spec");
  CHECK_THAT(call["explanation"].get<std::string>(), Contains("the call at line 3"));
}

TEST_CASE("a run that breaks a guard's goal does not count for a goal under that guard") {
  const Program program(R"(module M =
    public g: int
    meth run (a: int) : int = if g = 0 && a = 7 then
      result := g;
    end;
  end)");
  const Json goals = Json::parse(program({"verify", "--json"}).out)["goals"];
  const auto inner = std::ranges::find_if(goals, [](const Json& goal) { return goal["line"] == 4; });
  REQUIRE(inner != goals.end());
  CHECK(inner->at("counterexample")["kind"] == "run");
  CHECK(inner->at("counterexample")["input"]["left"]["variables"]["a"] == 7);
}

TEST_CASE("counterexamples are found under quantifiers, and are small") {
  const Json heap = Program(R"(module M =
    class Box { item: int; next: Box; }
    meth bump (b: Box, all: rgn)
      requires { b in all /\ forall x: Box in all. x.next <> null -> x.next in all /\ x.item < x.next.item }
      ensures { forall x: Box in all. x.next <> null -> x.item < x.next.item }
      effects { rw {b}`item }
    = b.item := b.item + 1;
  end)")
                        .counterexample();
  CHECK(heap["kind"] == "run");
  CHECK(heap["input"]["left"]["objects"].size() == 2);
  const Json array = Program(R"(module M =
    class Ints { length: int; slots: int array; }
    meth clear (a: Ints)
      requires { a.length > 0 /\ forall i: int, j: int. 0 <= i < j < a.length -> a[i] < a[j] }
      ensures { forall i: int, j: int. 0 <= i < j < a.length -> a[i] < a[j] }
      effects { rw {a}`slots }
    = a[0] := 0;
  end)")
                         .counterexample();
  CHECK(array["kind"] == "run");
  CHECK(array["input"]["left"]["objects"]["Ints1"]["fields"]["length"] == 2);
}

TEST_CASE("a counterexample names its havocs and uninterpreted values") {
  const Program havoc("module M = meth m () : int ensures { result <> 77 } = havoc result; end");
  CHECK(havoc.counterexample()["choices"].at(0)["value"] == 77);
  CHECK(havoc({"run", "m", "--state", "report.json"}).status == 1);
  const Json found =
      Program("module M = extern f (int) : int meth m () : int ensures { result <> 5 } = result := f(1); end")
          .counterexample();
  CHECK(found["functions"].at(0) == Json{{"text", "f(1)"}, {"value", 5}});
}

TEST_CASE("values that an axiom may rule out make no counterexample") {
  const Program program(R"(module M = extern f (int) : int
    axiom grows : forall n: int. f(n + 1) > f(n)
    meth m () : int ensures { result > f(0) } = result := f(1000); end)");
  const Json goal = Json::parse(program({"verify", "--json", "--timeout", "1"}).out)["goals"].at(0);
  CHECK(goal["status"] != "refuted");
  CHECK_FALSE(goal.contains("counterexample"));
}

TEST_CASE("lemmas and framing goals get checked states") {
  const Json lemma = Program("module M = lemma small : forall n: int. n <> 1234 end").counterexample();
  CHECK(lemma["kind"] == "state");
  CHECK(lemma["values"].at(0)["value"] == 1234);
  const Json framing = Program(R"(interface I = public count: int public limit: int boundary { count } end
    module M : I = private invariant bounded = count <= limit end)")
                           .counterexample();
  CHECK(framing["kind"] == "state");
  CHECK(framing["states"].at(0)["state"]["left"]["globals"]["limit"] < framing["input"]["left"]["globals"]["count"]);
}

TEST_CASE("a model that the interpreter cannot confirm says so") {
  const Json found = Program(R"(module M = class Box { item: int; }
    meth m (b: Box?) requires { b = null } ensures { b.item = 0 } = skip; end)")
                         .counterexample();
  CHECK(found["kind"] == "unchecked");
}

TEST_CASE("run takes its input from flags and from a state") {
  const Program program(kCounting);
  CHECK_THAT(program({"run", "count", "--set", "n=3"}).out, Contains("finished: 0 broken claims"));
  CHECK(program({"run", "M.count", "--set", "n=-1"}).status == 2);
  const Ended endless = program({"run", "count", "--set", "n=123456789012345678901234567890", "--steps", "100"});
  CHECK(endless.status == 1);
  CHECK_THAT(endless.out, Contains("123456789012345678901234567890") && Contains("out-of-steps"));

  program.write("state.json", R"({"left": {"globals": {"total": 20}, "objects": {
    "first": {"class": "Box", "fields": {"next": "last"}}, "last": {"class": "Box", "fields": {"item": 3}}}}})");
  const Ended found =
      program({"run", "second", "--state", "state.json", "--set", "b=first", "--choose", "100", "--json"});
  CHECK(Json::parse(found.out)["states"].at(0)["state"]["left"]["variables"]["result"] == 123);
  const Ended failed = program({"run", "second", "--state", "state.json", "--set", "b=last", "--json"});
  CHECK(Json::parse(failed.out)["violations"].at(0)["kind"] == "null-dereference");
}

TEST_CASE("run rejects a bad input with a message") {
  const Program program(kCounting);
  const auto [state, message] = GENERATE(table<std::string, std::string>({
      {"[", "does not hold a JSON object"},
      {std::string(100'000, '['), "nested too deeply"},
      {R"({"lft": {}})", "`lft`"},
      {R"({"left": 3})", "must be a JSON object"},
      {R"({"right": {}})", "no right side"},
      {R"({"left": {"variables": {"b": "nobody"}}})", "names no object"},
      {R"({"left": {"variables": {"c": 1}}})", "no parameter or global `c`"},
      {R"({"left": {"globals": {"total": 1.5}}})", "needs a value of type `int`"},
      {R"({"left": {"objects": {"x": {"class": "Bag"}}}})", "no class `Bag`"},
      {R"({"refperm": [["a"]]})", "needs pairs"},
      {R"({"goals": [1]})", "no counterexample"},
  }));
  program.write("state.json", state);
  const Ended ended = program({"run", "second", "--state", "state.json"});
  CHECK(ended.status == 2);
  CHECK_THAT(ended.err, Contains(message));
}

TEST_CASE("loceq prints a spec that checks beside the program") {
  const Program program(R"(interface I =
    class Box { item: int; tag: int; }
    ghost pool: rgn
    public seen: int
    boundary { pool, pool`item }
    predicate small (b: Box) = b.item < 9
    meth put (b: Box, from: Box?, n: int) : Box
      requires { b in pool /\ small(b) /\ (n + 1) * 2 > -n /\ forall c: Box in pool. let t = c.tag in t = 0 -> ~ (c = b) }
      effects { rd {from}`any, seen; rw {b}`tag, pool, alloc }
  end
  module M : I =
    class Box { item: int; tag: int; }
    meth put (pool: Box, from: Box?, n: int) : Box = result := pool;
    meth idle () = skip;
  end
  interface Alone = meth tick (n: int) : int end)");
  const std::string spec = program({"loceq", "put"}).out;
  CHECK_THAT(spec, Contains("Agree seen") && !Contains("Agree pool") && Contains("Agree ({from} diff pool)`item") &&
                       Contains("Agree {from}`tag") && Contains("Agree old({b})`tag") && Contains("Agree result") &&
                       Contains("Agree (alloc diff old(alloc) diff pool)`item") && Contains("(n + 1) * 2 > -n"));
  for (const char* name : {"put", "M.put", "idle", "tick"}) {
    program.write("spec.rl", program({"loceq", name}).out);
    const Ended checked = program({"check", "spec.rl"});
    CAPTURE(program.read("spec.rl"), checked.err);
    CHECK(checked.status == 0);
  }
  CHECK_THAT(program({"loceq", "absent"}).err, Contains("no method `absent`"));
}

TEST_CASE("the HTML page is self-contained, and source text stays text") {
  const Program program(kLeak);
  CHECK(program({"verify", "--html", "page.html"}).status == 1);
  const std::string page = program.read("page.html");
  CHECK_THAT(page, Contains("<svg") && Contains("class=\"pair\"") && Contains("id=\"file0-5\" class=\"bad\""));
  CHECK_THAT(page, Contains("&#60;script&#62;") && !Contains("<script") && !Contains("src=") && !Contains("://"));
}

}  // namespace
}  // namespace whyrel::test
