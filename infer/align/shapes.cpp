#include "infer/align/shapes.h"

#include <algorithm>
#include <numeric>
#include <set>
#include <utility>

#include "frontend/typed/walk.h"
#include "infer/terms/code.h"
#include "infer/terms/rewrite.h"

namespace whyrel::infer {
namespace {

constexpr int kMostUnrolled = 8;

// An integer variable that a loop changes.
struct Counter {
  Expr variable;
  std::int64_t step;  // Over all its assignments of the form `i := i + c`; 0 if there is none.
  bool is_tested;
};

class Shapes {
 public:
  Shapes(const typed::Program& program, const Spec& spec, const BySide<const typed::While*>& loops)
      : program_(program), spec_(spec), loops_(loops), counters_{counters_of(*loops.left), counters_of(*loops.right)} {}

  std::vector<Shape> all() && {
    shapes_.emplace_back();
    if (typed::calls_method(loops_.left->guard) || typed::calls_method(loops_.right->guard)) return std::move(shapes_);
    add_with_tails({.cost = 1});
    for (const Side side : kSides) {
      for (const int count : {1, 2}) {
        Shape shape{.cost = 2 * count - 1};
        shape.peeled[side] = count;
        add_both_ways(shape);
      }
    }
    for (const BySide<int>& factors : unrollings()) add_unrolled(factors);
    add_clocks();
    add_stutters();
    return std::move(shapes_);
  }

 private:
  std::vector<Counter> counters_of(const typed::While& loop) const {
    std::vector<Counter> counters;
    typed::for_each_command(loop.body, [&](const typed::Command& command) {
      const auto* assign = as<typed::Assign>(command);
      if (assign == nullptr || assign->target->type != Type::integer()) return;
      const auto is_it = [&](const Expr& it) {
        return is_variable(it) && text_of(program_, it) == text_of(program_, assign->target);
      };
      auto counter = std::ranges::find_if(counters, is_it, &Counter::variable);
      if (counter == counters.end())
        counter = counters.insert(counter, {assign->target, 0, contains(loop.guard, is_it)});
      for (const auto& [op, sign] : {std::pair{Op::Add, 1}, {Op::Subtract, -1}}) {
        const Exprs* operands = operands_of(assign->value, op);
        if (operands != nullptr && is_it(operands->front()))
          counter->step += sign * constant_of(operands->back()).value_or(0);
      }
    });
    return counters;
  }

  // When one loop has ended, the other goes on alone.
  void add_with_tails(Shape shape) {
    for (const Side side : kSides) shape.alone[side].push_back(on(other(side), negation(loops_[other(side)]->guard)));
    shapes_.push_back(std::move(shape));
  }

  void add_both_ways(Shape shape) {
    shapes_.push_back(shape);
    ++shape.cost;
    add_with_tails(std::move(shape));
  }

  std::vector<BySide<int>> unrollings() const {
    std::set<std::pair<int, int>> found{{1, 1}};
    for (int factor = 2; factor <= 4; ++factor) found.insert({{factor, 1}, {1, factor}});
    for (const Counter& left : counters_.left) {
      for (const Counter& right : counters_.right) {
        if (left.step == 0 || right.step == 0) continue;
        const std::int64_t common = std::gcd(left.step, right.step);
        const std::pair factors{std::abs(right.step / common), std::abs(left.step / common)};
        if (std::max(factors.first, factors.second) <= kMostUnrolled) found.insert(factors);
      }
    }
    for (const std::int64_t constant : spec_.constants) {
      if (constant > 4 && constant <= kMostUnrolled) found.insert({{constant, 1}, {1, constant}});
    }
    std::vector<BySide<int>> all;
    all.reserve(found.size());
    for (const auto& [left, right] : found) all.push_back({left, right});
    return all;
  }

