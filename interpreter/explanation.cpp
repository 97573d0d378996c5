// Narrows a false formula down to its false conjuncts, and records the values in them.
#include <utility>

#include "frontend/typed/printer.h"
#include "frontend/typed/walk.h"
#include "interpreter/formulas.h"

namespace whyrel::interpreter {

using typed::Expr;

class Evaluator::Explanation {
 public:
  Explanation(Evaluator& evaluator, bool relational) : evaluator_(evaluator), relational_(relational) {}

  void narrow(const Expr& formula, const Scope& scope) {
    if (found_.size() >= kMostConjuncts || evaluator_.holds(formula, scope) != Truth::False) return;
    current_.path.push_back(formula->range);
    if (!narrow_within(formula, scope)) {
      const std::size_t before = current_.values.size();
      observe(formula, scope);
      const std::vector<Range> parts = false_parts(formula, scope);
      std::vector<Range>& path = found_.emplace_back(current_).path;
      path.insert(path.end() - 1, parts.begin(), parts.end());
      current_.values.resize(before);
    }
    current_.path.pop_back();
  }

  std::vector<FalseConjunct> conjuncts() && { return std::move(found_); }

 private:
  static constexpr std::size_t kMostConjuncts = 32;
  static constexpr std::size_t kMostValues = 12;

  // False if the formula is a conjunct itself.
  bool narrow_within(const Expr& formula, const Scope& scope) {
    const std::size_t before = found_.size();
    std::visit(Overloaded{
                   [&](const typed::Operation& form) {
                     if (form.op == Op::Implies) narrow(form.operands[1], scope);
                     if (form.op == Op::And) narrow_operands(form.operands, formula->range, scope);
                   },
                   [&](const typed::Old& form) { narrow(form.value, scope.old()); },
                   [&](const typed::OnSide& form) { narrow(form.value, scope.on(form.side)); },
                   [&](const typed::Let& form) { narrow_let(form.bindings, form.body, scope); },
                   [&](const typed::Quantifier& form) {
                     if (form.quantity == Quantity::Forall) narrow_instances(form, form.bindings, scope);
                   },
                   [&](const typed::PredicateUse& form) { narrow_definition(form, scope); },
                   [](const auto&) {},
               },
               formula->form);
    return found_.size() != before;
  }

  // The halves of `Both` have one range, so the path to each has the empty range at one end of the formula.
  void narrow_operands(const std::vector<Expr>& operands, Range whole, const Scope& scope) {
    const bool is_both = operands.size() == 2 && operands[0]->range == operands[1]->range;
    for (std::size_t i = 0; i < operands.size(); ++i) {
      const Position half = i == 0 ? whole.begin : whole.end;
      if (is_both) current_.path.push_back({whole.file, half, half});
      narrow(operands[i], scope);
      if (is_both) current_.path.pop_back();
    }
  }

  // Of a conjunct that has several goals: the fields that do not agree, or the false parts of a theory's definition.
  std::vector<Range> false_parts(const Expr& conjunct, const Scope& scope) {
    const typed::Program& program = evaluator_.program_;
    if (const auto* use = std::get_if<typed::Apply>(&conjunct->form)) {
      const ir::Function& function = program.logic.functions[use->function];
      return evaluator_.functions_.false_parts(function, function.body, values_of(use->arguments, scope));
    }
    std::vector<Range> fields;
    const auto* agreement = std::get_if<typed::AgreeOn>(&conjunct->form);
    if (agreement == nullptr) return fields;
    for (const FieldId id : agreement->field ? std::vector{*agreement->field} : program.layout.fields.ids()) {
      const Expr on_field = typed::make(typed::AgreeOn{agreement->regions, id}, Type::boolean());
      if (evaluator_.holds(on_field, scope) == Truth::False) fields.push_back(program.layout.fields[id].range);
    }
    return fields;
  }

  std::vector<Value> values_of(const std::vector<Expr>& exprs, const Scope& scope) {
    std::vector<Value> values;
    values.reserve(exprs.size());
    for (const Expr& expr : exprs) values.push_back(evaluator_.value(expr, scope));
    return values;
  }

  void narrow_let(Bindings rest, const Expr& body, const Scope& scope) {
    if (rest.empty()) return narrow(body, scope);
    const typed::Binding& first = rest.front();
    const Binding bound(scope, first.symbol, evaluator_.value(first.value, scope.on(first.side)));
    narrow_let(rest.subspan(1), body, scope);
  }

  void narrow_instances(const typed::Quantifier& form, Bindings rest, const Scope& scope) {
    if (rest.empty()) return narrow(form.body, scope);
    const typed::Binding& binding = rest.front();
    for (const Value& candidate : evaluator_.domain(form, binding, scope).values) {
      if (found_.size() >= kMostConjuncts || evaluator_.functions_.fuel().exhausted()) return;
      if (evaluator_.admits(binding, candidate, scope) != Truth::True) continue;
      const Binding bound(scope, binding.symbol, candidate);
      current_.values.push_back({binding.symbol->name, side_of(scope.on(binding.side)), candidate});
      narrow_instances(form, rest.subspan(1), scope);
      current_.values.pop_back();
    }
  }

