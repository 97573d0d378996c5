// Biprograms other than loops. The two sides share no state, so any interleaving of their commands is faithful.
#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <stdexcept>

#include "frontend/lowering/code/code.h"
#include "frontend/typed/walk.h"
#include "vcgen/ir/build.h"

namespace whyrel::frontend::lowering {
namespace {

using ir::Expr;
using ir::GoalKind;

bool has_annotations(const typed::Block& block) {
  bool found = false;
  typed::for_each_command(block, [&](const typed::Command& command) {
    const auto* loop = std::get_if<typed::While>(&command.form);
    found = found || std::holds_alternative<typed::Assert>(command.form) ||
            (loop != nullptr && (!loop->invariants.empty() || loop->variant || !loop->effects.writes.empty()));
  });
  return found;
}

}  // namespace

// A step of one side leaves out some annotations, and some arms. So each place that does check one says so, and it gets
// a warning if no run reaches any of them.
void Code::note_checked(std::string_view what, View view) {
  if (!view.is_conditional) return;
  out_.advise(ir::boolean(false), ir::Role::Unchecked,
              fmt::format("{} is never checked: no step that checks it gets here, and a step of one side skips "
                          "relational annotations and the arms that the other side chooses",
                          what));
}

// Each side runs up to its next aligned call, and then the two calls happen as one.
void Code::lower(const typed::Sync& form, View view) {
  if (view.only) {
    lower(form.commands[*view.only], *view.only);
    return;
  }
  BySide<std::vector<AlignedCall>> calls;
  BySide<ir::Block> blocks;
  for (const Side side : kSides) {
    aligned_ = &calls[side];
    blocks[side] = out_.nested([&] { lower(form.commands[side], side); });
  }
  aligned_ = nullptr;
  if (calls.left.size() != calls.right.size()) throw std::logic_error("an aligned call has no twin");
  BySide<std::size_t> done{0, 0};
  for (std::size_t next = 0; next <= calls.left.size(); ++next) {
    const bool is_last = next == calls.left.size();
    for (const Side side : kSides) {
      const std::size_t end = is_last ? blocks[side].size() : calls[side][next].position;
      const auto from = [&](std::size_t at) {
        return std::make_move_iterator(blocks[side].begin() + static_cast<std::ptrdiff_t>(at));
      };
      out_.emit(ir::Block(from(done[side]), from(end)));
      done[side] = end;
    }
    if (!is_last) call_bimethod({calls.left[next], calls.right[next]});
  }
}

// Arms that share the right side's outcome may differ in their assumptions, each of which is proved only for its own
// outcome of the left guard.
void Code::list_assumptions_in(const std::vector<const typed::Biblock*>& arms) {
  if (!must_finish(Side::Right)) return;
  for (const typed::Biblock* arm : arms) {
    typed::for_each_command(commands_in(*arm).right, [&](const typed::Command& command) {
      if (std::holds_alternative<typed::Assume>(command.form)) list_assumption(command.range);
    });
  }
}

// IfL and IfR run one side's test. By adequacy the other side does the same in both arms, so when it steps alone it
// may take either.
void Code::lower_split(const typed::Biif& form, View view) {
  const Side tested = form.guards.left ? Side::Left : Side::Right;
  if (tested == Side::Left) list_assumptions_in({&form.then, &form.otherwise});
  view.may_be_skipped[other(tested)] = true;
  if (!view.has(tested)) return lower(form.then, view);
  branch(
      evaluate(form.guards[tested], tested), [&] { lower(form.then, view); }, [&] { lower(form.otherwise, view); });
}

void Code::lower(const typed::Biif& form, View view) {
  if (!form.guards.left || !form.guards.right) return lower_split(form, view);
  const Side first = view.only.value_or(Side::Left);
  const Expr guard = evaluate(form.guards[first], first);
  if (!view.only) {
    const Range guards{form.guards.left->range.file, form.guards.left->range.begin, form.guards.right->range.end};
    out_.check(ir::operation(Op::Iff, {guard, evaluate(form.guards.right, Side::Right)}, guards),
               out_.obligation(GoalKind::GuardAgreement, "the two guards agree"));
  }
  branch(
      guard, [&] { lower(form.then, view); }, [&] { lower(form.otherwise, view); });
}

// Arms that share a side's branch have the same projection there, so a one-sided step may take either.
void Code::lower(const typed::Biif4& form, View view) {
  list_assumptions_in({&form.then_then, &form.then_else, &form.else_then, &form.else_else});
  view.may_be_skipped = {true, true};
  const auto choose_between = [&](const Expr& guard, const typed::Biblock& then, const typed::Biblock& otherwise) {
    branch(
        guard, [&] { lower(then, view); }, [&] { lower(otherwise, view); });
  };
  if (view.only) {
    choose_between(evaluate(form.guards[*view.only], *view.only), form.then_then,
                   *view.only == Side::Left ? form.else_then : form.then_else);
    return;
  }
  const Expr left = evaluate(form.guards.left, Side::Left);
  const Expr right = evaluate(form.guards.right, Side::Right);
  branch(
      left, [&] { choose_between(right, form.then_then, form.then_else); },
      [&] { choose_between(right, form.else_then, form.else_else); });
}

// The refperm stays a partial bijection.
void Code::connect(const typed::Connect& form) {
  BySide<Expr> references;
  for (const Side side : kSides) {
    const Expr& reference = references[side] = formula(form.references[side], side);
    out_.check(
        ir::operation(Op::NotEqual, {reference, ir::null()}, reference->range),
        out_.obligation(GoalKind::Connect, "the reference to connect is not null", side, {ir::Aspect::Part::NotNull}));
    out_.check(ir::operation(Op::Not, {ir::make(ir::Paired{side, reference}, Type::boolean())}, reference->range),
               out_.obligation(GoalKind::Connect, "the reference to connect is not paired already", side,
                               {ir::Aspect::Part::Unpaired}));
  }
  out_.emit(ir::Connect{references});
}

// If some value meets the formula, the right run can take one, and what follows is shown for all that do.
void Code::choose(const typed::HavocRight& form) {
  const ir::Binder binder = ir::make_binder("choice", form.target->type);
  const Expr candidate = ir::bound(binder);
  const Expr suits = ir::conjunction({ir::make(ir::WellFormed{Side::Right, candidate}, Type::boolean()),
                                      translate_choosing(context_, out_.names, form.formula, form.target, candidate)});
  out_.check(ir::make(ir::Quantifier{Quantity::Exists, {binder}, suits}, Type::boolean(), form.formula->range),
             out_.obligation(GoalKind::Witness, "some value for the right side meets this condition"));
  havoc(form.target, Side::Right, ir::Havoc::Cause::Choice);
  out_.assume(formula(form.formula));
}

void Code::lower(const typed::Biblock& block, View view) {
  for (const typed::Bicommand& command : block) {
    out_.range = command.range;
    std::visit(Overloaded{
                   [&](const typed::Split& form) {
                     for (const Side side : kSides) {
                       if (!view.has(side)) continue;
                       out_.range = command.range;
                       if (view.may_be_skipped[side] && has_annotations(form.blocks[side]))
                         note_checked(fmt::format("an annotation of the {} side here", name_of(side)), view);
                       lower(form.blocks[side], side);
                     }
                   },
                   [&](const typed::Bideclare& form) {
                     // Annotations can name both sides' variables even where only one side runs.
                     for (const Side side : kSides) {
                       if (form.symbols[side]) declare(form.symbols[side], side);
                     }
                   },
                   [&](const typed::Biassert& form) {
                     if (!view.relational) return;
                     note_checked("this assertion", view);
                     out_.check(formula(form.formula), out_.obligation(GoalKind::Assertion, "the assertion holds"));
                   },
                   [&](const typed::Biassume& form) {
                     if (view.relational) assume(formula(form.formula), std::nullopt);
                   },
                   [&](const typed::Connect& form) {
                     if (!view.relational) return;
                     note_checked("this `Connect`", view);
                     connect(form);
                   },
                   [&](const typed::HavocRight& form) {
                     if (view.has(Side::Right)) choose(form);
                   },
                   [&](const auto& form) { lower(form, view); },
               },
               command.form);
  }
}

}  // namespace whyrel::frontend::lowering
