#include "infer/align/choices.h"

#include <algorithm>
#include <ranges>
#include <utility>

#include "frontend/typed/walk.h"
#include "infer/terms/code.h"
#include "infer/terms/rewrite.h"

namespace whyrel::infer {
namespace {

// Carries a goal backwards through a biprogram. At a loop it takes the goal itself for the invariant.
class ChoiceSolver {
 public:
  explicit ChoiceSolver(const typed::Program& program) : program_(program) {}

  Expr before(typed::Biblock& block, Expr goal) {
    for (typed::Bicommand& command : block | std::views::reverse)
      goal = std::visit([&](auto& form) { return before(form, goal); }, command.form);
    return goal;
  }

 private:
  // The conjuncts that cannot be carried through the code are dropped.
  Expr through(const typed::Block& code, Side side, const Expr& goal) const {
    const bool chooses = side == Side::Right;
    // The two trivial conjuncts keep the formula relational.
    const Expr marked = apply(Op::And, {typed::make(typed::OnSide{side, boolean(true)}, Type::boolean()), goal});
    if (const Expr whole = value_before(program_, code, side, marked, chooses)) return pruned(whole);
    Exprs kept;
    for (const Expr& conjunct : conjuncts_of(goal)) {
      if (const Expr part = value_before(program_, code, side, conjunct, chooses)) kept.push_back(part);
    }
    return all_of(kept);
  }

  static Expr pruned(const Expr& formula) {
    return rewrite(formula, Side::Left, [](const Expr& part, Side) -> Expr {
      if (operands_of(part, Op::And) == nullptr) return as<typed::OnSide>(part) != nullptr ? part : nullptr;
      Exprs kept = conjuncts_of(part);
      for (Expr& each : kept) each = pruned(each);
      return all_of(kept);
    });
  }

  bool mentions_right(const Expr& formula, const Expr& target) const {
    bool found = false;
    rewrite(formula, Side::Left, [&](const Expr& part, Side side) -> Expr {
      found =
          found || (side == Side::Right && is_variable(part) && text_of(program_, part) == text_of(program_, target));
      return nullptr;
    });
    return found;
  }

  Expr before(const typed::Split& form, const Expr& goal) const {
    return through(form.blocks.left, Side::Left, through(form.blocks.right, Side::Right, goal));
  }

  Expr before(const typed::Bideclare& form, Expr goal) const {
    for (const Side side : kSides)
      goal = form.symbols[side] ? through({{typed::Declare{form.symbols[side]}}}, side, goal) : goal;
    return goal;
  }

  Expr before(typed::HavocRight& form, const Expr& goal) const {
    Exprs about;
    Exprs others;
    for (const Expr& conjunct : conjuncts_of(goal))
      (mentions_right(conjunct, form.target) ? about : others).push_back(conjunct);
    if (!form.formula) form.formula = all_of(about);
    if (!about.empty()) others.push_back(through({{typed::Havoc{form.target}}}, Side::Right, all_of(about)));
    return all_of(others);
  }

  Expr before(typed::Biif& form, const Expr& goal) {
    const Expr then = before(form.then, goal);
    const Expr otherwise = before(form.otherwise, goal);
    Exprs tests;
    for (const Side side : kSides) {
      if (form.guards[side] && !typed::calls_method(form.guards[side])) tests.push_back(on(side, form.guards[side]));
    }
    if (tests.empty()) return boolean(true);
    const Expr arms = text_of(program_, then) == text_of(program_, otherwise)
                          ? then
                          : all_of({implies(tests.front(), then), implies(negation(tests.front()), otherwise)});
    return tests.size() == 2 ? all_of({apply(Op::Iff, tests), arms}) : arms;
  }

  Expr before(typed::Biif4& form, const Expr& goal) {
    Exprs cases;
    const auto add = [&](typed::Biblock& arm, const Expr& left, const Expr& right) {
      const Expr needed = before(arm, goal);
      if (!typed::calls_method(left) && !typed::calls_method(right))
        cases.push_back(implies(all_of({on(Side::Left, left), on(Side::Right, right)}), needed));
    };
    const auto& [left, right] = form.guards;
    add(form.then_then, left, right);
    add(form.then_else, left, negation(right));
    add(form.else_then, negation(left), right);
    add(form.else_else, negation(left), negation(right));
    return all_of(cases);
  }

  // Two loops go on together. The right one alone goes on until the goal is met.
  Expr before(typed::Biwhile& form, Expr goal) {
    const auto& [left, right] = form.guards;
    if (right && !typed::calls_method(right) && !(left && typed::calls_method(left))) {
      goal = left ? all_of({goal, apply(Op::Iff, {on(Side::Left, left), on(Side::Right, right)})})
                  : apply(Op::Iff, {on(Side::Right, right), negation(goal)});
    }
    before(form.body, goal);
    return right ? goal
                 : through({{typed::While{.guard = left, .body = project(form.body, Side::Left)}}}, Side::Left, goal);
  }

