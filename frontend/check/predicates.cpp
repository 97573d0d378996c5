// What makes predicates meaningful and affordable: no recursion, positive inductive rules, and bounded unfolding.
#include <fmt/core.h>

#include <algorithm>

#include "frontend/check/context.h"
#include "frontend/check/graph.h"
#include "frontend/syntax/limits.h"
#include "frontend/typed/walk.h"

namespace whyrel::frontend::checking {
namespace {

namespace limits = syntax::limits;
using typed::Expr;

// A least predicate closed under the rules exists because each premise is monotonic in it.
class RuleChecker {
 public:
  RuleChecker(Context& context, PredicateId self)
      : context_(context), self_(self), name_(context.program.predicates[self].name) {}

  void rule(const Expr& formula) {
    const auto* operation = std::get_if<typed::Operation>(&formula->form);
    const auto* quantifier = std::get_if<typed::Quantifier>(&formula->form);
    if (operation != nullptr && operation->op == Op::Implies) {
      premise(operation->operands[0]);
      rule(operation->operands[1]);
    } else if (const Expr body = binder_body(formula);
               body && (quantifier == nullptr || quantifier->quantity == Quantity::Forall)) {
      rule(body);
    } else if (is_self(formula)) {
      premise(formula);
    } else {
      context_.error(formula->range,
                     fmt::format("a rule must conclude with a use of `{}`, after any number of `forall`, "
                                 "`let` and `->`",
                                 name_));
    }
  }

 private:
  bool is_self(const Expr& expr) const {
    const auto* use = std::get_if<typed::PredicateUse>(&expr->form);
    return use != nullptr && use->predicate == self_;
  }

  // The body of a quantifier or a `let`, once its bindings are checked. Null for any other formula.
  Expr binder_body(const Expr& formula) {
    const auto open = [&](const auto& binder) {
      for (const typed::Binding& binding : binder.bindings) {
        if (binding.value) forbid(binding.value);
      }
      return binder.body;
    };
    if (const auto* let = std::get_if<typed::Let>(&formula->form)) return open(*let);
    const auto* quantifier = std::get_if<typed::Quantifier>(&formula->form);
    return quantifier != nullptr ? open(*quantifier) : nullptr;
  }

  void premise(const Expr& formula) {
    const auto* operation = std::get_if<typed::Operation>(&formula->form);
    if (operation != nullptr && (operation->op == Op::And || operation->op == Op::Or)) {
      for (const Expr& operand : operation->operands) premise(operand);
    } else if (operation != nullptr && operation->op == Op::Implies) {
      forbid(operation->operands[0]);
      premise(operation->operands[1]);
    } else if (const Expr body = binder_body(formula)) {
      premise(body);
    } else {
      typed::for_each_child(formula, [&](const Expr& child) { forbid(child); });
    }
  }

  void forbid(const Expr& expr) {
    typed::for_each_within(expr, [&](const Expr& part) {
      if (!is_self(part)) return;
      context_.error(part->range,
                     fmt::format("`{}` must occur strictly positively in its rules: not under `~`, `<->` or "
                                 "`=`, in an argument or a `let` value, or left of an inner `->`",
                                 name_));
    });
  }

  Context& context_;
  PredicateId self_;
  const std::string& name_;
};

std::vector<Expr> formulas_of(const typed::Predicate& predicate) {
  std::vector<Expr> all{predicate.body};
  for (const typed::Rule& rule : predicate.rules) all.push_back(rule.formula);
  std::erase(all, nullptr);
  return all;
}

// A recursive definition could be contradictory, and one through another predicate would hide a negative occurrence.
std::vector<std::uint32_t> reject_recursion(Context& context) {
  const auto& predicates = context.program.predicates;
  Graph graph(predicates.size());
  for (const PredicateId id : predicates.ids()) {
    for (const Expr& formula : formulas_of(predicates[id])) {
      typed::for_each_within(formula, [&](const Expr& part) {
        const auto* use = std::get_if<typed::PredicateUse>(&part->form);
        if (use == nullptr || (use->predicate == id && !predicates[id].rules.empty())) return;
        graph[id.index].push_back({use->predicate.index, part->range});
      });
    }
  }
  return dependency_order(graph, [&](std::uint32_t from, const Edge& edge) {
    const std::string through = from == edge.to ? "" : fmt::format(" through `{}`", predicates[{edge.to}].name);
    context.error(edge.range, fmt::format("the predicate `{}` depends on itself{}; only an `inductive` predicate may, "
                                          "and only directly",
                                          predicates[{from}].name, through));
  });
}

// Measures formulas as they will be once their predicates are unfolded.
class Expansion {
 public:
  explicit Expansion(Context& context) : context_(context), predicates_(context.program.predicates.size()) {}

  void run(const std::vector<std::uint32_t>& order) {
    for (const std::uint32_t index : order) {
      Extent all;
      for (const Expr& formula : formulas_of(context_.program.predicates[{index}])) {
        const Extent one = measure(formula);
        if (!affordable(one, formula->range)) return;
        all = {all.size + one.size, std::max(all.depth, one.depth)};
      }
      predicates_[index] = all;
    }
    std::size_t total = 0;
    for (const Expr& formula : context_.formulas) {
      const Extent one = measure(formula);
      if (!affordable(one, formula->range)) return;
      total += one.size;
      if (total > limits::kProgramExpansion) {
        report(formula->range, "the formulas up to here are too large", limits::kProgramExpansion, "parts");
        return;
      }
    }
  }

 private:
  struct Extent {
    std::size_t size = 0;
    std::size_t depth = 0;
  };

  Extent measure(const Expr& expr) const {
    const auto* use = std::get_if<typed::PredicateUse>(&expr->form);
    Extent within = use != nullptr ? predicates_[use->predicate.index] : Extent{};
    typed::for_each_child(expr, [&](const Expr& child) {
      const Extent one = measure(child);
      within = {within.size + one.size, std::max(within.depth, one.depth)};
    });
    return {within.size + 1, within.depth + 1};
  }

  bool affordable(Extent extent, Range range) {
    if (extent.size > limits::kFormulaExpansion) {
      report(range, "this formula is too large", limits::kFormulaExpansion, "parts");
    } else if (extent.depth > limits::kDepth) {
      report(range, "this formula is too deep", limits::kDepth, "levels");
    }
    return extent.size <= limits::kFormulaExpansion && extent.depth <= limits::kDepth;
  }

  void report(Range range, const char* problem, std::size_t limit, const char* unit) {
    context_.diagnostics.error("limit", range,
                               fmt::format("{} with predicates unfolded: the limit is {} {}", problem, limit, unit));
  }

  Context& context_;
  std::vector<Extent> predicates_;
};

}  // namespace

void check_predicates(Context& context) {
  for (const PredicateId id : context.program.predicates.ids()) {
    for (const typed::Rule& rule : context.program.predicates[id].rules) {
      if (rule.formula) RuleChecker(context, id).rule(rule.formula);
    }
  }
  Expansion(context).run(reject_recursion(context));
}

}  // namespace whyrel::frontend::checking
