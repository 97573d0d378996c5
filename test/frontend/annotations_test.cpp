// What inferred text may add to a program, and what it may not.
#include "frontend/adequacy/annotations.h"

#include <catch2/catch.hpp>
#include <string>
#include <string_view>

#include "frontend/frontend.h"

namespace whyrel::test {
namespace {

constexpr std::string_view kProgram = R"(module M =
  public g: int
  predicate small(n: int) = n < 9
  meth outside(n: int) : int ensures { result >= 0 }
  meth helper(n: int) : int = result := n
  meth m(n: int) : int requires { small(n) } ensures { result >= 0 } effects { wr g }
  = var i: int in
    assume { 0 <= n < 5 };
    while i < n do invariant { 0 <= i } i += 1 done;
    result := helper(i)
  meth other(n: int) : int = result := helper(n)
end
bimodule B (M | M) =
  meth other(n: int) : int requires { Agree n } = |_ result := helper(n) _|
  meth m(n: int) : int requires { Agree n } ensures { Agree result } = auto
end
)";

typed::Program checked(std::string_view text) {
  frontend::Sources sources;
  frontend::Diagnostics diagnostics;
  const FileId file = sources.add("program.rl", text, diagnostics).value();
  std::optional<typed::Program> program = frontend::check(sources, {file}, {}, diagnostics);
  for (const frontend::Diagnostic& diagnostic : diagnostics.all()) UNSCOPED_INFO(diagnostic.message);
  REQUIRE(program);
  return *std::move(program);
}

// What is wrong with the program after one replacement.
std::string excess(std::string_view before, std::string_view after) {
  std::string text(kProgram);
  REQUIRE(text.find(before) != std::string::npos);
  text.replace(text.find(before), before.size(), after);
  return frontend::excess_over(checked(kProgram), checked(text)).value_or("");
}

std::string body(std::string_view first, std::string_view second = "skip") {
  return "= Var k: int in |_ " + std::string(first) + " _|; While k < n | k < n do |_ k += 1 _| done; |_ " +
         std::string(second) + " _|; (result := helper(k) | result := helper(k))";
}

}  // namespace

TEST_CASE("annotations may be added") {
  CHECK(excess("= auto", "= auto").empty());
  CHECK(excess("invariant { 0 <= i }", "invariant { i < 7 } invariant { 0 <= i } invariant { n < 5 } variant { n - i }")
            .empty());
  CHECK(excess("effects { wr g }", "effects { wr g } ensures { result < 5 }").empty());
  CHECK(excess("helper(n: int) : int", "helper(n: int) : int requires { n >= 0 } ensures { result = n }").empty());
  CHECK(excess("= auto", body("skip")).empty());
  CHECK(excess("= auto", body("assume { 0 <= n /\\ n < 5 }")).empty());
}

TEST_CASE("code and declarations may not change") {
  const auto [before, after] = GENERATE(table<std::string_view, std::string_view>({
      {"i += 1 done", "i += 2 done"},
      {"while i < n", "while i <= n"},
      {"var i: int in", "var ghost i: int in"},
      {"assume { 0 <= n < 5 }", "assume { 0 <= n < 4 }"},
      {"assume { 0 <= n < 5 }", "assume { 0 <= n < 5 }; assume { false }"},
      {"invariant { 0 <= i }", ""},
      {"n < 9", "n < 0"},
      {"public g: int", "public g: int axiom wish : false"},
      {"public g: int", "public g: int meth more()"},
      {"requires { small(n) }", "requires { small(n) } requires { n > 3 }"},
      {"ensures { result >= 0 } effects", "effects"},
      {"effects { wr g }", "effects { wr g, alloc }"},
      {"outside(n: int) : int", "outside(n: int) : int ensures { false }"},
      {"meth other(n: int) : int = result", "meth other(n: int) : int requires { false } = result"},
      {"helper(n: int) : int = result := n", "helper(n: int) : int"},
  }));
  CAPTURE(after);
  CHECK(excess(before, after) == "it changes a method or a declaration");
}

TEST_CASE("a helper gets a precondition only where a method with a fixed one leads to it") {
  const auto excess_in_cycle = [](const std::string& rest) {
    const auto program = [&](const std::string& clause) {
      return checked("module M = meth f() " + clause + " = g() meth g() " + clause + " = f() " + rest + " end");
    };
    return frontend::excess_over(program(""), program("requires { false }")).has_value();
  };
  CHECK(excess_in_cycle(""));
  CHECK_FALSE(excess_in_cycle("meth top() = f()"));
}

TEST_CASE("a bimethod keeps its spec and its written body") {
  CHECK(excess("requires { Agree n } ensures", "requires { Agree n } requires { false } ensures") ==
        "it changes the bimethod `m`");
  CHECK(excess("ensures { Agree result } = auto", body("skip")) == "it changes the bimethod `m`");
  CHECK(excess("= |_ result := helper(n) _|", "= Assume { false }; |_ result := helper(n) _|") ==
        "it changes the bimethod `other`");
  CHECK(excess("= auto", "= auto meth helper(n: int) : int = |_ result := n _|") == "it changes the bimethod `other`");
  CHECK(excess("meth other(n: int) : int requires { Agree n } = |_ result := helper(n) _|", "") ==
        "it drops a bimethod");
}

TEST_CASE("an inferred biprogram assumes only what its methods do, where they do") {
  CHECK(excess("= auto", "") == "it takes the bimethod `m` on trust");
  CHECK(excess("= auto", "= auto meth more() ensures { false }") == "it takes the bimethod `more` on trust");
  CHECK(excess("= auto", "= auto meth outside(n: int) : int = skip") == "it takes the bimethod `outside` on trust");
  for (const std::string& text :
       {body("assume { 0 <= n < 4 }"), body("assume { 0 <= k < 5 }"), body("skip", "assume { 0 <= n < 5 }"),
        body("assume { 0 <= n < 5 }", "assume { false }"), body("skip") + "; Assume { false }"}) {
    CAPTURE(text);
    CHECK(excess("= auto", text) == "it adds an assumption");
  }
}

}  // namespace whyrel::test
