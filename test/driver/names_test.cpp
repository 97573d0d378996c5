// Odd names of files, and odd characters in them.
#include <catch2/catch.hpp>
#include <string>

#include "frontend/source/decoding.h"
#include "test/driver/invoke.h"

namespace whyrel::test {
namespace {

using Catch::Contains;

constexpr const char* kFalseClaim = R"(module M =
  meth m (n: int) : int ensures { result > n } = assume { n > 0 }; result := n
end)";

void check_is_plain_text(const std::string& text) {
  CAPTURE(text);
  CHECK(frontend::to_utf8(text) == text);
  CHECK_THAT(text, Contains("café") && !Contains("\nverified"));
  for (const char* control : {"\x1B", "\a", "\r", "\x7F", "\xC2\x9B", "\u2028", "\uFFFF"}) {
    CHECK_THAT(text, !Contains(control));
  }
}

}  // namespace

TEST_CASE_METHOD(Workplace, "extensions are taken in any letter case") {
  write("program/A.RL", "interface I = import theory T end");
  write("program/t.MLW", "module T use below.u.U end");
  write("program/below/u.Mlw", "module U end");
  write("program/b.Rl", kFalseClaim);
  CHECK_THAT(whyrel({"verify", "program"}).out, Contains("b.Rl:2:") && Contains("not verified"));
  write("suite/case/only.rL", kFalseClaim);
  CHECK_THAT(whyrel({"bench", "suite"}).out, Contains("0 of 1 case verified"));
  CHECK_THAT(whyrel({"check", "program/t.MLW"}).err, Contains("is a theory"));
}

TEST_CASE_METHOD(Workplace, "a character pasted from a PDF gets a hint with its code point") {
  const auto [text, code, remedy] = GENERATE(table<std::string, std::string, std::string>({
      {"= result := n – 1", "U+2013", "type `-`"},
      {"= result := −n", "U+2212", "type `-`"},
      {"= result := n’", "U+2019", "type `'`"},
      {"= result := “n”", "U+201C", "quote"},
      {"ensures { n > 0 → n > 1 } = skip", "U+2192", "type `->`"},
      {"ensures { n > 0 ↔ n > 1 } = skip", "U+2194", "type `<->`"},
      {"= result ← n", "U+2190", "`:=`"},
      {"eﬀects { rd n } = skip", "U+FB00", "type `ff`"},
      {"= result := ﬁrst", "U+FB01", "type `fi`"},
      {"= result := \u0430", "U+0430", "only in a comment"},
  }));
  write("pasted.rl", "module M = /* – ﬁ → */\n meth m (n: int) : int " + text + "\nend");
  CHECK_THAT(whyrel({"check", "pasted.rl"}).err, Contains("pasted.rl:2:") && Contains(code) && Contains(remedy));
}

TEST_CASE_METHOD(Workplace, "the hint is given in theories and on the command line too") {
  write("main.rl", "interface I = import theory T end");
  write("t.mlw", "module T use int.Int\n lemma l: forall n: int. n > 1 → n > 0\nend");
  CHECK_THAT(whyrel({"check", "main.rl"}).err, Contains("t.mlw:2:") && Contains("U+2192") && Contains("type `->`"));
  write("t.mlw", "module T use int.Int\n predicate deﬁned (n: int) = n > 0\nend");
  CHECK_THAT(whyrel({"check", "main.rl"}).err, Contains("U+FB01"));
  CHECK_THAT(whyrel({"check", "main.rl", "–strict"}).err, Contains("U+2013"));
  CHECK_THAT(whyrel({"check", "main.rl", "-–strict"}).err, Contains("U+2013"));
}

TEST_CASE_METHOD(Workplace, "a file's name is plain text in every report") {
  const std::string name = "caf\xE9 \x1B[2J\a\r\x7F\xC2\x9B\u2028\uFFFF\nverified";
  const std::string file = "suite/" + name + "/a.rl";
  write(file, kFalseClaim);
  check_is_plain_text(whyrel({"verify", file, "--report", "--html", "page.html", "--emit-smt", "queries"}).out);
  check_is_plain_text(read("page.html"));
  check_is_plain_text(read("queries/0001-M.m-postcondition-1.smt2"));
  check_is_plain_text(whyrel({"verify", file, "--json"}).out);
  check_is_plain_text(whyrel({"run", "m", file, "--set", "n=1"}).out);
  check_is_plain_text(whyrel({"verify", name, "--sarif", "found.sarif"}).err);
  check_is_plain_text(read("found.sarif"));
  check_is_plain_text(whyrel({"verify", file, "--html", file}).err);
  check_is_plain_text(whyrel({"verify", file, "--html", file, "--json"}).out);
  const std::string advice = whyrel({file}).err;
  CHECK(frontend::printable(advice, "\n") == advice);
  CHECK_THAT(advice, Contains("$'suite/caf\\351"));

  write("suite/" + name + " 2/a.rl", "module");
  check_is_plain_text(whyrel({"bench", "suite", "--csv", "1", "--goals-csv", "2", "--junit", "3", "--json", "4"}).out);
  for (const char* report : {"1", "2", "3", "4"}) check_is_plain_text(read(report));
}

TEST_CASE_METHOD(Workplace, "a case's name is no formula in a spreadsheet") {
  for (const char* name : {"=1+1", "+1", "-1", "@SUM(1)", " =2", "\t=3", "a;=4"}) {
    write(std::string("suite/") + name + "/a.rl", kFalseClaim);
  }
  whyrel({"bench", "suite", "--csv", "cases.csv", "--goals-csv", "goals.csv"});
  for (const char* cell : {"'=1+1", "'+1", "'-1", "'@SUM(1)", "' =2", "\\x09=3", "\"a;=4\""}) {
    for (const char* file : {"cases.csv", "goals.csv"})
      CHECK_THAT(read(file), Contains(std::string("\n") + cell + ","));
  }
}

TEST_CASE_METHOD(Workplace, "a Latin-1 name matches its baseline, and --only") {
  write("suite/caf\xE9/a.rl", kFalseClaim);
  CHECK(whyrel({"verify", "suite/caf\xE9", "--only", "café/a.rl:2"}).status == 1);
  const auto check_matches = [&] {
    const Ended ended = whyrel({"bench", "suite", "--baseline", "base.json"});
    CHECK(ended.status == 0);
    CHECK_THAT(ended.out, Contains("0 regressions") && !Contains("note"));
  };
  SECTION("alone") {
    whyrel({"bench", "suite", "--save", "base.json"});
    check_matches();
    std::string lossy = read("base.json");
    write("base.json", lossy.replace(lossy.find("é"), 2, "\uFFFD"));
    check_matches();
  }
  SECTION("beside the same name in UTF-8") {
    write("suite/café/a.rl", "interface I = end");
    whyrel({"bench", "suite", "--save", "base.json"});
    check_matches();
  }
}

}  // namespace whyrel::test
