#include "infer/guess/facts.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

namespace whyrel::infer {
namespace {

using TermKind = Term::Kind;

constexpr double kInfinity = std::numeric_limits<double>::infinity();

int cost_of(const Column& column) {
  constexpr std::array kCosts{0, 2, 4, 3, 5, 10};
  return kCosts.at(static_cast<std::size_t>(column.kind)) + static_cast<int>(size_of(column.expr) / 3);
}

class FactFinder {
 public:
  FactFinder(const Phase& phase, const std::vector<Column>& columns, const Rows& all,
             const std::vector<std::int64_t>& constants)
      : phase_(phase), rows_(indices_of(phase.rows)), all_(all), every_row_(indices_of(all)), constants_(constants) {
    for (const Column& column : columns) columns_.push_back(&column);
    std::ranges::stable_sort(columns_, {},
                             [](const Column* column) { return std::pair(column->kind, column->changes); });
  }

  std::vector<Guess> run(bool with_products) && {
    add_equalities();
    std::erase_if(columns_, [&](const Column* column) {
      return !column->is_integer() || column->kind == TermKind::Lookahead || !within(phase_.rows, column->defined) ||
             repeats_.contains(column);
    });
    add_linear(with_products);
    for (const Column* column : columns_) {
      if (!is_news(*column) || column->kind > TermKind::Sum) continue;
      if (column->kind <= TermKind::Path) add_bounds(*column);
      if (!phase_.condition && column->kind == TermKind::Variable) add_congruence(*column);
    }
    for (const Column* low : columns_) {
      for (const Column* high : columns_) {
        if (low != high && are_comparable(*low, *high)) add_order(*low, *high);
      }
    }
    return std::move(facts_);
  }

 private:
  bool is_news(const Column& column) const { return column.changes || phase_.changes; }

  static bool may_be_equal(const Column& one, const Column& another) {
    if (one.expr->type != another.expr->type || one.kind == TermKind::Sum || another.kind == TermKind::Sum)
      return false;
    if (another.kind == TermKind::Test) return one.kind == TermKind::Variable;
    return another.kind != TermKind::Lookahead || (one.kind <= TermKind::Path && one.changes);
  }

  // A null reference, or a boolean that is always the same.
  void add_constant(const Column& column) {
    const Type& type = column.expr->type;
    if (column.kind > TermKind::Path || !is_news(column) || !(type.is_reference() || type == Type::boolean())) return;
    for (const std::uint64_t key : {0U, 1U}) {
      const auto is_it = [&](std::size_t row) { return column.defined[row] && column.keys[row] == key; };
      if ((key == 1 && type.is_reference()) || !std::ranges::all_of(rows_, is_it) ||
          (phase_.condition && std::ranges::all_of(every_row_, is_it)))
        continue;
      const Expr fact = type.is_reference() ? apply(Op::Equal, {column.expr, null()})
                        : key == 1          ? column.expr
                                            : negation(column.expr);
      facts_.push_back({on(column.side, fact), 1 + cost_of(column)});
      repeats_.insert(&column);
    }
  }

  // Each column is tied to its namesake, and to the simplest of its equals on each side.
  void add_equalities() {
    for (auto later = columns_.begin(); later != columns_.end(); ++later) {
      const Column& column = **later;
      add_constant(column);
      const bool is_constant = repeats_.contains(&column);
      BySide<int> tied{0, 0};
      for (auto earlier = columns_.begin(); earlier != later; ++earlier) {
        const Column& that = **earlier;
        if (!may_be_equal(that, column) || !that.equals(column, phase_.rows)) continue;
        if (that.side == column.side) repeats_.insert(&column);
        const bool is_namesake = that.text == column.text && column.kind <= TermKind::Path;
        const bool is_derived = that.kind >= TermKind::Computed && !(that.changes && column.changes);
        if (is_derived || !(is_news(that) || is_news(column)) || (is_constant && phase_.condition && !is_namesake))
          continue;
        const bool is_old = phase_.condition && that.equals(column, all_);
        const int room = column.kind == TermKind::Variable && !phase_.condition ? 2 : 1;
        if ((tied[that.side]++ >= room && !is_namesake) || is_old) continue;
        facts_.push_back({equality_of(that, column), cost_of(that) + cost_of(column) + (is_namesake ? 0 : 2)});
      }
    }
  }

