#include "vcgen/goals/parts.h"

#include <fmt/core.h>

#include <utility>

namespace whyrel::vcgen {
namespace {

// Theory definitions are not bounded by the front end's limit on expansion, so only this many are entered.
constexpr std::size_t kMostFunctionsEntered = 32;

class PartFinder {
 public:
  PartFinder(const ir::Program& program, const std::function<void(Part)>& found, const Enter& enter)
      : program_(program), found_(found), enter_(enter) {}

  // `range` is what to underline, and `part` the innermost range, which may lie in a theory's function.
  void visit(const ir::Expr& expr, Range range, Range part) {
    if (expr->range.known()) part = expr->range;
    if (in_function_ == 0) range = part;
    const auto step = [&](const ir::Expr& inner, Range through) {
      path_.push_back(through);
      visit(inner, range, part);
      path_.pop_back();
    };
    const auto enter = [&](const ir::Expr& inner, Range through = {}) { enter_(expr, [&] { step(inner, through); }); };
    const ir::Logic& logic = program_.logic;
    const auto* operation = std::get_if<ir::Operation>(&expr->form);
    const auto* all = std::get_if<ir::Quantifier>(&expr->form);
    const auto* use = std::get_if<ir::PredicateUse>(&expr->form);
    const auto* call = std::get_if<ir::Apply>(&expr->form);
    if (operation != nullptr && operation->op == Op::And) {
      const std::vector<ir::Expr>& operands = operation->operands;
      const bool is_both =
          operands.size() == 2 && operands[0]->range.known() && operands[0]->range == operands[1]->range;
      for (std::size_t i = 0; i < operands.size(); ++i) {
        const Position half = i == 0 ? expr->range.begin : expr->range.end;
        step(operands[i], is_both ? Range{expr->range.file, half, half} : Range{});
      }
    } else if (operation != nullptr && operation->op == Op::Implies) {
      enter(operation->operands[1]);
    } else if (all != nullptr && all->quantity == Quantity::Forall) {
      enter(all->body);
    } else if (const auto* let = std::get_if<ir::Let>(&expr->form)) {
      enter(let->body);
    } else if (const auto* at = std::get_if<ir::At>(&expr->form)) {
      enter(at->value);
    } else if (use != nullptr && logic.predicates[use->predicate].body) {
      if (expr->range.known()) unfolded_.push_back({expr->range, "through this use of a predicate"});
      enter(logic.predicates[use->predicate].body, expr->range);
      if (expr->range.known()) unfolded_.pop_back();
    } else if (call != nullptr && is_compound(logic.functions[call->function]) && ++entered_ <= kMostFunctionsEntered) {
      ++in_function_;
      enter(logic.functions[call->function].body, expr->range);
      --in_function_;
    } else {
      found_({expr, range, unfolded_, path_to(expr, part)});
    }
  }

 private:
  std::vector<Range> path_to(const ir::Expr& conjunct, Range part) const {
    std::vector<Range> path = path_;
    if (const auto* agreement = std::get_if<ir::AgreeOn>(&conjunct->form))
      path.push_back(program_.layout.fields[agreement->field].range);
    path.push_back(part);
    std::erase_if(path, [](Range range) { return !range.known(); });
    return path;
  }

  static bool is_compound(const ir::Function& function) {
    if (!function.body || function.admission) return false;
    const auto* operation = std::get_if<ir::Operation>(&function.body->form);
    return operation != nullptr && operation->op == Op::And;
  }

  const ir::Program& program_;
  const std::function<void(Part)>& found_;
  const Enter& enter_;
  std::vector<Related> unfolded_;
  std::vector<Range> path_;
  std::size_t entered_ = 0;
  std::size_t in_function_ = 0;
};

void list_assertion(const ir::Program& program, const ir::Expr& formula, const ir::Obligation& obligation,
                    std::vector<Goal>& goals) {
  if (!is_split(obligation.role)) return goals.push_back({obligation, formula->range});
  for_each_part(
      program, formula, [&](const Part& part) { goals.push_back(goal_for(program, obligation, part)); },
      [](const ir::Expr&, const std::function<void()>& inside) { inside(); });
}

void list_block(const ir::Program& program, const ir::Block& block, std::vector<Goal>& goals) {
  for (const ir::Statement& statement : block) {
    if (const auto* assertion = std::get_if<ir::Assert>(&statement.form)) {
      list_assertion(program, assertion->formula, assertion->obligation, goals);
    } else if (const auto* branch = std::get_if<ir::Branch>(&statement.form)) {
      list_block(program, branch->then, goals);
      list_block(program, branch->otherwise, goals);
    } else if (const auto* loop = std::get_if<ir::Loop>(&statement.form)) {
      for (const ir::Invariant& each : loop->invariants) list_assertion(program, each.formula, each.on_entry, goals);
      list_block(program, loop->head, goals);
      list_block(program, loop->body, goals);
      for (const ir::Invariant& each : loop->invariants) list_assertion(program, each.formula, each.preserved, goals);
    }
  }
}

}  // namespace

void for_each_part(const ir::Program& program, const ir::Expr& formula, const std::function<void(Part)>& visit,
                   const Enter& enter) {
  PartFinder(program, visit, enter).visit(formula, {}, {});
}

bool is_split(ir::Role role) {
  return role != ir::Role::Vacuity && role != ir::Role::Unreachable && role != ir::Role::Unchecked;
}

Goal goal_for(const ir::Program& program, const ir::Obligation& obligation, const Part& part) {
  Goal goal{.obligation = obligation, .conjunct = part.range, .path = part.path};
  goal.obligation.hints.clear();
  goal.obligation.related.insert(goal.obligation.related.end(), part.unfolded.begin(), part.unfolded.end());
  const auto* agreement = std::get_if<ir::AgreeOn>(&part.expr->form);
  if (agreement != nullptr && obligation.role == ir::Role::Proof)
    goal.obligation.message += fmt::format(", for the field `{}`", program.layout.fields[agreement->field].name);
  return goal;
}

std::vector<Goal> list_goals(const ir::Program& program, const ir::Procedure& procedure) {
  std::vector<Goal> goals;
  list_block(program, procedure.body, goals);
  for (std::size_t i = 0; i < goals.size(); ++i) goals[i].task = i;
  return goals;
}

}  // namespace whyrel::vcgen