  void narrow_definition(const typed::PredicateUse& form, const Scope& scope) {
    const typed::Predicate& definition = evaluator_.program_.predicates[form.predicate];
    if (!definition.body) return;
    Variables variables = parameters(definition, values_of(form.arguments, scope));
    narrow(definition.body, {scope.state, &variables, scope.side});
  }

  // Records the variables, heap reads and function values in `expr`.
  void observe(const Expr& expr, const Scope& scope) {
    const auto observe_parts = [&] { typed::for_each_child(expr, [&](const Expr& part) { observe(part, scope); }); };
    const auto observe_sides = [&](const BySide<Expr>& sides) {
      for (const Side side : kSides) {
        record(sides[side], scope.on(side));
        observe(sides[side], scope.on(side));
      }
    };
    std::visit(Overloaded{
                   [&](const typed::OnSide& form) { observe(form.value, scope.on(form.side)); },
                   [&](const typed::Agree& form) { observe_sides(form.values); },
                   [&](const typed::AgreeOn& form) { observe_disagreement(form, scope); },
                   [&](const typed::Operation& form) {
                     if (form.op == Op::Get || form.op == Op::Length) record(expr, scope);
                     observe_parts();
                   },
                   [&](const typed::Old&) { record(expr, scope); },
                   [&](const typed::Let& form) {
                     evaluator_.with_values(form.bindings, scope, [&] {
                       observe(form.body, scope);
                       return Value{};
                     });
                   },
                   [&](const typed::Quantifier&) { observe_parts(); },
                   [&](const typed::PredicateUse&) { observe_parts(); },
                   [&](const auto&) {
                     record(expr, scope);
                     observe_parts();
                   },
               },
               expr->form);
  }

  // Records the first object that is not paired, or whose field is not related to its partner's.
  void observe_disagreement(const typed::AgreeOn& form, const Scope& scope) {
    for (const Side side : kSides) {
      Region members;
      collect_references(evaluator_.value(form.regions[side], scope.on(side)), members);
      for (const auto& [member, object] : scope.state->heaps[side].objects) {
        for (const auto& entry : object.fields) {
          const FieldId field = entry.first;
          if (!members.contains(member) || field != form.field.value_or(field)) continue;
          if (observe_pair(*scope.state, side, member, field)) return;
        }
      }
    }
  }

  bool observe_pair(const State& state, Side side, Reference member, FieldId field) {
    const std::optional<Reference> partner = state.partner(side, member);
    if (!partner) {
      current_.values.push_back({"an object that is not paired", side, {member}});
      return true;
    }
    const BySide<Value> pair{{side == Side::Left ? member : *partner}, {side == Side::Left ? *partner : member}};
    const BySide<Value> held{*state.heaps.left.field(pair.left, field), *state.heaps.right.field(pair.right, field)};
    if (agree(state, held.left, held.right) != Truth::False) return false;
    for (const Side each : kSides) {
      current_.values.push_back({"paired objects", each, pair[each]});
      current_.values.push_back({"their field " + evaluator_.program_.layout.fields[field].name, each, held[each]});
    }
    return true;
  }

  void record(const Expr& expr, const Scope& scope) {
    if (current_.values.size() >= kMostValues) return;
    Observation observation{typed::to_text(evaluator_.program_, expr), side_of(scope), evaluator_.value(expr, scope)};
    const auto repeats = [&](const Observation& earlier) {
      return earlier.text == observation.text && earlier.side == observation.side;
    };
    if (observation.value.known() && !is_literal(expr) && std::ranges::none_of(current_.values, repeats)) {
      current_.values.push_back(std::move(observation));
    }
  }

  static bool is_literal(const Expr& expr) {
    return std::holds_alternative<typed::Integer>(expr->form) || std::holds_alternative<typed::Boolean>(expr->form) ||
           std::holds_alternative<typed::Null>(expr->form) || std::holds_alternative<typed::UnitValue>(expr->form);
  }

  std::optional<Side> side_of(const Scope& scope) const {
    return relational_ ? std::optional(scope.side) : std::nullopt;
  }

  Evaluator& evaluator_;
  bool relational_;
  FalseConjunct current_;
  std::vector<FalseConjunct> found_;
};

std::vector<FalseConjunct> Evaluator::explain(const Expr& formula, const Scope& scope, bool relational) {
  Explanation explanation(*this, relational);
  explanation.narrow(formula, scope);
  return std::move(explanation).conjuncts();
}

}  // namespace whyrel::interpreter
