// Each fix is applied, and must make its message go away.
#include "driver/navigation/fixes.h"

#include <catch2/catch.hpp>

#include "driver/pipeline/verify.h"

namespace whyrel::test {
namespace {

using Catch::Contains;
using driver::navigation::Fix;
using driver::navigation::fixes_for;

driver::Result run_on(const std::string& text, bool all_exists = false) {
  driver::Request request{.texts = {{"a.rl", text}}};
  request.language.all_exists = all_exists;
  return driver::verify(request);
}

std::string applied(const Fix& fix, const frontend::Sources& sources) {
  infer::Edits edits;
  for (const auto& [range, text] : fix.edits) edits.push_back({range, text});
  return infer::edited_text(sources, {}, edits);
}

// Applies the first fix of the first diagnostic, after which there must be none.
std::string after_diagnostic(const std::string& text) {
  const driver::Result result = run_on(text);
  CAPTURE(text);
  REQUIRE_FALSE(result.diagnostics.all().empty());
  CAPTURE(result.diagnostics.all().front().message);
  const std::vector<Fix> fixes = fixes_for(result.diagnostics.all().front(), result.sources);
  REQUIRE_FALSE(fixes.empty());
  std::string fixed = applied(fixes.front(), result.sources);
  const driver::Result again = run_on(fixed);
  for (const frontend::Diagnostic& left : again.diagnostics.all()) {
    if (left.kind != "no-goals") FAIL_CHECK(fixed << left.message);
  }
  return fixed;
}

// Applies the fix of the first failed goal whose title has `words`, after which the program must verify.
std::string after_goal(const std::string& text, const std::string& words, bool all_exists = false) {
  const driver::Result result = run_on(text, all_exists);
  CAPTURE(text, words);
  for (const frontend::Diagnostic& each : result.diagnostics.all()) UNSCOPED_INFO(each.message);
  const auto goal = std::ranges::find(result.goals, false, &driver::GoalResult::proved);
  REQUIRE(goal != result.goals.end());
  const std::vector<Fix> fixes = fixes_for(*goal, result);
  for (const Fix& fix : fixes) UNSCOPED_INFO(fix.title);
  const auto fix =
      std::ranges::find_if(fixes, [&](const Fix& it) { return it.title.find(words) != std::string::npos; });
  REQUIRE(fix != fixes.end());
  std::string fixed = applied(*fix, result.sources);
  CAPTURE(fixed);
  CHECK(run_on(fixed, all_exists).verdict() == driver::Verdict::Verified);
  return fixed;
}

std::string module_with(const std::string& members) {
  return "module M =\n  class K { f: int; next: K }\n  public total: int\n" + members + "\nend\n";
}

}  // namespace

TEST_CASE("fixes: a misspelt or foreign word is replaced") {
  const auto [wrong, right] = GENERATE(table<std::string, std::string>({
      {"= result := totl", "result := total"},
      {"requires { p.nxet <> null } = skip", "p.next"},
      {"requirse { n > 0 } = skip", "requires {"},
      {"= asert { true }", "assert {"},
      {"= result = 1", "result := 1"},
      {"= result++", "result += 1"},
      {"= return n", "result := n"},
      {"= result := n%2", "n mod 2"},
      {"= result := n % 2", "n mod 2"},
      {"= result := n − 1", "n - 1"},
      {"requires { !(n > 0) } = skip", "not (n"},
      {"requires { n > 0 => n > 1 } = skip", "0 -> n"},
      {"requires { n > 0 & n > 1 } = skip", "0 && n"},
      {"requires { forall i: int :: i = i } = skip", "int . i"},
      {"modifies { total } = skip", "writes { total }"},
      {"requires { p in p } = skip", "p in {p}"},
      {"requires { p in alloc.next } = skip", "alloc`next"},
  }));
  CHECK_THAT(after_diagnostic(module_with("  meth m (p: K, n: int) : int " + wrong)), Contains(right));
}

TEST_CASE("fixes: imports") {
  const std::string library = "interface I = meth f () end\nmodule A : I = meth f () = skip end\ninterface J = end\n";
  CHECK_THAT(after_diagnostic(library + "module C =\n\t/* Runs. */\n\tmeth m () = f()\nend\n"),
             Contains("module C =\n\timport I\n\t/* Runs. */"));
  CHECK_THAT(after_diagnostic(library + "module C =\n  import J\n  meth m () = f()\nend\n"),
             Contains("J\n  import I\n"));
  CHECK_THAT(after_diagnostic(library + "module C = meth m () = f() end"), Contains("C = import I meth"));
  const driver::Result result = run_on(library + "bimodule R (A | A) = end\nmodule C = import R end");
  const std::string fixed = applied(fixes_for(result.diagnostics.all().at(0), result.sources).at(0), result.sources);
  CHECK_THAT(fixed, Contains("import I related by R"));
  CHECK_FALSE(run_on(fixed).diagnostics.has_errors());
}

TEST_CASE("fixes: a biprogram says on which side") {
  const std::string start =
      "module A = meth m (n: int) : int = result := n end\nbimodule R (A | A) = meth m (n: int | n: int) : (int | "
      "int) ";
  CHECK_THAT(after_diagnostic(start + "= result := n end"), Contains("= |_ result := n _| end"));
  CHECK_THAT(after_diagnostic(start + "requires { n > 0 } = |_ result := n _| end"), Contains("[< n <] > 0"));
}

TEST_CASE("fixes: what is redundant goes") {
  CHECK_THAT(after_diagnostic(module_with("  meth m (n: int) requires { n > 1 } = assume { n > 0 }")),
             Contains("assert { n > 0 }"));
  CHECK_THAT(after_diagnostic(module_with("  meth m (n: int)\n    variant { n }\n  = skip")),
             Contains("(n: int)\n  = skip"));
  CHECK_THAT(after_diagnostic(module_with("  meth m (n: int) = while n > 0 do effects { wr n } n -= 1 done")),
             Contains("do n -= 1"));
}

TEST_CASE("fixes: a missing effect joins the clause, or starts one") {
  CHECK_THAT(after_goal(module_with("  meth m ()\n  = total := 1"), "wr total"),
             Contains("m ()\n    effects { wr total }\n  ="));
  CHECK_THAT(after_goal(module_with("  meth m (p: K) effects { rd total } = p.f := total"), "wr {p}`f"),
             Contains("effects { rd total; wr {p}`f }"));
  CHECK_THAT(after_goal(module_with("  meth m () : K effects {} = result := new K"), "wr alloc"),
             Contains("effects { wr alloc }"));
  CHECK_THAT(
      after_goal(module_with("  meth m (p: K, q: K) : int effects { rd {p}`f; } = result := p.f + q.f"), "rd {q}`f"),
      Contains("{ rd {p}`f; rd {q}`f }"));
  after_goal(module_with("  meth m (p: K) = p.f := p.f + total"), "rd total; rw {p}`f");
  after_goal(module_with("  class V { length: int; slots: int array }\n  meth m (a: V) requires { a.length > 0 } "
                         "effects { rd {a}`length } = a[0] := 1"),
             "wr {a}`slots");
}

TEST_CASE("fixes: an effect is in terms of the state on entry") {
  after_goal(module_with("  meth put (q: K) effects { wr {q}`f } = q.f := 1\n  meth m (p: K) = put(p)"), "wr {p}`f");
  after_goal(
      module_with(
          "  meth m (p: K) requires { p.next <> null } effects { rd {p}`next } = var q: K := p.next in q.f := 1"),
      "wr {p.next}`f");
  after_goal(module_with("  meth m (p: K?) effects { rd alloc`next } = while p <> null do p.f := 1; p := p.next done"),
             "wr alloc`f");
  after_goal(module_with("  meth m (n: int) effects { rw alloc } = var q: K := new K in\n"
                         "    while n > 0 do invariant { q <> null } q.f := 1; q := new K; n -= 1 done"),
             "invariant { fresh(q) }");
}

TEST_CASE("fixes: a clause goes where the spec is") {
  const std::string interface = "interface I =\n  class K { f: int }\n  meth m (self: K?, d: int)\n";
  const std::string module = "\nend\nmodule A : I = meth m (p: K?, n: int) = p.f := 1 end\n";
  CHECK_THAT(after_goal(interface + "    requires { self <> null }" + module, "`I.m`"),
             Contains("null }\n    effects { wr {self}`f }\nend"));
  CHECK_THAT(after_goal(interface + "    effects { wr {self}`f }" + module, "`I.m`"),
             Contains("\n    requires { self <> null }\nend"));
  after_goal(module_with("  meth m (n: int) : int = result := 6 / (n - 1)"), "requires { n - 1 <> 0 }");
}

TEST_CASE("fixes: clauses of bimethods") {
  const std::string divide =
      "module A = meth m (n: int) : int requires { n > 0 } = result := 6 / n end\nbimodule R (A | A) = ";
  after_goal(divide + "meth m (n: int | n: int) : (int | int) = |_ result := 6 / n _| end", "requires { Both");
  after_goal(divide + "meth m (a: int | b: int) : (int | int) = (result := 6 / a | result := 6 / b) end", "b > 0");
  const std::string store =
      module_with("  meth m () effects { wr total } = total := 1") + "bimodule R (M | M) = meth m (|) ";
  CHECK_THAT(after_goal(store + "effects { | wr total } = |_ total := 1 _| end", "on the left"),
             Contains("{ wr total | wr total }"));
  CHECK_THAT(after_goal(store + "effects { wr total | } = |_ total := 1 _| end", "on the right"),
             Contains("{ wr total | wr total }"));
}

TEST_CASE("fixes: a loop that must end gets a variant from its guard") {
  const std::string start =
      "module A = meth m (n: int) = skip end\nmodule B = meth m (n: int) = while n < 9 do n += 1 done end\n"
      "bimodule R (A | B) = meth m (n: int | n: int) = ";
  after_goal(start + "(skip | while n < 9 do n += 1 done) end", "variant { 9 - n }", true);
  after_goal(start + "WhileR n < 9 do (skip | n += 1) done end", "variant { [> 9 - n >] }", true);
}

}  // namespace whyrel::test
