#include "frontend/theory/translation/translator.h"

#include <algorithm>
#include <ranges>

#include "vcgen/ir/build.h"

namespace whyrel::frontend::theory {
namespace {

using Data = ir::DataOperation;

const Data* construction(const ir::Expr& value) {
  const auto* data = std::get_if<Data>(&value->form);
  return data != nullptr && data->kind == Data::Kind::Construct ? data : nullptr;
}

bool is_variable(const ir::Expr& value) {
  return std::holds_alternative<ir::Bound>(value->form) || std::holds_alternative<ir::Read>(value->form);
}

// Whether it is cheap to repeat, such as the subject of `match a, b with`.
bool is_small(const ir::Expr& value) {
  const Data* data = construction(value);
  return is_variable(value) || (data != nullptr && std::ranges::all_of(data->operands, is_variable));
}

ir::Expr choice(const ir::Expr& condition, const ir::Expr& then, const ir::Expr& otherwise, Range range = {}) {
  if (ir::is_constant(condition, true)) return then;
  return ir::make(ir::Conditional{condition, then, otherwise}, then->type, range);
}

}  // namespace

ir::Expr equation_of(const ir::Expr& left, const ir::Expr& right, Range range) {
  return ir::operation(left->type == Type::boolean() ? Op::Iff : Op::Equal, {left, right}, range);
}

ir::Expr test_of(const Symbol& constructor, const ir::Expr& subject) {
  if (constructor.member_of->constructors.size() == 1) return ir::boolean(true);
  return ir::make(Data{Data::Kind::Test, subject->type.sort_id(), constructor.index, 0, {subject}}, Type::boolean());
}

ir::Expr select_of(const Symbol& constructor, std::uint32_t field, const ir::Expr& subject, Type result) {
  if (const Data* built = construction(subject); built != nullptr && built->constructor == constructor.index) {
    return built->operands[field];
  }
  return ir::make(Data{Data::Kind::Select, subject->type.sort_id(), constructor.index, field, {subject}},
                  std::move(result));
}

Translator::Translator(Instances& instances, const Call& call, const std::vector<ir::Expr>& arguments)
    : Translator(instances, substitution_of(call), call.symbol->full_name()) {
  assign(call.symbol->parameters, arguments);
}

Call Translator::instance(const Call& call) {
  // A recursive call lacks the type parameters that were inferred after it, and keeps them as they are.
  std::vector<Ty> arguments = call.symbol->type_parameters;
  std::ranges::copy(call.type_arguments, arguments.begin());
  return {call.symbol, instances_.types().resolve(arguments, types_)};
}

void Translator::assign(const Variables& variables, const std::vector<ir::Expr>& values) {
  for (std::size_t i = 0; i < variables.size(); ++i) values_.insert_or_assign(variables[i], values.at(i));
}

std::vector<ir::Binder> Translator::bind(const Variables& variables) {
  std::vector<ir::Binder> binders;
  binders.reserve(variables.size());
  for (const Variable* variable : variables) binders.push_back(ir::make_binder(variable->name, sort(variable->type)));
  assign(variables, values_of(binders));
  return binders;
}

std::vector<ir::Expr> Translator::values(const std::vector<TermPtr>& terms) {
  std::vector<ir::Expr> all;
  all.reserve(terms.size());
  for (const TermPtr& term : terms) all.push_back(value(*term));
  return all;
}

ir::Expr Translator::translate(const Term& term, bool as_goal) {
  instances_.spend();
  const Type type = sort(term.type);
  const auto unit = [&] { return ir::make(ir::UnitValue{}, type, term.range); };
  if (type == Type::unit()) return unit();
  const auto& operands = term.operands;
  return std::visit(
      Overloaded{
          [&](const Literal& form) { return ir::make(form.value, type, term.range); },
          [&](const Reference& form) { return ir::make(values_.at(form.variable)->form, type, term.range); },
          [&](const Call& form) { return instances_.call(instance(form), values(operands), term.range); },
          [&](const Connective& form) { return connective(form.op, term, as_goal); },
          [&](const If&) {
            const ir::Expr condition = value(*operands[0]);
            const ir::Expr then = translate(*operands[1], as_goal);
            return choice(condition, then, translate(*operands[2], as_goal), term.range);
          },
          [&](const Match& form) { return match(form, term, as_goal); },
          [&](const Quantified& form) { return quantified(form, term, as_goal); },
          [&](const Lambda&) { return lift(term); },
          [&](const Application&) {
            const std::vector<ir::Expr> parts = values(operands);
            return instances_.apply(parts[0], parts[1], term.range);
          },
          [&](const Unknown&) { return lift(term); },
          [&](const Assertion&) { return unit(); },
          [&](const Hint& form) { return hint(form, term, as_goal); },
      },
      term.form);
}

ir::Expr Translator::lift(const Term& term) {
  std::vector<ir::Expr> captured;
  for (const Variable* variable : free_variables(term)) captured.push_back(values_.at(variable));
  return instances_.lifted(term, types_, owner_, std::move(captured));
}

ir::Expr Translator::connective(Op op, const Term& term, bool as_goal) {
  std::vector<ir::Expr> operands;
  for (const TermPtr& operand : term.operands) {
    const bool positive = op == Op::And || op == Op::Or || (op == Op::Implies && !operands.empty());
    operands.push_back(translate(*operand, as_goal && positive));
  }
  if (op == Op::Equal) return equation_of(operands[0], operands[1], term.range);
  return ir::operation(op, std::move(operands), term.range);
}

// To prove `a by b`, prove b, and a from it. To prove `a so b`, prove a, and b from it. Either implies a, and hints are
// followed only in positive positions, so the goal only gets stronger.
ir::Expr Translator::hint(Hint form, const Term& term, bool as_goal) {
  if (!as_goal) return value(*term.operands[0]);
  const ir::Expr first = goal(*term.operands[form.by ? 1 : 0]);
  const ir::Expr premise = goal(*term.operands[form.by ? 1 : 0]);  // A copy with binders of its own.
  return ir::operation(Op::And, {first, ir::implies(premise, goal(*term.operands[form.by ? 0 : 1]))}, term.range);
}

ir::Expr Translator::quantified(const Quantified& form, const Term& term, bool as_goal) {
  ir::Quantifier result{form.quantity, bind(form.variables)};
  result.body = translate(*term.operands.front(), as_goal);
  std::size_t next = 1;
  for (const std::size_t size : form.trigger_sizes) {
    auto& trigger = result.triggers.emplace_back();
    while (trigger.size() < size) trigger.push_back(value(*term.operands[next++]));
  }
  return ir::make(std::move(result), Type::boolean(), term.range);
}

ir::Expr Translator::field(const Pattern& pattern, std::uint32_t position, const ir::Expr& subject) {
  const Symbol& constructor = *pattern.constructor;
  if (constructor.kind == Symbol::Kind::Constructor) {
    return select_of(constructor, position, subject, sort(pattern.parts[position].type));
  }
  const Call read{constructor.member_of->fields[position], instances_.types()[pattern.type].arguments};
  return instances_.call(instance(read), {subject});
}

Destructuring Translator::destructure(const Pattern& pattern, const ir::Expr& subject) {
  instances_.spend();
  Destructuring result{ir::boolean(true)};
  switch (pattern.kind) {
    case Pattern::Kind::Wildcard:
      break;
    case Pattern::Kind::Truth:
      result.test = pattern.truth ? subject : ir::negation(subject);
      break;
    case Pattern::Kind::Bind:
      result = destructure(pattern.parts.front(), subject);
      result.values.emplace_back(pattern.variable, subject);
      break;
    case Pattern::Kind::Constructor: {
      std::vector<ir::Expr> tests{test_of(*pattern.constructor, subject)};
      for (std::uint32_t i = 0; i < pattern.parts.size(); ++i) {
        const Destructuring part = destructure(pattern.parts[i], field(pattern, i, subject));
        tests.push_back(part.test);
        result.values.insert(result.values.end(), part.values.begin(), part.values.end());
      }
      result.test = ir::conjunction(std::move(tests));
      break;
    }
    case Pattern::Kind::Or:
      // The first alternative that matches gives the values.
      result = destructure(pattern.parts.back(), subject);
      for (std::size_t i = pattern.parts.size() - 1; i-- > 0;) {
        const Destructuring earlier = destructure(pattern.parts[i], subject);
        for (auto& [variable, value] : result.values) {
          const auto same = std::ranges::find(earlier.values, variable, [](const auto& entry) { return entry.first; });
          value = choice(earlier.test, same->second, value);
        }
        result.test = ir::disjunction({earlier.test, result.test});
      }
      break;
  }
  return result;
}

ir::Expr Translator::arm(const Destructuring& parts, const Term& body, bool as_goal) {
  std::vector<std::pair<ir::Binder, ir::Expr>> lets;
  lets.reserve(parts.values.size());
  for (const auto& [variable, value] : parts.values) lets.emplace_back(bind({variable}).front(), value);
  ir::Expr result = translate(body, as_goal);
  for (const auto& [binder, value] : std::views::reverse(lets)) result = ir::let(binder, value, result);
  return result;
}

// The patterns cover every value, so the last one needs no test.
ir::Expr Translator::match(const Match& form, const Term& term, bool as_goal) {
  const Pattern& first = form.patterns.front();
  if (first.kind == Pattern::Kind::Wildcard) return translate(*term.operands[1], as_goal);
  const ir::Expr whole = value(*term.operands.front());
  const bool only_names = first.kind == Pattern::Kind::Bind && first.parts.front().kind == Pattern::Kind::Wildcard;
  const ir::Binder name = only_names || is_small(whole) ? nullptr : ir::make_binder("subject", whole->type);
  const ir::Expr subject = name ? ir::bound(name) : whole;

  std::vector<std::pair<ir::Expr, ir::Expr>> arms;
  for (const Pattern& pattern : form.patterns) {
    const Destructuring parts = destructure(pattern, subject);
    arms.emplace_back(parts.test, arm(parts, *term.operands[arms.size() + 1], as_goal));
    if (ir::is_constant(parts.test, true)) break;
  }
  ir::Expr result = arms.back().second;
  for (std::size_t i = arms.size() - 1; i-- > 0;) result = choice(arms[i].first, arms[i].second, result, term.range);
  return name ? ir::let(name, whole, result) : result;
}

}  // namespace whyrel::frontend::theory
