#include "vcgen/goals/residues.h"

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <map>
#include <optional>
#include <string>
#include <unordered_set>
#include <utility>

namespace whyrel::vcgen {
namespace {

using smt::Kind;
using smt::Store;

constexpr std::size_t kMostRemainders = 32;
constexpr std::size_t kMostVisited = 2000;
constexpr std::size_t kMostMonomials = 64;
constexpr std::size_t kHighestDegree = 8;
constexpr std::size_t kLongestCoefficient = 6;
constexpr std::int64_t kLargestCoefficient = 999'999;

// The coefficient, never zero, of each sorted list of factors.
using Polynomial = std::map<Terms, std::int64_t>;

void add_monomial(Polynomial& sum, const Terms& factors, std::int64_t coefficient) {
  sum[factors] += coefficient;
  if (sum[factors] == 0) sum.erase(factors);
}

Polynomial combination(Polynomial sum, const Polynomial& more, std::int64_t sign) {
  for (const auto& [factors, coefficient] : more) add_monomial(sum, factors, sign * coefficient);
  return sum;
}

Polynomial product_of(const Polynomial& left, const Polynomial& right) {
  Polynomial product;
  for (const auto& [first, a] : left) {
    for (const auto& [second, b] : right) {
      Terms factors(first.size() + second.size());
      std::ranges::merge(first, second, factors.begin());
      add_monomial(product, factors, a * b);
    }
  }
  return product;
}

// That keeps the next sum or product far from overflow.
bool is_modest(const Polynomial& polynomial) {
  return polynomial.size() <= kMostMonomials && std::ranges::all_of(polynomial, [](const auto& monomial) {
           return monomial.first.size() <= kHighestDegree && std::abs(monomial.second) <= kLargestCoefficient;
         });
}

// Gives each integer term a polynomial that is congruent to it, if the divisor is not zero. The divisor is congruent to
// zero, a remainder to its dividend, and sums and products keep congruence. Any other term stands for itself.
class Residues {
 public:
  Residues(Store& store, Term divisor, const Expansion& expand) : store_(store), divisor_(divisor), expand_(expand) {}

  const Polynomial& of(Term term) {
    if (const auto known = known_.find(term); known != known_.end()) return known->second;
    std::optional<Polynomial> found;
    if (++visited_ <= kMostVisited) found = work_out(term);
    if (!found || !is_modest(*found)) found = Polynomial{{{term}, 1}};
    return known_.emplace(term, *std::move(found)).first->second;
  }

 private:
  bool is_divisor(Term term) const { return term == divisor_ || expand_(term) == divisor_; }

  bool says_divisor_is_zero(Term condition) {
    const smt::Node& node = store_[condition];
    if (node.kind != Kind::Equal) return false;
    const Term zero = store_.integer(0);
    return (node.arguments[0] == zero && is_divisor(node.arguments[1])) ||
           (node.arguments[1] == zero && is_divisor(node.arguments[0]));
  }

  std::optional<Polynomial> work_out(Term term) {
    if (is_divisor(term)) return Polynomial{};
    if (const Term expanded = expand_(term); expanded != term) return of(expanded);
    const smt::Node& node = store_[term];
    const Terms& parts = node.arguments;
    switch (node.kind) {
      case Kind::Integer:
        if (node.digits.size() > kLongestCoefficient) return std::nullopt;
        return combination({}, {{{}, 1}}, std::stoll(node.digits));
      case Kind::Negate:
        return combination({}, of(parts[0]), -1);
      case Kind::Add:
      case Kind::Subtract:
        return combination(of(parts[0]), of(parts[1]), node.kind == Kind::Add ? 1 : -1);
      case Kind::Multiply:
        return product_of(of(parts[0]), of(parts[1]));
      case Kind::Modulo:
        return is_divisor(parts[1]) ? std::optional(of(parts[0])) : std::nullopt;
      case Kind::Ite:
        if (!says_divisor_is_zero(parts[0]) && of(parts[1]) != of(parts[2])) return std::nullopt;
        return of(parts[2]);
      default:
        return std::nullopt;
    }
  }

  Store& store_;
  Term divisor_;
  const Expansion& expand_;
  std::map<Term, Polynomial> known_;
  std::size_t visited_ = 0;
};

// With the remainder of a product comes that of the product of the factors' remainders. So a hypothesis that two
// factors are congruent carries over to the products.
Terms remainders_within(Store& store, std::span<const Term> roots, const Expansion& expand) {
  Terms found;
  std::unordered_set<Term> seen;
  Terms pending(roots.begin(), roots.end());
  while (!pending.empty() && seen.size() < kMostVisited && found.size() < kMostRemainders) {
    const Term term = pending.back();
    pending.pop_back();
    if (!seen.insert(term).second) continue;
    const smt::Node& node = store[term];
    pending.insert(pending.end(), node.arguments.begin(), node.arguments.end());
    if (!node.free.empty() || node.sort != Store::kInt) continue;
    pending.push_back(expand(term));
    if (node.kind != Kind::Modulo) continue;
    found.push_back(term);
    const smt::Node& dividend = store[expand(node.arguments[0])];
    if (dividend.kind != Kind::Multiply) continue;
    const auto reduce = [&](Term value) { return store.arithmetic(Kind::Modulo, {value, node.arguments[1]}); };
    const Term first = reduce(dividend.arguments[0]);
    const Term second = reduce(dividend.arguments[1]);
    found.insert(found.end(), {first, second, reduce(store.arithmetic(Kind::Multiply, {first, second}))});
  }
  std::erase_if(found, [&](Term term) { return store[term].kind != Kind::Modulo; });
  return found;
}

}  // namespace

Terms residue_theorems(Store& store, std::span<const Term> roots, const Expansion& expand) {
  const Term zero = store.integer(0);
  std::map<Term, Residues> by_divisor;
  std::map<std::pair<Term, Polynomial>, Term> representatives;
  Terms equations;
  Terms bounds;
  for (const Term remainder : remainders_within(store, roots, expand)) {
    const Terms& operands = store[remainder].arguments;
    const Term divisor = expand(operands[1]);
    const Polynomial& residue = by_divisor.try_emplace(divisor, store, divisor, expand).first->second.of(operands[0]);
    const Term same = representatives.try_emplace({divisor, residue}, residue.empty() ? zero : remainder).first->second;
    if (same != remainder)
      equations.push_back(store.implies(store.differ(operands[1], zero), store.equal(remainder, same)));
    const Terms within{store.arithmetic(Kind::LessEqual, {zero, remainder}),
                       store.arithmetic(Kind::Less, {remainder, operands[1]})};
    bounds.push_back(store.implies(store.arithmetic(Kind::Less, {zero, operands[1]}), store.conjunction(within)));
  }
  if (!equations.empty()) equations.insert(equations.end(), bounds.begin(), bounds.end());
  return equations;
}

}  // namespace whyrel::vcgen
