#include "vcgen/logic/products.h"

#include <algorithm>
#include <array>

#include "smt/terms/traversal.h"

namespace whyrel::vcgen {
namespace {

using smt::Kind;

constexpr std::size_t kMostNeighbours = 8;

// `value` is `count * unit`.
struct Multiple {
  Term value;
  Term count;
  Term unit;
};

class Theorems {
 public:
  explicit Theorems(smt::Store& store) : store_(store), zero_(store.integer(0)), one_(store.integer(1)) {}

  Terms take() { return std::move(found_); }

  void about(Term term) {
    if (store_[term].kind != Kind::Multiply) return;
    for (const Multiple& product : readings(term)) compare(product, {zero_, zero_, product.unit});
  }

  void about(Term first, Term second) {
    const bool first_multiplies = store_[first].kind == Kind::Multiply;
    const bool second_multiplies = store_[second].kind == Kind::Multiply;
    if (first_multiplies && second_multiplies) {
      for (const Multiple& a : readings(first)) {
        for (const Multiple& b : readings(second)) compare(a, b);
      }
    } else if (first_multiplies || second_multiplies) {
      for (const Multiple& product : readings(first_multiplies ? first : second)) {
        divide(first_multiplies ? second : first, product);
      }
    }
  }

  // The multiples of one divisor, which each division and each product gives.
  void about_multiples(std::span<const Term> terms, Term unit) {
    constexpr std::size_t kMostMultiples = 9;
    std::vector<Multiple> multiples{{zero_, zero_, unit}, {unit, one_, unit}};
    for (const Term term : terms) {
      if (multiples.size() == kMostMultiples) break;
      const Terms& operands = store_[term].arguments;
      const bool multiplies = store_[term].kind == Kind::Multiply;
      const Multiple multiple = multiplies ? readings(term).at(operands[0] == unit ? 1 : 0) : floor_of(operands);
      if (std::ranges::count(multiples, multiple.value, &Multiple::value) == 0) multiples.push_back(multiple);
    }
    for (const Multiple& sum : multiples) {
      for (auto a = multiples.begin(); a != multiples.end(); ++a) {
        for (auto b = a; b != multiples.end(); ++b) {
          if (a->value != sum.value && b->value != sum.value) cancel(*a, *b, sum);
        }
      }
    }
  }

 private:
  // The dividend less its remainder.
  Multiple floor_of(const Terms& operands) {
    const Term remainder = store_.arithmetic(Kind::Modulo, operands);
    add({less(zero_, operands[1])}, store_.conjunction({at_most(zero_, remainder), less(remainder, operands[1])}));
    return {store_.arithmetic(Kind::Subtract, {operands[0], remainder}), store_.arithmetic(Kind::Divide, operands),
            operands[1]};
  }

  // `a + b - sum` is a multiple too. So it is zero if it lies within one unit of zero, and has the sign of its count.
  void cancel(const Multiple& a, const Multiple& b, const Multiple& sum) {
    const Term value = plus(a.value, b.value);
    const Term count = plus(a.count, b.count);
    add({store_.equal(a.unit, sum.unit), store_.equal(b.unit, sum.unit), less(zero_, sum.unit)},
        store_.disjunction({store_.conjunction({store_.equal(value, sum.value), store_.equal(count, sum.count)}),
                            store_.conjunction({at_most(plus(value, sum.unit), sum.value), less(count, sum.count)}),
                            store_.conjunction({at_most(plus(sum.value, sum.unit), value), less(sum.count, count)})}));
  }

  std::array<Multiple, 2> readings(Term product) const {
    const Terms& factors = store_[product].arguments;
    return {{{product, factors[0], factors[1]}, {product, factors[1], factors[0]}}};
  }
  Term plus(Term a, Term b) { return store_.arithmetic(Kind::Add, {a, b}); }
  Term less(Term a, Term b) { return store_.arithmetic(Kind::Less, {a, b}); }
  Term at_most(Term a, Term b) { return store_.arithmetic(Kind::LessEqual, {a, b}); }
  void add(const Terms& premises, Term conclusion) {
    found_.push_back(store_.implies(store_.conjunction(premises), conclusion));
  }

  // Multiples of one unit are ordered as their counts are, and lie a whole unit apart.
  void compare(const Multiple& a, const Multiple& b) {
    const Term same_unit = store_.equal(a.unit, b.unit);
    add({same_unit, store_.equal(a.count, b.count)}, store_.equal(a.value, b.value));
    for (const auto& [low, high] : {std::pair(a, b), std::pair(b, a)}) {
      const Term next = plus(low.value, a.unit);
      add({same_unit, at_most(zero_, a.unit), less(low.count, high.count)}, at_most(next, high.value));
      add({same_unit, store_.equal(plus(low.count, one_), high.count)}, store_.equal(next, high.value));
    }
  }

  // A dividend that lies within one unit above a multiple, or exactly one unit above it.
  void divide(Term division, const Multiple& product) {
    const bool is_quotient = store_[division].kind == Kind::Divide;
    const Term divisor = store_[division].arguments[1];
    const Term excess = store_.arithmetic(Kind::Subtract, {store_[division].arguments[0], product.value});
    const Term same_unit = store_.equal(divisor, product.unit);
    add({same_unit, at_most(zero_, excess), less(excess, divisor)},
        store_.equal(division, is_quotient ? product.count : excess));
    add({same_unit, less(zero_, divisor), store_.equal(excess, divisor)},
        store_.equal(division, is_quotient ? plus(product.count, one_) : zero_));
  }

  smt::Store& store_;
  Term zero_;
  Term one_;
  Terms found_;
};

}  // namespace

bool is_nonlinear(const smt::Store& store, Term term) {
  const smt::Node& node = store[term];
  return node.free.empty() && node.height == 0 && smt::is_nonlinear(store, node);
}

Terms nonlinear_theorems(smt::Store& store, Term term, std::span<const Term> earlier) {
  Theorems theorems(store);
  theorems.about(term);
  for (const Term other : earlier.last(std::min(earlier.size(), kMostNeighbours))) theorems.about(other, term);
  return theorems.take();
}

Terms congruence_theorems(smt::Store& store, std::span<const Term> terms) {
  // Each division has a mirror image for a negative dividend, which is seldom the one that matters.
  Terms latest(terms.rbegin(), terms.rend());
  std::erase_if(latest, [&](Term term) { return store[store[term].arguments[0]].kind == Kind::Negate; });
  const auto division = std::ranges::find_if(latest, [&](Term term) { return store[term].kind != Kind::Multiply; });
  Theorems theorems(store);
  if (division != latest.end()) theorems.about_multiples(latest, store[*division].arguments[1]);
  return theorems.take();
}

}  // namespace whyrel::vcgen
