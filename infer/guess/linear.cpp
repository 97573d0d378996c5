// The elimination is modulo a prime, and coefficients are recovered as small fractions.
#include "infer/guess/linear.h"

#include <algorithm>
#include <numeric>
#include <optional>
#include <set>

namespace whyrel::infer {
namespace {

using Residues = std::vector<std::uint64_t>;

constexpr std::int64_t kLargestNumber = 20'000;
constexpr std::size_t kMostSummands = 7;
constexpr std::size_t kRowsForElimination = 110;
constexpr auto kSignedPrime = static_cast<std::int64_t>(kPrime);

std::uint64_t inverse(std::uint64_t base) {
  std::uint64_t result = 1;
  for (std::uint64_t exponent = kPrime - 2; exponent != 0; exponent /= 2, base = base * base % kPrime) {
    if (exponent % 2 == 1) result = result * base % kPrime;
  }
  return result;
}

// The numerator and the positive denominator.
std::optional<std::pair<std::int64_t, std::int64_t>> fraction_of(std::uint64_t residue) {
  constexpr std::int64_t kLargestDenominator = 100;
  std::pair<std::int64_t, std::int64_t> previous{kSignedPrime, 0};
  std::pair<std::int64_t, std::int64_t> current{residue, 1};
  while (current.first > kLargestNumber) {
    const std::int64_t quotient = previous.first / current.first;
    previous = std::exchange(
        current, {previous.first - (quotient * current.first), previous.second - (quotient * current.second)});
  }
  if (std::abs(current.second) > kLargestDenominator) return std::nullopt;
  return current.second < 0 ? std::pair{-current.first, -current.second} : current;
}

// `weights` has the constant first, and then one entry for each of `columns`.
std::optional<Relation> relation_of(const Residues& weights, const std::vector<const Column*>& columns) {
  std::vector<std::pair<std::int64_t, std::int64_t>> fractions;
  std::int64_t scale = 1;
  for (std::size_t i = 0; i <= columns.size(); ++i) {
    const auto fraction = fraction_of(weights[i]);
    if (!fraction) return std::nullopt;
    fractions.push_back(*fraction);
    scale = std::lcm(scale, fraction->second);
    if (scale > kLargestNumber) return std::nullopt;
  }
  Relation relation{.constant = fractions[0].first * (scale / fractions[0].second)};
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const auto [numerator, denominator] = fractions[i + 1];
    if (numerator != 0) relation.terms.emplace_back(columns[i], numerator * (scale / denominator));
  }
  return relation.terms.size() <= kMostSummands ? std::optional(relation) : std::nullopt;
}

// The positive summands come first.
Expr sum_of(std::vector<std::pair<Expr, std::int64_t>> summands, std::int64_t constant) {
  std::ranges::stable_partition(summands, [](const auto& summand) { return summand.second > 0; });
  Expr sum;
  if (constant > 0 && !summands.empty() && summands.front().second < 0) sum = number(std::exchange(constant, 0));
  for (const auto& [term, coefficient] : summands) {
    const Expr scaled = std::abs(coefficient) == 1 ? term : apply(Op::Multiply, {number(std::abs(coefficient)), term});
    sum = sum               ? apply(coefficient > 0 ? Op::Add : Op::Subtract, {sum, scaled})
          : coefficient > 0 ? scaled
                            : apply(Op::Negate, {scaled});
  }
  return sum ? plus(sum, constant) : number(constant);
}

}  // namespace

bool Relation::holds_in(const Rows& rows) const {
  return std::ranges::all_of(indices_of(rows), [&](std::size_t row) {
    std::int64_t sum = constant;
    for (const auto& [column, coefficient] : terms) {
      if (!column->defined[row]) return false;
      sum = (sum + (coefficient * static_cast<std::int64_t>(column->keys[row]))) % kSignedPrime;
    }
    return sum == 0;
  });
}

bool Relation::has_both_sides() const {
  return std::ranges::any_of(terms, [&](const auto& term) { return term.first->side != terms.back().first->side; });
}

Expr Relation::formula() const {
  BySide<std::vector<std::pair<Expr, std::int64_t>>> halves;
  if (!has_both_sides()) {
    for (const auto& [column, coefficient] : terms)
      (coefficient > 0 ? halves.left : halves.right).emplace_back(column->expr, std::abs(coefficient));
    return on(terms.back().first->side, apply(Op::Equal, {sum_of(halves.left, 0), sum_of(halves.right, -constant)}));
  }
  const std::int64_t sign = terms.back().first->side == Side::Left ? 1 : -1;
  for (const auto& [column, coefficient] : terms)
    halves[column->side].emplace_back(column->expr, (column->side == Side::Left ? sign : -sign) * coefficient);
  const std::int64_t excess = sign * constant;
  return agree(sum_of(halves.left, std::max<std::int64_t>(excess, 0)),
               sum_of(halves.right, std::max<std::int64_t>(-excess, 0)));
}

std::vector<Relation> linear_relations(std::vector<const Column*>& columns, const Rows& rows) {
  std::erase_if(columns, [&](const Column* column) { return !within(rows, column->defined); });
  std::vector<std::size_t> distinct;
  std::set<Residues> seen;
  for (const std::size_t row : indices_of(rows)) {
    Residues values;
    for (const Column* column : columns) values.push_back(column->keys[row]);
    if (seen.insert(std::move(values)).second) distinct.push_back(row);
  }
  const std::size_t height = std::min(distinct.size(), kRowsForElimination);

  // Each vector is the rows of a combination of columns, followed by its weights.
  std::vector<std::pair<std::size_t, Residues>> basis{{0, Residues(height + 1, 1)}};
  basis.front().second.resize(height + 1 + columns.size());
  std::vector<const Column*> independent;
  std::vector<Relation> relations;
  for (const Column* column : columns) {
    Residues vector(height + 1 + columns.size());
    for (std::size_t i = 0; i < height; ++i) vector[i] = column->keys[distinct[i * distinct.size() / height]];
    independent.push_back(column);
    vector[height + independent.size()] = 1;
    for (const auto& [pivot, reducer] : basis) {
      const std::uint64_t factor = (kPrime - vector[pivot]) % kPrime;
      for (std::size_t i = 0; factor != 0 && i < vector.size(); ++i)
        vector[i] = (vector[i] + (factor * reducer[i])) % kPrime;
    }
    const auto pivot = static_cast<std::size_t>(
        std::ranges::find_if(vector, [](std::uint64_t each) { return each != 0; }) - vector.begin());
    if (pivot < height) {
      const std::uint64_t scale = inverse(vector[pivot]);
      for (std::uint64_t& each : vector) each = each * scale % kPrime;
      basis.emplace_back(pivot, std::move(vector));
      continue;
    }
    // With as many unknowns as rows, anything is determined.
    const auto relation =
        relation_of({vector.begin() + static_cast<std::ptrdiff_t>(height), vector.end()}, independent);
    const bool is_found =
        relation && (relation->terms.size() == 1 || basis.size() + 1 < height) && relation->holds_in(rows);
    if (is_found) relations.push_back(*relation);
    independent.pop_back();
  }
  columns = std::move(independent);
  return relations;
}

Column product_of(const Column& one, const Column& another) {
  Column product = one;
  product.expr = apply(Op::Multiply, {one.expr, another.expr});
  product.kind = Term::Kind::Computed;
  product.changes = one.changes || another.changes;
  product.defined &= another.defined;
  for (std::size_t i = 0; i < product.keys.size(); ++i) product.keys[i] = one.keys[i] * another.keys[i] % kPrime;
  return product;
}

}  // namespace whyrel::infer
