// The judge must object to false claims, and to no others.
#include "test/soundness/modules/judge.h"

#include <fmt/core.h>

#include <catch2/catch.hpp>

#include "test/soundness/runs.h"

namespace whyrel::test::soundness::modules {
namespace {

std::string objection(const std::string& text, const Claims& claims = {}) {
  constexpr std::size_t kEffort = 8;
  const Judgement judgement = judge(Dice(rc::Random(1)), checked(text), claims, kEffort);
  REQUIRE(judgement.runs != 0);
  return judgement.disagreement ? judgement.disagreement->kind : "none";
}

// To the claim that a client cannot tell the two bodies apart.
std::string objection_to_link(const char* left, const char* right, bool all_exists = false) {
  return objection(fmt::format(R"(
    interface I =
      class K {{ f: int; next: K }}
      public a: int public v: int public p: rgn
      boundary {{ a, p, p`f }}
      meth m (k: K) : K? effects {{ rw a, v, p, alloc, alloc`any }}
    end
    module L : I = meth m (k: K) : K? = var x: K in {} end
    module R : I = meth m (k: K) : K? = var x: K in {} end
    bimodule B (L | R) = end
    module Main =
      import I related by B
      meth main (k: K) : K? effects {{ rw a, v, p, alloc, alloc`any }} = result := m(k)
    end)",
                               left, right),
                   {all_exists, {"Main"}});
}

}  // namespace

TEST_CASE("the judge compares what a linked client can see", "[modules]") {
  CHECK(objection_to_link("a := 1", "a := 2") == "none");
  CHECK(objection_to_link("v := 1", "v := 2") == "link");
  CHECK(objection_to_link("result := k", "skip") == "link");
  CHECK(objection_to_link("k.f := 1", "k.f := 2") == "link");
  CHECK(objection_to_link("p := p union {k}; k.f := 1", "p := p union {k}; k.f := 2") == "none");
  CHECK(objection_to_link("p := p union {k}", "skip") == "link");
  const char* chain = "result := new K; x := new K; result.next := x";
  CHECK(objection_to_link(chain, "x := new K; x := new K; result := new K; result.next := x") == "none");
  CHECK(objection_to_link(chain, "x := new K; result := new K; result.next := x; x.f := 1") == "link");
}

TEST_CASE("the judge goes through the choices of linked modules", "[modules]") {
  CHECK(objection_to_link("havoc v", "havoc v") == "link");
  CHECK(objection_to_link("havoc v; v := v + 5", "havoc v", true) == "none");
  CHECK(objection_to_link("havoc v", "v := 0", true) == "link");
}

TEST_CASE("the judge runs entry points in every world", "[modules]") {
  const std::string library = R"(
    interface I = public a: int boundary { a } meth m () end
    module Lax : I = meth m () = skip end
    module Strict : I = private invariant natural = a >= 0 meth m () = skip end
    bimodule B (Lax | Lax) = coupling same = Agree a meth m () = |_ skip _| end
    module Lib = import I meth helper () = m() end)";
  const auto with_main = [&](const std::string& spec) {
    return library + " module Main = import Lib meth main () " + spec + " = helper() end";
  };
  CHECK(objection(with_main("")) == "method precondition, the invariant");
  const std::string sound = with_main("requires { a > 0 }");
  CHECK(objection(sound) == "none");
  const auto with_pair = [&](const std::string& spec, const std::string& body) {
    return sound + " bimodule C (Main | Main) = import B meth pair () " + spec + " = " + body + " end";
  };
  CHECK(objection(with_pair("", "|_ m() _|")) == "bimethod precondition, the coupling");
  CHECK(objection(with_pair("requires { Agree a }", "|_ m() _|; ( m() | skip )")) == "none");
  CHECK(objection(with_pair("requires { Agree a }", "( m() | skip )")) == "bimethod precondition, the invariant");
}

}  // namespace whyrel::test::soundness::modules
