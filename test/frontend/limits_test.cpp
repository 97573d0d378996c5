// Programs too large to keep as files: those just within each limit, and those past it.
#include "frontend/syntax/limits.h"

#include <fmt/core.h>

#include <catch2/catch.hpp>

#include "frontend/frontend.h"

namespace whyrel::frontend {
namespace {

namespace limits = syntax::limits;
using Catch::Matchers::StartsWith;

// `pattern` so many times, with {0} as the count so far and {1} as one more.
std::string repeat(std::string_view pattern, std::size_t times) {
  std::string text;
  for (std::size_t i = 0; i < times; ++i) text += fmt::format(fmt::runtime(pattern), i, i + 1);
  return text;
}

std::string nest(std::string_view open, std::string_view core, std::string_view close, std::size_t depth) {
  return repeat(open, depth).append(core).append(repeat(close, depth));
}

// The first diagnostic of checking and lowering, as "kind: message", or "accepted".
std::string outcome(const std::string& text) {
  Sources sources;
  Diagnostics diagnostics;
  const std::optional<FileId> file = sources.add("case.rl", text, diagnostics);
  const std::optional<typed::Program> program = file ? check(sources, {*file}, {}, diagnostics) : std::nullopt;
  if (program && lower(*program, {}, diagnostics)) return "accepted";
  return diagnostics.all().at(0).kind + ": " + diagnostics.all().at(0).message;
}

std::string of_members(const std::string& members) { return outcome("module M = " + members + " end"); }
std::string of_formula(const std::string& formula) { return of_members("lemma l : " + formula); }
std::string of_body(const std::string& body) { return of_members("meth m(x: int) = " + body); }
std::string of_biprogram(const std::string& body) {
  return outcome("module M = end bimodule B (M | M) = meth m(x: int) = " + body + " end");
}

auto past_limit(const std::string& cause) {
  return Catch::Predicate<std::string>(
      [cause](const std::string& text) { return text.starts_with("limit: ") && text.find(cause) != std::string::npos; },
      "a limit that says: " + cause);
}

constexpr std::size_t kFar = 50'000;

}  // namespace

TEST_CASE("brackets and blocks nest up to a limit") {
  const std::size_t within = limits::kNesting - 3;
  CHECK(of_formula(nest("(", "true", ")", within)) == "accepted");
  CHECK(of_body(nest("if x > 0 then ", "x := 1", " end", within)) == "accepted");
  CHECK(of_biprogram(nest("If x > 0 | x > 0 then ", "|_ x := 1 _|", " end", within)) == "accepted");
  CHECK_THAT(of_formula(repeat("(", kFar)), past_limit("nested"));
  CHECK_THAT(of_formula(repeat("f(", kFar)), past_limit("nested"));
  CHECK_THAT(of_formula(repeat("let x = ", kFar)), past_limit("nested"));
  CHECK_THAT(of_formula(repeat("forall x: K in ", kFar)), past_limit("nested"));
  CHECK_THAT(of_body(repeat("while true do ", kFar)), past_limit("nested"));
  CHECK_THAT(of_body("x := ;\nmeth n() = " + repeat("(", kFar)), StartsWith("syntax"));
}

TEST_CASE("expressions are deep up to a limit") {
  const std::size_t within = limits::kDepth - 2;
  CHECK(of_formula(repeat("1 + ", within) + "1 > 0") == "accepted");
  CHECK(of_formula(repeat("true -> ", within) + "true") == "accepted");
  CHECK(of_formula(repeat("let x = 1 in ", within) + "true") == "accepted");
  CHECK(of_formula(repeat("forall x: int. ", within) + "true") == "accepted");
  for (const char* link : {"1 + ", "true -> ", "~ ", "- ", "let x = 1 in ", "forall x: int. ", "K of "}) {
    CHECK_THAT(of_formula(repeat(link, kFar) + "1"), past_limit("too deep"));
  }
  CHECK_THAT(of_formula("x" + repeat(".f", kFar)), past_limit("too deep"));
}

TEST_CASE("long sequences and conjunctions stay flat") {
  constexpr std::size_t kLong = 10'000;
  CHECK(of_body(repeat("var v{0}: int in v{0} := x; ", kLong)) == "accepted");
  CHECK(of_biprogram(repeat("Var v{0}: int in |_ v{0} := x _|; ", kLong)) == "accepted");
  CHECK(of_formula(repeat("{0} < {1} /\\ ", kLong) + "true") == "accepted");
  CHECK(of_formula(repeat("{0} < ", kLong) + "10000") == "accepted");
  CHECK_THAT(of_body("if " + repeat("x > {0} && ", kLong) + "true then skip end"), past_limit("operands"));
  CHECK_THAT(of_body("if " + repeat("{0} < ", kLong) + "x then skip end"), past_limit("operands"));
}

TEST_CASE("the size of a program is limited") {
  CHECK_THAT(of_body(repeat(";", limits::kTokens)), past_limit("tokens"));
  CHECK_THAT(of_formula(repeat("1", limits::kTokenLength + 1)), past_limit("too long"));
  CHECK_THAT(outcome(repeat("module M{0} = end ", limits::kUnits + 1)), past_limit("units"));
  CHECK_THAT(of_members("public g: int" + repeat(" array", kFar)), past_limit("arrays"));
  CHECK_THAT(of_formula(nest("make(1, ", "1", ")", limits::kArrayNesting + 1)), past_limit("arrays"));
}

TEST_CASE("what doubles at each level is limited") {
  const auto doubling = [](std::size_t levels) {
    return "predicate p0() = true " + repeat("predicate p{1}() = p{0}() /\\ p{0}() ", levels);
  };
  CHECK(of_members(doubling(10)) == "accepted");
  CHECK_THAT(of_members(doubling(200)), past_limit("too large"));
  CHECK_THAT(of_members(doubling(16) + repeat("lemma l{0} : p16() ", 100)), past_limit("too large"));
  CHECK_THAT(of_members(repeat("predicate p{0}() = p{1}() ", 20'000) + "predicate p20000() = true"),
             past_limit("too deep"));
  CHECK_THAT(of_formula(nest("0 < f(", "true", ") < 1", 100)), past_limit("tokens"));

  const auto loops = [](std::size_t levels) {
    return nest("While x > 0 | x > 0 . <| x > 1 <] | [> x > 1 |> do ", "|_ x := x - 1 _|", " done", levels);
  };
  CHECK(of_biprogram(loops(limits::kAlignedNesting)) == "accepted");
  CHECK_THAT(of_biprogram(loops(limits::kAlignedNesting + 1)), past_limit("alignment guards"));
}

}  // namespace whyrel::frontend