  template <typename Form>
  static Expr before(const Form& /*form*/, const Expr& goal) {
    return goal;
  }

  const typed::Program& program_;
};

// The distances that the guard names, then the variables and their differences.
Exprs measures_for(const Site& loop, Side side) {
  Exprs measures;
  typed::for_each_within(loop.guards[side], [&](const Expr& part) {
    if (!is_comparison(part) || typed::calls_method(part)) return;
    const Exprs& ends = as<typed::Operation>(part)->operands;
    for (const bool is_reversed : {false, true}) {
      const Expr& high = is_reversed ? ends[1] : ends[0];
      const Expr& low = is_reversed ? ends[0] : ends[1];
      measures.push_back(on(side, constant_of(low) == 0 ? high : apply(Op::Subtract, {high, low})));
    }
  });
  Exprs variables;
  for (const Side each : kSides) {
    for (const Symbol& symbol : loop.scope[each]) {
      if (symbol->type == Type::integer()) variables.push_back(on(each, variable(symbol)));
    }
  }
  measures.insert(measures.end(), variables.begin(), variables.end());
  for (const Expr& high : variables) {
    for (const Expr& low : variables) {
      const Expr inner_high = within_side(high, side);
      const Expr inner_low = within_side(low, side);
      measures.push_back(inner_high && inner_low ? on(side, apply(Op::Subtract, {inner_high, inner_low}))
                                                 : apply(Op::Subtract, {high, low}));
    }
  }
  return measures;
}

}  // namespace

void solve_choices(const typed::Program& program, typed::Biblock& body, const Expr& goal) {
  ChoiceSolver(program).before(body, goal);
}

Exprs matching_choices(const typed::Program& program, const Spec& spec, const BySide<typed::Block>& code,
                       const BySide<Expr>& chosen) {
  BySide<Exprs> stored;
  for (const Side side : kSides) {
    typed::for_each_command(code[side], [&](const typed::Command& command) {
      const auto* in_field = as<typed::FieldAssign>(command);
      const auto* in_slot = as<typed::IndexAssign>(command);
      const Expr value = in_field != nullptr ? in_field->value : in_slot != nullptr ? in_slot->value : nullptr;
      if (value && !typed::calls_method(value) && !free_symbols(value).empty() &&
          free_symbols(value) == free_symbols(chosen[side]))
        stored[side].push_back(value);
    });
  }
  Exprs all;
  for (const Expr& left : stored.left) {
    for (const Expr& right : stored.right) {
      if (left->type == right->type && !(is_variable(left) && is_variable(right))) all.push_back(agree(left, right));
    }
  }
  if (chosen.right->type != Type::integer()) return all;
  for (const Symbol& left : spec.signatures.left.parameters) {
    for (const Symbol& right : spec.signatures.right.parameters) {
      const std::string agreed = text_of(program, agree(variable(left), variable(right)));
      const auto is_stated = [&](const Expr& it) { return text_of(program, it) == agreed; };
      if (left->name != right->name || left->type != Type::integer() || right->type != Type::integer() ||
          std::ranges::any_of(conjuncts_of(all_of(formulas_of(spec.preconditions))), is_stated))
        continue;
      for (const Op op : {Op::Add, Op::Subtract})
        all.push_back(agree(apply(op, {chosen.left, variable(left)}), apply(op, {chosen.right, variable(right)})));
    }
  }
  return all;
}

bool steps_alone(Judge& judge, const Site& loop, const Row& row, Side side) {
  if (!loop.guards[side] || judge.holds(loop.guards[side], row.scope(side)) == Truth::False) return false;
  if (!loop.guards[other(side)]) return true;
  if (!loop.alignment[side] || (side == Side::Right && steps_alone(judge, loop, row, Side::Left))) return false;
  return judge.holds(loop.alignment[side], row.scope()) == Truth::True;
}

Expr fit_variant(const typed::Program& program, const Site& loop, const std::vector<Row>& rows, Side side) {
  Judge judge(program);
  std::vector<std::pair<const Row*, const Row*>> steps;
  for (const Row& row : rows) {
    const auto next = std::ranges::find_if(
        rows, [&](const Row& it) { return it.run == row.run && it.step == row.step + 1 && !it.is_first; });
    if (next != rows.end() && steps_alone(judge, loop, row, side)) steps.emplace_back(&row, &*next);
  }
  if (steps.empty()) return nullptr;
  for (const Expr& measure : measures_for(loop, side)) {
    const auto falls = [&](const auto& step) {
      const Value before = judge.value(measure, step.first->scope());
      const Value after = judge.value(measure, step.second->scope());
      return before.known() && after.known() && *before.as<interpreter::Integer>() >= 0 &&
             *after.as<interpreter::Integer>() < *before.as<interpreter::Integer>();
    };
    if (std::ranges::all_of(steps, falls)) return measure;
  }
  return nullptr;
}

}  // namespace whyrel::infer
