// Variants, and the code that must finish because it is a lemma or the right side of a forall-exists spec runs it.
#include "frontend/lowering/code/termination.h"

#include <fmt/core.h>

#include <algorithm>

#include "frontend/lowering/code/code.h"
#include "frontend/typed/walk.h"
#include "vcgen/ir/build.h"

namespace whyrel::frontend::lowering {

using ir::Expr;
using ir::GoalKind;

bool Code::is_lemma() const {
  return method_ ? context_.lemma_methods.contains(*method_)
                 : context_.program.lemma_bimethods.contains(std::get<BimethodId>(member_));
}

bool Code::must_finish(Side side) const {
  return is_lemma() ||
         (method_ ? context_.total.contains(*method_) : context_.options.all_exists && side == Side::Right);
}

std::string_view Code::why_it_must_finish() const {
  return is_lemma() ? "a biprogram calls it as a lemma" : "the right side runs it";
}

// What a bimethod that must finish calls is entered as such, with all that it calls in turn. Within those, and in any
// method with a variant, a call that can lead back to its caller must lower the variant.
void Code::check_termination(MethodId id, const Contract& contract, Side side) {
  if (!must_finish(side) && !(method_ && contract_.variant)) return;
  bool recurs = false;
  for (const MethodId definition : context_.modules.definitions(id)) {
    if (method_) {
      recurs = recurs || context_.modules.reachable_from(definition).contains(*method_);
    } else {
      context_.add_with_callees(definition, is_lemma() ? context_.lemma_methods : context_.total);
    }
  }
  if (recurs) check_descent(context_.program.methods[id].name, contract, side);
}

// Under --all-exists an aligned call needs no variant, as each one consumes a call of the left run, which is finite.
// A lemma's calls are part of neither run.
void Code::check_termination(BimethodId id, const Contract& contract) {
  if (is_lemma() && typed::bimethods_called(context_.program, id).contains(std::get<BimethodId>(member_)))
    check_descent(context_.program.bimethods[id].name, contract, std::nullopt);
}

void Code::check_descent(const std::string& callee, const Contract& contract, std::optional<Side> side) {
  if (contract.variant && contract_.variant) {
    const Expr before = ir::at(entry_, contract_.variant);
    const auto check = [&](ir::Aspect::Part part, const Expr& claim, const std::string& message) {
      ir::Obligation obligation =
          out_.obligation(GoalKind::Termination, message, side, {.part = part, .callee = callee});
      obligation.related.push_back({contract_.variant_range, "the variant"});
      out_.check(claim, std::move(obligation));
    };
    check(ir::Aspect::Part::NotNegative, ir::operation(Op::LessEqual, {ir::integer(0), before}),
          "the method's variant is not negative");
    check(ir::Aspect::Part::Smaller, ir::operation(Op::Less, {contract.variant, before}),
          fmt::format("the variant is smaller at this recursive call of `{}`", callee));
  } else if (must_finish(side.value_or(Side::Left))) {
    const std::string claim =
        fmt::format("this recursive call of `{}` terminates: {}, so each method in its cycle needs a `variant`", callee,
                    why_it_must_finish());
    out_.check(ir::boolean(false), out_.obligation(GoalKind::Termination, claim, side, {.callee = callee}));
  } else {
    context_.diagnostics.warning(
        "redundant", out_.range,
        fmt::format("the variant is not checked at this recursive call: `{}` has none", callee),
        {{contract_.variant_range, "the variant"}});
  }
}

void warn_of_unused_variant(Context& context, BimethodId id) {
  const std::optional<typed::Clause>& variant = context.program.bimethods[id].variant;
  if (!variant ||
      (context.program.lemma_bimethods.contains(id) && typed::bimethods_called(context.program, id).contains(id)))
    return;
  context.diagnostics.warning(
      "redundant", variant->range,
      "this variant is not used: a bimethod needs one only if it is recursive and a biprogram calls it as a lemma");
}

void warn_of_unused_variant(Context& context, MethodId id) {
  const typed::Method& method = context.program.methods[id];
  if (!method.variant) return;
  const auto uses_it = [&](MethodId definition) {
    return (definition == id || !context.program.methods[definition].variant) &&
           context.modules.reachable_from(definition).contains(definition);
  };
  if (std::ranges::any_of(context.modules.definitions(id), uses_it)) return;
  context.diagnostics.warning(
      "redundant", method.variant->range,
      fmt::format("this variant is not used: no recursive call of `{}` is held to it", method.name));
}

std::optional<Code::Measure> Code::start_iteration(const std::optional<typed::Clause>& variant, Side side) {
  if (!variant) return std::nullopt;
  return Measure{formula(variant->formula, side), variant->range, out_.mark()};
}

// An iteration reaches from just before one test of the guard to just before the next, so the iterations cover the
// whole run of the loop, and nothing can raise the variant between two of them.
void Code::iterate(const std::optional<Measure>& variant, bool must_end, const std::function<void()>& body) {
  if (!variant) {
    if (must_end) {
      const char* claim =
          is_lemma() ? "this loop never iterates; if it does, it needs a `variant`, because a biprogram calls this "
                       "code as a lemma"
                     : "this loop never iterates on the right alone; if it does, it needs a `variant`, because a "
                       "right run that goes on for ever matches no left run";
      out_.check(ir::boolean(false), out_.obligation(GoalKind::Termination, claim));
    }
    body();
    return;
  }
  const auto check = [&](Op op, const Expr& smaller, const Expr& larger, const std::string& message) {
    ir::Obligation obligation = out_.obligation(GoalKind::Variant, message);
    obligation.range = variant->range;
    obligation.aspect.part = op == Op::Less ? ir::Aspect::Part::Smaller : ir::Aspect::Part::NotNegative;
    out_.check(ir::operation(op, {smaller, larger}, variant->value->range), std::move(obligation));
  };
  const Expr before = ir::at(variant->start, variant->value);
  check(Op::LessEqual, ir::integer(0), before, "the variant is not negative before an iteration");
  body();
  check(Op::Less, variant->value, before, "the variant is smaller after an iteration");
}

}  // namespace whyrel::frontend::lowering
