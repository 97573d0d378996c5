#include <algorithm>
#include <catch2/catch.hpp>
#include <set>
#include <utility>

#include "vcgen/heap/state.h"
#include "vcgen/logic/hypotheses.h"
#include "vcgen/logic/products.h"
#include "vcgen/logic/triggers.h"

namespace whyrel::vcgen {
namespace {

using smt::Kind;
using smt::Store;

struct Fixture {
  smt::Problem problem;
  Store& store = problem.store;
  Background background{store};
  smt::Sort reference = store.declare_sort("Ref");
  smt::Function next = background.declare("next", {reference}, reference, {Traits::Role::Pointer});
  smt::Function inside = background.declare("inside", {reference}, Store::kBool);
  Term x = store.fresh_variable(reference);
  Term y = store.fresh_variable(reference);
  Term some = store.fresh_constant("some", reference);

  Term is_inside(Term term) { return store.apply(inside, {term}); }
  Term after(Term term) { return store.apply(next, {term}); }
};

}  // namespace

TEST_CASE_METHOD(Fixture, "a closure property fires only where the pointer is already followed") {
  const Term body = store.implies(is_inside(x), is_inside(after(x)));
  CHECK(choose_patterns(background, {x}, body) == std::vector<smt::Pattern>{{after(x)}});
}

TEST_CASE_METHOD(Fixture, "the theorems on products and divisions hold of all small integers") {
  Terms variables;
  for (int i = 0; i < 4; ++i) variables.push_back(store.fresh_variable(Store::kInt));
  const Terms terms{store.arithmetic(Kind::Multiply, {variables[0], variables[2]}),
                    store.arithmetic(Kind::Divide, {variables[0], variables[3]}),
                    store.arithmetic(Kind::Modulo, {variables[1], variables[2]})};
  Terms theorems = congruence_theorems(store, terms);
  REQUIRE(theorems.size() > 10);
  for (const Term term : terms) std::ranges::copy(nonlinear_theorems(store, term, terms), std::back_inserter(theorems));
  const Term all = store.conjunction(theorems);
  constexpr int kValues = 7;
  for (int code = 0; code < kValues * kValues * kValues * kValues; ++code) {
    smt::Substitution values;
    int rest = code;
    for (const Term variable : variables)
      values.emplace(variable, store.integer((std::exchange(rest, rest / kValues) % kValues) - 3));
    CAPTURE(code);
    REQUIRE(store.substitute(all, values) == Store::kTrue);
  }
}

TEST_CASE_METHOD(Fixture, "a variable under no function has no pattern") {
  CHECK(choose_patterns(background, {x, y}, store.implies(is_inside(x), store.equal(x, y))).empty());
}

TEST_CASE_METHOD(Fixture, "an equation eliminates a universal variable, unless it mentions it on both sides") {
  Normalizer normalizer(background);
  CHECK(normalizer.prepare(store.forall({x}, store.implies(store.equal(x, some), is_inside(x)))) == is_inside(some));
  const Term cyclic = normalizer.prepare(store.forall({x}, store.implies(store.equal(x, after(x)), is_inside(x))));
  CHECK(store[cyclic].kind == Kind::Forall);
}

TEST_CASE_METHOD(Fixture, "a witness depends on the universals around it") {
  Normalizer normalizer(background);
  const Term prepared = normalizer.prepare(store.forall({x}, store.exists({y}, store.equal(after(y), x))));
  REQUIRE(store[prepared].kind == Kind::Forall);
  std::size_t witnesses = 0;
  for_each_subterm(store, prepared, [&](Term term) {
    const bool is_witness =
        store[term].kind == Kind::Apply && background.traits(store[term].function).role == Traits::Role::Skolem;
    if (is_witness) CHECK(store[term].arguments == store[prepared].variables);
    witnesses += is_witness ? 1 : 0;
    return true;
  });
  CHECK(witnesses == 1);
}

TEST_CASE_METHOD(Fixture, "what is assumed on a path is not known after it") {
  Hypotheses hypotheses(problem, background);
  const Term claim = is_inside(some);
  hypotheses.on_path(store.fresh_constant("taken", Store::kBool), [&] {
    hypotheses.assume(claim);
    CHECK(hypotheses.remainder(claim) == Store::kTrue);
  });
  CHECK(hypotheses.remainder(claim) == claim);
}

TEST_CASE_METHOD(Fixture, "a query holds only the axioms that it reaches") {
  Hypotheses hypotheses(problem, background);
  background.attach(next, [&] { return is_inside(after(some)); });
  CHECK(hypotheses.query(is_inside(some)).context == smt::kEmptyContext);
  CHECK(hypotheses.query(store.equal(after(some), some)).context != smt::kEmptyContext);
}

TEST_CASE("a copy of a state is independent, and differs just where it was set") {
  const auto version = [] { return std::make_shared<const VersionInfo>(Store::kTrue); };
  State first;
  for (std::uint32_t index = 0; index < 100; ++index) first.set(ir::Variable::field({index}, Side::Left), version());
  State second = first;
  const std::set changed{ir::Variable::refperm(), ir::Variable::field({64}, Side::Left),
                         ir::Variable::field({64}, Side::Right)};
  for (const ir::Variable variable : changed) second.set(variable, version());
  std::set<ir::Variable> found;
  first.for_each_difference(second, [&](ir::Variable variable) { found.insert(variable); });
  CHECK(found == changed);
  CHECK(first.find(ir::Variable::refperm()) == nullptr);
}

}  // namespace whyrel::vcgen