  // The other side's guard in this side's variables: those of the same name, or else its counter.
  Expr borrowed_guard(Side side) const {
    std::set<Symbol> own = live_before({{*loops_[side]}}, {});
    own.insert(spec_.signatures[side].parameters.begin(), spec_.signatures[side].parameters.end());
    const auto counter = std::ranges::find_if(counters_[side], &Counter::is_tested);
    const Changes changes(program_, loops_[other(side)]->body);
    Bindings bindings;
    for (const Symbol& symbol : free_symbols(loops_[other(side)]->guard)) {
      for (const Symbol& mine : own) {
        if (mine->name == symbol->name && mine->type == symbol->type) bindings[symbol] = variable(mine);
      }
      if (bindings.contains(symbol)) continue;
      if (counter == counters_[side].end() || symbol->type != Type::integer() || !changes.assigns(symbol))
        return nullptr;
      bindings[symbol] = counter->variable;
    }
    const Expr guard = substitute(loops_[other(side)]->guard, bindings);
    return text_of(program_, guard) == text_of(program_, loops_[side]->guard) ? nullptr : guard;
  }

  void add_unrolled(BySide<int> factors) {
    const int cost = factors.left + factors.right <= 5 ? 1 : 2;
    if (factors.left != factors.right) add_both_ways({.cost = cost, .unrolled = factors});
    for (const Side side : kSides) {
      Shape shape{.cost = cost + 1, .unrolled = factors};
      shape.until[side] = factors[side] >= factors[other(side)] ? borrowed_guard(side) : nullptr;
      if (shape.until[side]) shapes_.push_back(std::move(shape));
    }
  }

  // The side whose counter is behind steps alone.
  void add_clocks() {
    for (const Counter& left : counters_.left) {
      for (const Counter& right : counters_.right) {
        const bool is_namesake = text_of(program_, left.variable) == text_of(program_, right.variable);
        if (!(left.is_tested && right.is_tested) && !is_namesake) continue;
        for (const bool rises : {true, false}) {
          if (rises ? left.step < 0 || right.step < 0 : left.step > 0 || right.step > 0) continue;
          const Exprs clocks{on(Side::Left, left.variable), on(Side::Right, right.variable)};
          add_with_tails({.cost = left.is_tested && left.step != 0 ? 2 : 4,
                          .alone = {{apply(rises ? Op::Less : Op::Greater, clocks)},
                                    {apply(rises ? Op::Greater : Op::Less, clocks)}}});
        }
      }
    }
  }

  // The outcomes of the body's outermost tests, as they are at its start. The first is null, for none.
  Exprs idle_conditions(Side side) const {
    constexpr std::size_t kMost = 5;
    Exprs conditions{nullptr};
    typed::Block before;
    for (const typed::Command& command : loops_[side]->body) {
      const auto* branch = as<typed::If>(command);
      const Expr test = branch != nullptr && !typed::calls_method(branch->guard)
                            ? value_before(program_, before, side, branch->guard)
                            : nullptr;
      if (test && conditions.size() < kMost)
        conditions.insert(conditions.end(), {on(side, negation(test)), on(side, test)});
      before.push_back(command);
    }
    return conditions;
  }

  // A side steps alone through the iterations in which it has nothing to do.
  void add_stutters() {
    const BySide<Exprs> idle{idle_conditions(Side::Left), idle_conditions(Side::Right)};
    for (std::size_t i = 0; i < idle.left.size(); ++i) {
      for (std::size_t j = i == 0 ? 1 : 0; j < idle.right.size(); ++j) {
        Shape shape{.cost = i == j ? 1 + static_cast<int>(i) : 4};
        if (i != 0) shape.alone.left.push_back(idle.left[i]);
        if (j != 0) shape.alone.right.push_back(idle.right[j]);
        add_with_tails(std::move(shape));
      }
    }
  }

  const typed::Program& program_;
  const Spec& spec_;
  BySide<const typed::While*> loops_;
  BySide<std::vector<Counter>> counters_;
  std::vector<Shape> shapes_;
};

}  // namespace

std::vector<Shape> shapes_for(const typed::Program& program, const Spec& spec,
                              const BySide<const typed::While*>& loops) {
  return Shapes(program, spec, loops).all();
}

}  // namespace whyrel::infer