  void add_relations(std::vector<const Column*>& columns, int cost) {
    for (const Relation& relation : linear_relations(columns, phase_.rows)) {
      const bool has_news = std::ranges::any_of(relation.terms, [&](const auto& term) { return is_news(*term.first); });
      const bool is_equality =
          relation.terms.size() == 2 && relation.constant == 0 && relation.terms[0].second == -relation.terms[1].second;
      if (!has_news || (phase_.condition && relation.holds_in(all_)) || (is_equality && cost == 0)) continue;
      int total = cost + 1;
      for (const auto& term : relation.terms) total += 1 + cost_of(*term.first);
      facts_.push_back({relation.formula(), total});
    }
  }

  // Each side is first explained by itself, and what does not change comes first.
  void add_linear(bool with_products) {
    constexpr std::size_t kMostFactors = 6;
    constexpr int kProductCost = 12;
    std::vector<const Column*> both;
    for (const Side side : kSides) {
      std::vector<const Column*> own = columns_;
      std::erase_if(own,
                    [&](const Column* column) { return column->side != side || column->kind > TermKind::Computed; });
      std::ranges::stable_sort(own, {}, [](const Column* column) { return std::pair(column->changes, column->kind); });
      add_relations(own, 0);
      both.insert(both.end(), own.begin(), own.end());
      std::erase_if(own, [](const Column* column) { return column->kind > TermKind::Path; });
      if (!with_products || own.size() > kMostFactors || std::ranges::none_of(own, &Column::changes)) continue;
      std::deque<Column> products;
      for (std::size_t i = 0, factors = own.size(); i < factors; ++i) {
        for (std::size_t j = 0; j <= i; ++j) own.push_back(&products.emplace_back(product_of(*own[j], *own[i])));
      }
      add_relations(own, kProductCost);
    }
    std::ranges::stable_sort(both, {}, [](const Column* column) { return std::pair(column->changes, column->kind); });
    add_relations(both, 0);
  }

  // The least value of `high - low`, where a null column is zero.
  static double least(const Column* high, const Column* low, const std::vector<std::size_t>& rows) {
    double found = kInfinity;
    for (const std::size_t row : rows) {
      if ((high != nullptr && !high->defined[row]) || (low != nullptr && !low->defined[row])) return -kInfinity;
      found = std::min(found, (high != nullptr ? high->numbers[row] : 0) - (low != nullptr ? low->numbers[row] : 0));
    }
    return found;
  }

  bool is_notable(double bound) const {
    return std::ranges::any_of(
        constants_, [&](std::int64_t constant) { return std::abs(bound - static_cast<double>(constant)) <= 1; });
  }

  void add_bounds(const Column& column) {
    if (least(&column, nullptr, rows_) == -least(nullptr, &column, rows_)) return;
    for (const int sign : {1, -1}) {
      const Column* high = sign > 0 ? &column : nullptr;
      const Column* low = sign > 0 ? nullptr : &column;
      const double tightest = least(high, low, rows_);
      const double known = phase_.condition ? least(high, low, every_row_) : -kInfinity;
      for (const double bound : std::set{tightest, 0.0, 1.0}) {
        if (bound > tightest || bound <= known || !is_notable(sign * bound)) continue;
        const Expr limit = number(sign * static_cast<std::int64_t>(bound));
        const Expr fact =
            bound == 1 ? apply(Op::Less, sign > 0 ? Exprs{number(0), column.expr} : Exprs{column.expr, number(0)})
                       : apply(Op::LessEqual, sign > 0 ? Exprs{limit, column.expr} : Exprs{column.expr, limit});
        facts_.push_back({on(column.side, fact), (bound == 0 ? 2 : 3) + cost_of(column) + (column.changes ? 0 : 2)});
      }
    }
  }

