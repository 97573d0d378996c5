#include "frontend/theory/typing/positivity.h"

#include <algorithm>

#include "frontend/theory/rejection.h"

namespace whyrel::frontend::theory {
namespace {

void require_absent(const Term& term, const Symbols& group) {
  for_each_subterm(term, [&](const Term& part) {
    const auto* call = std::get_if<Call>(&part.form);
    if (call != nullptr && std::ranges::count(group, call->symbol) != 0) {
      reject("type", part.range, "`{}` must occur strictly positively in its own rules", call->symbol->name);
    }
  });
}

bool is(const Term& term, Op op) {
  const auto* connective = std::get_if<Connective>(&term.form);
  return connective != nullptr && connective->op == op;
}

// Whether the formula grows with its operand at `position`.
bool is_monotone(const Term& formula, std::size_t position) {
  if (is(formula, Op::And) || is(formula, Op::Or) || std::holds_alternative<Quantified>(formula.form)) return true;
  return position > 0 && (is(formula, Op::Implies) || std::holds_alternative<If>(formula.form) ||
                          std::holds_alternative<Match>(formula.form));
}

void require_positive(const Term& premise, const Symbols& group) {
  for (std::size_t i = 0; i < premise.operands.size(); ++i) {
    (is_monotone(premise, i) ? require_positive : require_absent)(*premise.operands[i], group);
  }
}

bool is_let(const Term& term) {
  const auto* match = std::get_if<Match>(&term.form);
  return match != nullptr && match->patterns.size() == 1;
}

}  // namespace

void require_positive_rule(const Term& rule, const Symbol& predicate, const Symbols& group) {
  const auto* quantified = std::get_if<Quantified>(&rule.form);
  const auto* call = std::get_if<Call>(&rule.form);
  if (quantified != nullptr && quantified->quantity == Quantity::Forall) {
    require_positive_rule(*rule.operands[0], predicate, group);
  } else if (is(rule, Op::Implies) || is_let(rule)) {
    (is_let(rule) ? require_absent : require_positive)(*rule.operands[0], group);
    require_positive_rule(*rule.operands[1], predicate, group);
  } else if (call != nullptr && call->symbol == &predicate) {
    require_positive(rule, group);
  } else {
    reject("type", rule.range, "a rule of `{0}` must conclude `{0}`", predicate.name);
  }
}

}  // namespace whyrel::frontend::theory
