// Loops: unary, one-sided, lockstep and conditionally aligned.
#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "frontend/lowering/code/code.h"
#include "frontend/typed/walk.h"
#include "vcgen/ir/build.h"

namespace whyrel::frontend::lowering {
namespace {

using ir::Expr;
using ir::GoalKind;

bool mentions(const typed::Program& program, const typed::Expr& formula, Side side) {
  bool found = false;
  typed::for_each_within(formula, [&](const typed::Expr& part) {
    const auto* sided = std::get_if<typed::OnSide>(&part->form);
    const auto* use = std::get_if<typed::PredicateUse>(&part->form);
    found = found || (sided != nullptr && sided->side == side) || std::holds_alternative<typed::Agree>(part->form) ||
            std::holds_alternative<typed::AgreeOn>(part->form) ||
            (use != nullptr && program.predicates[use->predicate].relational &&
             mentions(program, program.predicates[use->predicate].body, side));
  });
  return found;
}

// The conjuncts of a relational formula that are about `side` alone, or null if there are none.
typed::Expr conjuncts_for(const typed::Program& program, const typed::Expr& formula, Side side) {
  if (const auto* let = std::get_if<typed::Let>(&formula->form)) {
    const typed::Expr body = conjuncts_for(program, let->body, side);
    return body ? typed::make(typed::Let{let->bindings, body}, formula->type, formula->range) : nullptr;
  }
  const auto* operation = std::get_if<typed::Operation>(&formula->form);
  if (operation == nullptr || operation->op != Op::And)
    return mentions(program, formula, other(side)) ? nullptr : formula;
  std::vector<typed::Expr> kept;
  for (const typed::Expr& operand : operation->operands) {
    if (const typed::Expr part = conjuncts_for(program, operand, side)) kept.push_back(part);
  }
  return kept.empty() ? nullptr : typed::make(typed::Operation{Op::And, kept}, formula->type, formula->range);
}

// Adds the sides that each conjunct of a relational formula is about.
void add_sides(const typed::Program& program, const typed::Expr& formula, std::set<std::pair<bool, bool>>& sides) {
  const auto* operation = std::get_if<typed::Operation>(&formula->form);
  if (const auto* let = std::get_if<typed::Let>(&formula->form)) {
    add_sides(program, let->body, sides);
  } else if (operation != nullptr && operation->op == Op::And) {
    for (const typed::Expr& operand : operation->operands) add_sides(program, operand, sides);
  } else {
    sides.emplace(mentions(program, formula, Side::Left), mentions(program, formula, Side::Right));
  }
}

bool writes_fields(const typed::Effects& effects) {
  return std::ranges::any_of(effects.writes, [](const typed::Location& location) {
    return std::holds_alternative<typed::FieldLocation>(location.form);
  });
}

ir::Invariant invariant(const Expr& formula, ir::Obligation obligation, std::string_view subject) {
  ir::Invariant built{formula, obligation, std::move(obligation)};
  built.on_entry.message = fmt::format("{} on entry to the loop", subject);
  built.preserved.message = fmt::format("{} after each iteration", subject);
  if (built.on_entry.kind == GoalKind::Alignment) {
    built.on_entry.aspect.part = ir::Aspect::Part::OnEntry;
    built.preserved.aspect.part = ir::Aspect::Part::AfterIteration;
  }
  if (built.on_entry.kind == GoalKind::InvariantEntry) built.preserved.kind = GoalKind::InvariantPreserved;
  return built;
}

}  // namespace

// Each write is checked against the method's effects, so what they keep is an invariant that needs no goal.
ir::Loop Code::start_loop() { return {.frame = access_.frame(), .since = entry_}; }

void Code::add_invariant(ir::Loop& loop, const typed::Clause& clause, std::optional<Side> side) {
  ir::Obligation obligation = out_.obligation(GoalKind::InvariantEntry, "", side);
  obligation.range = clause.range;
  loop.invariants.push_back(
      invariant(formula(clause.formula, side.value_or(Side::Left)), obligation, "the invariant holds"));
}

// For each field that the clause names: an object allocated at method entry and outside the region, as that now
// evaluates, still has its method-entry value.
void Code::add_effects(ir::Loop& loop, const typed::Effects& effects, Side side) {
  Footprint writes;
  writes.add(context_, out_.names, effects.writes, side);
  std::set<FieldId> named;
  for (const typed::Location& location : effects.writes) {
    const auto* objects = std::get_if<typed::FieldLocation>(&location.form);
    if (objects == nullptr) continue;
    for (const FieldId id : objects->field ? std::vector{*objects->field} : context_.layout.fields.ids())
      named.insert(id);
  }
  for (const FieldId id : named) {
    const auto field = ir::Variable::field(id, side);
    const Expr outside = ir::operation(Op::Difference, {ir::at(entry_, ir::alloc(side)), writes.region(field)});
    const Expr kept = for_objects_with(context_, id, outside, [&](const Expr& object) {
      const Expr value = read_field(context_, id, side, object);
      return ir::equal(value, ir::at(entry_, value));
    });
    ir::Obligation obligation = out_.obligation(GoalKind::InvariantEntry, "", side, {ir::Aspect::Part::Write, field});
    obligation.range = effects.range;
    loop.invariants.push_back(invariant(
        kept, obligation,
        fmt::format("{} is as on entry to the method outside the loop's effects,", describe(context_, field))));
  }
}

void Code::warn_of_idle_effects(const BySide<typed::Effects>& effects) {
  const Range range = effects.left.range.known() ? effects.left.range : effects.right.range;
  if (!range.known() || writes_fields(effects.left) || writes_fields(effects.right)) return;
  context_.diagnostics.warning("redundant", range,
                               "these effects are not checked: a loop's effects bound only the fields that they write");
}

void Code::lower(const typed::While& form, Side side) {
  warn_of_idle_effects({form.effects, {}});
  ir::Loop loop = start_loop();
  for (const typed::Clause& clause : form.invariants) add_invariant(loop, clause, side);
  add_effects(loop, form.effects, side);
  std::optional<Measure> variant;
  loop.head = out_.nested([&] {
    variant = start_iteration(form.variant, side);
    loop.guard = evaluate(form.guard, side);
  });
  loop.body = out_.nested([&] { iterate(variant, must_finish(side), [&] { lower(form.body, side); }); });
  out_.emit(std::move(loop));
}

// The loop's projection. Outside a relational view its invariants keep only their conjuncts for that side, and its
// variant counts only if the side must finish.
void Code::lower_one_sided(const typed::Biwhile& form, Side side, View view) {
  ir::Loop loop = start_loop();
  for (const typed::Clause& clause : form.invariants) {
    const typed::Expr kept = view.relational ? clause.formula : conjuncts_for(context_.program, clause.formula, side);
    if (kept) add_invariant(loop, {kept, clause.range}, std::nullopt);
  }
  add_effects(loop, form.effects[side], side);
  if (view.relational) add_effects(loop, form.effects[other(side)], other(side));
  std::optional<Measure> variant;
  loop.head = out_.nested([&] {
    if (view.relational || must_finish(side)) variant = start_iteration(form.variant, side);
    loop.guard = evaluate(form.guards[side], side);
  });
  loop.body = out_.nested([&] { iterate(variant, must_finish(side), [&] { lower(form.body, view); }); });
  out_.emit(std::move(loop));
}

// A step of both sides checks all of a loop's clauses, and a step of one side what is about no other.
void Code::note_checked_clauses(const typed::Biwhile& form, View view) {
  std::set<std::pair<bool, bool>> subjects;
  for (const typed::Clause& clause : form.invariants) add_sides(context_.program, clause.formula, subjects);
  for (const Side side : kSides) {
    if (writes_fields(form.effects[side])) subjects.emplace(side == Side::Left, side == Side::Right);
  }
  if (form.variant) subjects.emplace(!must_finish(Side::Right), !must_finish(Side::Left));
  for (const auto& [left, right] : subjects) {
    if (!view.relational && (!form.guards[*view.only] || (*view.only == Side::Left ? right : left))) continue;
    const char* about = left && right ? " about both sides"
                        : left        ? " about the left side"
                        : right       ? " about the right side"
                                      : "";
    note_checked(fmt::format("a clause of this loop{}", about), view);
  }
}

// A left step if `e and P`, else a right step if `e' and P'`, else a step of both. The alignment condition says that
// this never steps a side whose guard is false, so the loop covers every pair of runs.
void Code::lower_two_sided(const typed::Biwhile& form, View view) {
  ir::Loop loop = start_loop();
  for (const typed::Clause& clause : form.invariants) add_invariant(loop, clause, std::nullopt);
  for (const Side side : kSides) add_effects(loop, form.effects[side], side);
  std::optional<Measure> variant;
  BySide<Expr> guards;
  loop.head = out_.nested([&] {
    variant = start_iteration(form.variant, Side::Left);
    for (const Side side : kSides) guards[side] = evaluate(form.guards[side], side);
  });
  const auto steps_alone = [&](const BySide<Expr>& tests, Side side) {
    return form.alignment[side] ? ir::conjunction({tests[side], formula(form.alignment[side])}) : ir::boolean(false);
  };
  const auto aligned = [&](const BySide<Expr>& tests) {
    const Expr condition = ir::disjunction({steps_alone(tests, Side::Left), steps_alone(tests, Side::Right),
                                            ir::operation(Op::Iff, {tests.left, tests.right})});
    const Range both{form.guards.left->range.file, form.guards.left->range.begin, form.guards.right->range.end};
    return ir::make(condition->form, condition->type, both);
  };
  const bool in_lockstep = !form.alignment.left && !form.alignment.right;
  const std::string claim =
      in_lockstep ? "the two guards agree" : "the guards agree or an alignment guard lets one side step alone,";
  if (typed::calls_method(form.guards.left) || typed::calls_method(form.guards.right)) {
    loop.head.push_back({ir::Assert{aligned(guards), out_.obligation(GoalKind::Alignment, claim)}, out_.range});
  } else {
    // An invariant holds before the head runs, so it reads the guards as formulas, which need no temporaries.
    const BySide<Expr> tests{formula(form.guards.left, Side::Left), formula(form.guards.right, Side::Right)};
    loop.invariants.push_back(invariant(aligned(tests), out_.obligation(GoalKind::Alignment, ""), claim));
  }
  loop.guard = in_lockstep ? guards.left : ir::disjunction({guards.left, guards.right});

  const auto unless_alone = [&](Side side, const std::function<void()>& otherwise) {
    if (!form.alignment[side]) return otherwise();
    const auto step = [&] {
      const bool must_end = must_finish(side) && !is_lemma();
      iterate(must_end ? variant : std::nullopt, must_end, [&] {
        lower(form.body, View{side, false, true, view.may_be_skipped});
      });
    };
    branch(steps_alone(guards, side), step, otherwise);
  };
  view.is_conditional = view.is_conditional || !in_lockstep;
  const auto any_step = [&] {
    unless_alone(Side::Left, [&] { unless_alone(Side::Right, [&] { lower(form.body, view); }); });
  };
  // Where the right side may step alone and must finish, the variant is of those steps. Otherwise it is of all.
  const bool of_right_steps = form.alignment.right && must_finish(Side::Right) && !is_lemma();
  loop.body = out_.nested([&] { iterate(of_right_steps ? std::nullopt : variant, is_lemma(), any_step); });
  out_.emit(std::move(loop));
}

void Code::lower(const typed::Biwhile& form, View view) {
  const bool has_both = form.guards.left && form.guards.right;
  if (!has_both) {
    const Side still = form.guards.left ? Side::Right : Side::Left;
    const typed::Block dropped = commands_in(form.body)[still];
    if (!dropped.empty()) {
      context_.diagnostics.warning(
          "alignment", dropped.front().range,
          fmt::format("the {} side never runs this, as the loop around it is of the {} side alone", name_of(still),
                      name_of(other(still))));
    }
  }
  warn_of_idle_effects(form.effects);
  note_checked_clauses(form, view);
  const Side side = view.only.value_or(form.guards.left ? Side::Left : Side::Right);
  if (has_both && !view.only) {
    lower_two_sided(form, view);
  } else if (form.guards[side]) {
    lower_one_sided(form, side, View{side, view.relational && !has_both, view.is_conditional, view.may_be_skipped});
  }
}

}  // namespace whyrel::frontend::lowering