  void add_congruence(const Column& column) {
    constexpr std::int64_t kLargestModulus = 16;
    constexpr double kLargestExact = 1e15;
    if (least(&column, nullptr, rows_) < -kLargestExact || least(nullptr, &column, rows_) < -kLargestExact) return;
    const auto first = static_cast<std::int64_t>(column.numbers[rows_.front()]);
    std::int64_t modulus = 0;
    for (const std::size_t row : rows_)
      modulus = std::gcd(modulus, static_cast<std::int64_t>(column.numbers[row]) - first);
    if (modulus < 2 || modulus > kLargestModulus) return;
    const Expr remainder =
        apply(Op::Modulo, {plus(column.expr, -(((first % modulus) + modulus) % modulus)), number(modulus)});
    facts_.push_back({on(column.side, apply(Op::Equal, {remainder, number(0)})), 7});
  }

  bool are_comparable(const Column& low, const Column& high) const {
    if (!is_news(low) && !is_news(high)) return false;
    if (low.side != high.side) {
      const bool are_variables = low.kind == TermKind::Variable && high.kind == TermKind::Variable;
      return (low.text == high.text && low.kind <= TermKind::Path) ||
             (are_variables && (low.changes || high.changes) &&
              (!phase_.condition || low.changes == high.changes || !has_moving(low.changes ? high.side : low.side)));
    }
    const auto [simpler, harder] = std::minmax(low.kind, high.kind);
    const Column& sum = low.kind == TermKind::Sum ? low : high;
    // An offset from a variable says nothing that the variable does not.
    if (harder == TermKind::Sum && (&sum == &high || sum.changes) && size_of(sum.expr) == 3 &&
        contains(sum.expr, [](const Expr& part) { return constant_of(part).has_value(); }) &&
        operands_of(sum.expr, Op::Multiply) == nullptr)
      return false;
    return simpler <= TermKind::Path && (harder <= TermKind::Path || harder == TermKind::Sum) &&
           (low.changes || high.changes);
  }

  bool has_moving(Side side) const {
    return std::ranges::any_of(columns_, [&](const Column* column) { return column->side == side && column->changes; });
  }

  // Only a bound that some row reaches, or nearly so, says something of its own.
  void add_order(const Column& low, const Column& high) {
    const double gap = least(&high, &low, rows_);
    if (gap < -1 || gap > (low.text == high.text ? kInfinity : 2) || gap == -least(&low, &high, rows_)) return;
    const double known = phase_.condition ? least(&high, &low, every_row_) : -kInfinity;
    for (const double bound : std::set{std::min(gap, 1.0), std::min(gap, 0.0)}) {
      if (bound <= known) continue;
      const Op op = bound == 1 ? Op::Less : Op::LessEqual;
      const Expr upper = plus(high.expr, bound < 0 ? 1 : 0);
      const Expr fact = low.side == high.side ? on(low.side, apply(op, {low.expr, upper}))
                                              : apply(op, {on(low.side, low.expr), on(high.side, upper)});
      const bool is_far = low.side != high.side && low.text != high.text;
      facts_.push_back({fact, (bound < 0 ? 5 : 3) + cost_of(low) + cost_of(high) + (is_far ? 5 : 0)});
    }
  }

  const Phase& phase_;
  std::vector<std::size_t> rows_;
  const Rows& all_;
  std::vector<std::size_t> every_row_;
  const std::vector<std::int64_t>& constants_;
  std::vector<const Column*> columns_;
  std::set<const Column*> repeats_;  // Equal to a constant, or to a simpler column of their side.
  std::vector<Guess> facts_;
};

}  // namespace

Expr equality_of(const Column& one, const Column& another) {
  if (one.side != another.side)
    return one.side == Side::Left ? agree(one.expr, another.expr) : agree(another.expr, one.expr);
  const Op op = one.expr->type == Type::boolean() ? Op::Iff : Op::Equal;
  return on(one.side,
            apply(op, another.changes && !one.changes ? Exprs{another.expr, one.expr} : Exprs{one.expr, another.expr}));
}

std::vector<Guess> facts_in(const Phase& phase, const std::vector<Column>& columns, const Rows& all,
                            const std::vector<std::int64_t>& constants, bool with_products) {
  return FactFinder(phase, columns, all, constants).run(with_products);
}

}  // namespace whyrel::infer
