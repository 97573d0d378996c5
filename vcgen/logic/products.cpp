#include "vcgen/logic/products.h"

#include <algorithm>
#include <array>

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

 private:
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

bool is_literal(const smt::Store& store, Term term) {
  return store[store[term].kind == Kind::Negate ? store[term].arguments[0] : term].kind == Kind::Integer;
}

}  // namespace

bool is_nonlinear(const smt::Store& store, Term term) {
  const smt::Node& node = store[term];
  if (node.kind != Kind::Multiply && node.kind != Kind::Divide && node.kind != Kind::Modulo) return false;
  if (!node.free.empty() || node.height != 0 || is_literal(store, node.arguments[1])) return false;
  return node.kind != Kind::Multiply || !is_literal(store, node.arguments[0]);
}

Terms nonlinear_theorems(smt::Store& store, Term term, std::span<const Term> earlier) {
  Theorems theorems(store);
  theorems.about(term);
  for (const Term other : earlier.last(std::min(earlier.size(), kMostNeighbours))) theorems.about(other, term);
  return theorems.take();
}

}  // namespace whyrel::vcgen
