// Proves the theorems on products and divisions for all integers, with the bare solvers and none of those theorems.
#include <algorithm>
#include <catch2/catch.hpp>
#include <functional>
#include <map>
#include <utility>

#include "test/smt/support.h"
#include "vcgen/goals/residues.h"
#include "vcgen/logic/products.h"

namespace whyrel::vcgen {
namespace {

using smt::Kind;

struct Arithmetic : smt::Sketch {
  Term x = integer("x");
  Term y = integer("y");
  Term m = integer("m");
  Term n = integer("n");
  Term zero = number(0);

  Term minus(Term a, Term b) { return store.arithmetic(Kind::Subtract, {a, b}); }
  Term div(Term a, Term b) { return store.arithmetic(Kind::Divide, {a, b}); }
  Term mod(Term a, Term b) { return store.arithmetic(Kind::Modulo, {a, b}); }

  // The formula with an unknown for each quotient and remainder, of which only SMT-LIB's definition is supposed.
  Term without_division(Term formula, Terms& definitions) {
    Terms parts = store[formula].arguments;
    for (Term& part : parts) part = without_division(part, definitions);
    const Kind kind = store[formula].kind;
    if (kind != Kind::Divide && kind != Kind::Modulo) return store.rebuild(formula, parts);
    const auto [entry, is_new] = results.try_emplace({parts[0], parts[1]});
    if (is_new) entry->second = {integer("quotient"), integer("remainder")};
    const auto [quotient, remainder] = entry->second;
    const Term size = store.ite(less(parts[1], zero), minus(zero, parts[1]), parts[1]);
    definitions.push_back(
        store.implies(store.differ(parts[1], zero),
                      store.conjunction({store.equal(parts[0], plus(times(quotient, parts[1]), remainder)),
                                         less(number(-1), remainder), less(remainder, size)})));
    return kind == Kind::Divide ? quotient : remainder;
  }

  // `hints` must be proved too.
  void prove(Term theorem, Terms hints = {}) {
    const Term claim = without_division(theorem, hints);
    ask(extend(smt::kEmptyContext, store.conjunction(hints)), claim);
  }

  void check_all_proved() {
    const smt::Names all = statuses(solved());
    CHECK(all == smt::Names(all.size(), "proved"));
  }

  std::map<std::pair<Term, Term>, std::pair<Term, Term>> results;
};

}  // namespace

TEST_CASE_METHOD(Arithmetic, "the theorems on neighbouring products and divisions are proved") {
  const Terms earlier{times(x, n), div(y, m), mod(y, m)};
  const Terms theorems = nonlinear_theorems(store, times(integer("a"), integer("b")), earlier);
  REQUIRE(theorems.size() > 10);
  // Those on a remainder come just after those on the quotient, from which they follow.
  constexpr std::size_t kPerDivision = 4;
  for (std::size_t i = 0; i < theorems.size(); ++i) {
    Terms hints;
    if (i + kPerDivision >= theorems.size()) hints.push_back(without_division(theorems[i - kPerDivision], hints));
    prove(theorems[i], hints);
  }
  check_all_proved();
}

TEST_CASE_METHOD(Arithmetic, "the theorems on three multiples of one divisor are proved") {
  const Terms theorems = congruence_theorems(store, Terms{times(integer("a"), n), div(x, n), mod(y, m)});
  REQUIRE(theorems.size() > 10);
  for (const Term theorem : theorems) prove(theorem);
  check_all_proved();
}

// `a` is congruent to `b` if `a = b + k * n` for some `k`. Each step gives its `k`.
TEST_CASE_METHOD(Arithmetic, "each step of the calculation of residues is proved") {
  const Term j = integer("j");
  const Term k = integer("k");
  const auto shifted = [&](Term value, Term count) { return plus(value, times(count, n)); };
  const Term a = shifted(x, j);
  const Term b = shifted(y, k);
  const Term divides = store.differ(n, zero);
  prove(store.equal(plus(a, b), shifted(plus(x, y), plus(j, k))));
  prove(store.equal(minus(a, b), shifted(minus(x, y), minus(j, k))));
  prove(store.equal(times(a, b), shifted(times(x, y), plus(times(j, b), times(x, k)))));
  prove(store.implies(divides, store.equal(x, shifted(mod(x, n), div(x, n)))));

  // Congruent dividends have one remainder, as no multiple but zero is smaller than the divisor.
  const auto is_far = [&](Term count) {
    const Term size = store.ite(less(n, zero), minus(zero, n), n);
    const Term multiple = times(count, n);
    return store.disjunction({store.equal(count, zero), store.negation(less(multiple, size)),
                              store.negation(less(minus(zero, size), multiple))});
  };
  prove(is_far(k));
  Terms hints;
  hints.push_back(without_division(is_far(minus(plus(div(x, n), j), div(a, n))), hints));
  prove(store.implies(divides, store.equal(mod(a, n), mod(x, n))), hints);
  check_all_proved();
}

TEST_CASE_METHOD(Arithmetic, "the remainders that are found equal are so for all small integers") {
  const Term square = times(minus(x, mod(y, n)), plus(mod(x, n), y));
  const Terms roots{mod(plus(square, n), n),
                    mod(minus(times(x, x), times(y, y)), n),
                    mod(times(x, plus(n, n)), n),
                    mod(times(x, y), n),
                    mod(times(mod(x, m), y), n),
                    mod(store.ite(less(x, y), x, y), n),
                    mod(x, n)};
  const Term all = store.conjunction(residue_theorems(store, roots, [](Term term) { return term; }));
  const auto relates = [&](Term first, Term second) {
    const Term theorem = store.implies(store.differ(n, zero), store.equal(first, second));
    return std::ranges::count(store[all].arguments, theorem) != 0;
  };
  CHECK(relates(roots[0], roots[1]));
  CHECK_FALSE(relates(roots[3], roots[4]));
  CHECK(relates(roots[2], zero));

  smt::Substitution values;
  const std::function<Term(Term)> evaluate = [&](Term term) {
    Terms parts = store[term].arguments;
    std::ranges::transform(parts, parts.begin(), evaluate);
    return values.contains(term) ? values.at(term) : store.rebuild(term, parts);
  };
  constexpr int kValues = 7;
  for (int code = 0; code < kValues * kValues * kValues * kValues; ++code) {
    int rest = code;
    for (const Term unknown : {x, y, m, n})
      values[unknown] = number((std::exchange(rest, rest / kValues) % kValues) - 3);
    CAPTURE(code);
    if (values[m] != zero) REQUIRE(evaluate(all) == smt::Store::kTrue);
  }
}

}  // namespace whyrel::vcgen
