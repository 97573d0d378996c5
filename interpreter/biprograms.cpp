// Biprograms, and their projections in one-sided steps.
#include <utility>

#include "frontend/typed/walk.h"
#include "interpreter/machine.h"

namespace whyrel::interpreter {
namespace {

using typed::Expr;

std::optional<typed::BimethodId> aligned_callee(const Expr& expr) {
  const auto* call = std::get_if<typed::MethodCall>(&expr->form);
  return call != nullptr ? call->aligned : std::nullopt;
}

bool has_aligned_call(const Expr& expr) {
  bool found = false;
  typed::for_each_within(expr, [&](const Expr& part) { found = found || aligned_callee(part); });
  return found;
}

template <typename Whole, typename Walk>
BySide<std::vector<Expr>> parts_of(const BySide<Whole>& wholes, Walk walk) {
  BySide<std::vector<Expr>> parts;
  for (const Side side : kSides) walk(wholes[side], [&](const Expr& part) { parts[side].push_back(part); });
  return parts;
}

}  // namespace

// Evaluates `exprs` on both sides in step, up to the last one with an aligned call, or all of them.
void Machine::run_aligned_calls(const BySide<std::vector<Expr>>& exprs, bool all) {
  std::size_t count = std::min(exprs.left.size(), exprs.right.size());
  while (!all && count > 0 && !has_aligned_call(exprs.left[count - 1])) --count;
  std::vector<BySide<Value>> values;
  for (std::size_t i = 0; i < count; ++i) {
    const BySide<Expr> pair{exprs.left[i], exprs.right[i]};
    const auto parts = parts_of(pair, typed::for_each_child);
    const auto callee = aligned_callee(pair.left);
    run_aligned_calls(parts, callee.has_value());
    if (!callee) {
      values.push_back({evaluate(pair.left, Side::Left), evaluate(pair.right, Side::Right)});
      continue;
    }
    BySide<std::vector<Value>> arguments;
    for (const Side side : kSides) {
      for (const Expr& argument : parts[side]) arguments[side].push_back(evaluate(argument, side));
    }
    const Range range = pair.left->range;
    demand_precondition({range, range}, program_.bimethods[*callee], arguments);
    values.push_back(invoke(*callee, arguments, range));
  }
  for (std::size_t i = 0; i < count; ++i) {
    for (const Side side : kSides) top().evaluated[{exprs[side][i].get(), side}] = std::move(values[i][side]);
  }
}

// A side that does not run, or has no guard, counts as false.
BySide<bool> Machine::test(const BySide<Expr>& guards, View view) {
  BySide<bool> taken{};
  for (const Side side : kSides) taken[side] = guards[side] && view.runs(side) && test(guards[side], side);
  return taken;
}

// A projection keeps those conjuncts of an invariant that concern its side alone.
void Machine::check_invariant(const Claim& claim, const Expr& formula, View view) {
  const auto* sided = std::get_if<typed::OnSide>(&formula->form);
  const auto* operation = std::get_if<typed::Operation>(&formula->form);
  if (view.annotated || (sided != nullptr && view.runs(sided->side))) {
    check(claim, formula, scope(Side::Left));
  } else if (operation != nullptr && operation->op == Op::And) {
    for (const Expr& conjunct : operation->operands) check_invariant(claim, conjunct, view);
  }
}

void Machine::loop(const typed::Biwhile& form, View view, Range range) {
  if (view.only && !form.guards[*view.only]) return;
  const bool annotated = view.annotated && !(form.guards.left && form.guards.right);
  const auto prefers = [&](Side side) {
    if (view.only || !form.guards[other(side)]) return true;
    const Expr& formula = form.alignment[side];
    return formula && decide(evaluator_.value(formula, scope(side)), formula->range);
  };
  const auto invariants = [&](Kind kind) {
    for (const typed::Clause& invariant : form.invariants) {
      check_invariant({kind, invariant.range, "the invariant"}, invariant.formula, view);
    }
    for (const Side side : kSides) {
      if (view.runs(side) || annotated) check_loop_effects(form.effects[side], kind, side);
    }
  };
  // A projection has no variant, and one for the right side's steps says nothing of the others.
  const bool bounds_every_step =
      form.variant && (view.only ? annotated : !(must_terminate(Side::Right) && form.alignment.right));
  bool first = true;
  repeat(range, annotated ? std::nullopt : view.only, invariants, [&] {
    const Value before = measure(form.variant, Side::Left);
    const auto step = [&](View stepping) {
      const auto body = [&] { execute(form.body, stepping); };
      const Side side = stepping.only.value_or(Side::Left);
      bounds_every_step || must_terminate(side) ? iterate(form.variant, before, side, range, body) : body();
    };
    const BySide<bool> taken = test(form.guards, view);
    const Part part = std::exchange(first, false) ? Part::OnEntry : Part::AfterIteration;
    if (!taken.left && !taken.right) return false;
    if (taken.left && prefers(Side::Left)) {
      step({Side::Left, annotated});
    } else if (taken.right && prefers(Side::Right)) {
      step({Side::Right, annotated});
    } else {
      const bool lockstep = !form.alignment.left && !form.alignment.right;
      const char* when = part == Part::OnEntry ? " on entry to the loop" : " after an iteration";
      require({Kind::Alignment,
               range,
               std::string(lockstep ? "the guards disagree" : "no step is allowed for the side that goes on") + when,
               std::nullopt,
               {part}},
              truth(taken.left == taken.right),
              {observation(form.guards.left, Side::Left, {taken.left}),
               observation(form.guards.right, Side::Right, {taken.right})});
      step({});
    }
    return true;
  });
}

void Machine::connect(const typed::Connect& form, Range range) {
  BySide<Value> values;
  for (const Side side : kSides) {
    values[side] = evaluator_.value(form.references[side], scope(side));
    const auto* reference = values[side].as<Reference>();
    const Truth free =
        reference == nullptr ? Truth::Unknown : truth(*reference != kNull && !state_.partner(side, *reference));
    const Part part = reference != nullptr && *reference == kNull ? Part::NotNull : Part::Unpaired;
    require({Kind::Connect, range, "the reference is null or already paired", side, {part}}, free,
            {observation(form.references[side], side, values[side])});
  }
  state_.refperm.emplace(*values.left.as<Reference>(), *values.right.as<Reference>());
}

void Machine::pick(const typed::HavocRight& form, Range range) {
  const Scope where = scope(Side::Right);
  const Type& type = form.target->type;
  const auto* variable = std::get_if<typed::SymbolRead>(&form.target->form);
  Value& location = variable != nullptr
                        ? top().variables.at(variable->symbol)
                        : state_.heaps.right.globals.at(std::get<typed::GlobalRead>(form.target->form).global);
  Value before = std::exchange(location, {});
  // A global has no symbol, so no bounds are found for it.
  const typed::Symbol symbol = variable != nullptr
                                   ? variable->symbol
                                   : std::make_shared<const typed::SymbolInfo>(typed::SymbolInfo{.type = type});
  Domain domain = evaluator_.candidates(symbol, Side::Right, form.formula, true, where);
  domain.values.insert(domain.values.begin(), choose({Choice::Kind::Witness, range, Side::Right, type}));
  const Truth found = quantify(Quantity::Exists, domain, [&](const Value& candidate) {
    location = candidate;
    return evaluator_.holds(form.formula, where);
  });
  Value witness = std::exchange(location, std::move(before));
  if (found == Truth::Unknown)
    stop(Ending::Undecided, range, "none of the values that were tried satisfies the formula");
  require({Kind::Witness, range, "no value satisfies the formula", Side::Right}, found);
  if (outcome_.choices.size() < kMostEvents) outcome_.choices.back().value = witness;
  assign(form.target, std::move(witness), Side::Right);
}

void Machine::execute(const typed::Biblock& block, View view) {
  const BySide<std::size_t> outer{top().in_scope.left.size(), top().in_scope.right.size()};
  for (const typed::Bicommand& command : block) execute(command, view);
  for (const Side side : kSides) top().in_scope[side].resize(outer[side]);
}

void Machine::execute(const typed::Bicommand& command, View view) {
  const Range range = command.range;
  const Budget::Step step(steps_);
  tick(step, range);
  top().at = range;
  const auto each_side = [&](const auto& action) {
    for (const Side side : kSides) {
      if (view.runs(side)) action(side);
    }
  };
  std::visit(Overloaded{
                 [&](const typed::Split& form) { each_side([&](Side side) { execute(form.blocks[side], side); }); },
                 [&](const typed::Sync& form) {
                   if (!view.only) run_aligned_calls(parts_of(form.commands, typed::for_each_evaluated), false);
                   each_side([&](Side side) { execute(form.commands[side], side); });
                 },
                 [&](const typed::Bideclare& form) {
                   each_side([&](Side side) {
                     if (form.symbols[side]) declare(form.symbols[side], side, range);
                   });
                 },
                 [&](const typed::Biif& form) {
                   const BySide<bool> taken = test(form.guards, view);
                   if (!view.only && form.guards.left && form.guards.right && taken.left != taken.right) {
                     require({Kind::GuardAgreement, range, "the guards disagree"}, Truth::False,
                             {observation(form.guards.left, Side::Left, {taken.left}),
                              observation(form.guards.right, Side::Right, {taken.right})});
                   }
                   const bool is_tested = !view.only || form.guards[*view.only];
                   execute(taken.left || taken.right || !is_tested ? form.then : form.otherwise, view);
                 },
                 [&](const typed::Biif4& form) {
                   const BySide<bool> taken = test(form.guards, view);
                   const bool left = taken.left || view.only == Side::Right;
                   const bool right = taken.right || view.only == Side::Left;
                   execute(left ? (right ? form.then_then : form.then_else) : (right ? form.else_then : form.else_else),
                           view);
                 },
                 [&](const typed::Biwhile& form) { loop(form, view, range); },
                 [&](const typed::Biassert& form) {
                   if (!view.annotated) return;
                   observe(Visit::Kind::Assertion, range, std::nullopt, scope(Side::Left));
                   check({Kind::Assertion, range, "the assertion"}, form.formula, scope(Side::Left));
                 },
                 [&](const typed::Biassume& form) {
                   if (view.annotated)
                     assume(range, "the assumption", evaluator_.holds(form.formula, scope(Side::Left)));
                 },
                 [&](const typed::Connect& form) {
                   if (view.annotated) connect(form, range);
                 },
                 [&](const typed::HavocRight& form) {
                   if (view.runs(Side::Right)) pick(form, range);
                 },
             },
             command.form);
}

}  // namespace whyrel::interpreter
