#include "vcgen/encoding/functions.h"

#include <algorithm>

#include "vcgen/encoding/encoder.h"
#include "vcgen/ir/build.h"

namespace whyrel::vcgen {
namespace {

constexpr std::size_t kLargestAbbreviation = 40;

bool has_cases_on(const ir::Expr& expr, const ir::Binder& parameter) {
  const auto* test = std::get_if<ir::DataOperation>(&expr->form);
  const auto is_parameter = [&](const ir::Expr& operand) {
    const auto* bound = std::get_if<ir::Bound>(&operand->form);
    return bound != nullptr && bound->binder == parameter;
  };
  bool found = test != nullptr && test->kind == ir::DataOperation::Kind::Test && is_parameter(test->operands[0]);
  const auto* let = std::get_if<ir::Let>(&expr->form);
  if (let != nullptr && is_parameter(let->value)) found = has_cases_on(let->body, let->binder);
  ir::for_each_child(expr, [&](const ir::Expr& child) { found = found || has_cases_on(child, parameter); });
  return found;
}

// The definition at each constructor of one argument. It needs no fuel, as each use takes a constructor apart.
Term by_constructors(Background& background, smt::Function function, std::size_t position, const Schema& definition) {
  smt::Store& store = background.store();
  Terms cases;
  for (const smt::Constructor& constructor : store[store[function].parameters[position]].constructors) {
    Terms variables = background.fresh_arguments(constructor.make);
    Terms arguments = background.fresh_arguments(function);
    const Term made = store.apply(constructor.make, variables);
    variables.insert(variables.end(), arguments.begin(), arguments.end());
    arguments[position] = made;
    cases.push_back(store.forall(variables, definition(arguments), {{store.apply(function, arguments)}}));
  }
  return store.conjunction(cases);
}

}  // namespace

Functions::Functions(Encoder& encoder, std::set<ir::AdmissionId> withheld)
    : encoder_(encoder), withheld_(std::move(withheld)), evaluation_(encoder.background, *this) {}

// A small body with no cases is put in place of each use. Any other function keeps its name, for patterns to match.
bool Functions::is_abbreviation(FunctionId id) {
  const ir::Function& function = encoder_.program.logic.functions[id];
  if (!function.body || function.admission) return false;
  if (!sizes_.contains(id)) {
    std::size_t size = 0;
    const std::function<void(const ir::Expr&)> measure = [&](const ir::Expr& expr) {
      const bool has_cases =
          std::holds_alternative<ir::Conditional>(expr->form) || std::holds_alternative<ir::Quantifier>(expr->form);
      size += has_cases ? kLargestAbbreviation + 1 : 1;
      const auto* call = std::get_if<ir::Apply>(&expr->form);
      if (call != nullptr && is_abbreviation(call->function)) size += sizes_.at(call->function);
      ir::for_each_child(expr, measure);
    };
    measure(function.body);
    sizes_.emplace(id, size);
  }
  return sizes_.at(id) <= kLargestAbbreviation;
}

Term Functions::equation(FunctionId id, const Terms& arguments, Fuel fuel) {
  const Term applied = encoder_.store.apply(symbols_.at(id), arguments);
  const Term equal = encoder_.store.equal(applied, unfolded(applied, fuel));
  const Term guarded = encoder_.store.implies(domain(applied).value(), equal);
  return restate_ ? restate_(guarded) : guarded;
}

const ir::Function* Functions::defined(smt::Function function) const {
  const auto found = definitions_.find(encoder_.background.traits(function).unfuelled.value_or(function));
  return found != definitions_.end() ? &encoder_.program.logic.functions[found->second] : nullptr;
}

// A recursive equation holds only under the precondition, since termination was shown only there.
std::optional<Term> Functions::domain(Term application) {
  const smt::Node& node = encoder_.store[application];
  const ir::Function* function = defined(node.function);
  if (function == nullptr) return std::nullopt;
  if (!function->admission || !function->precondition) return smt::Store::kTrue;
  return encoder_.term(function->precondition, encoder_.bind(function->parameters, node.arguments, Scope{}));
}

Term Functions::unfolded(Term application, Fuel fuel) {
  const smt::Node& node = encoder_.store[application];
  const ir::Function& function = *defined(node.function);
  Scope scope = encoder_.bind(function.parameters, node.arguments, Scope{});
  if (function.admission) scope.recursion = {*function.admission, fuel};
  return encoder_.values.pack(encoder_.value(function.body, scope));
}

Term Functions::expanded(Term term) {
  const smt::Node& node = encoder_.store[term];
  const ir::Function* function = node.kind == smt::Kind::Apply ? defined(node.function) : nullptr;
  return function != nullptr && !function->admission ? unfolded(term) : term;
}

bool Functions::is_existential(smt::Function function) const {
  const ir::Function* found = defined(function);
  const auto* body = found != nullptr && !found->admission ? std::get_if<ir::Quantifier>(&found->body->form) : nullptr;
  return body != nullptr && body->quantity == Quantity::Exists;
}

// That the application has the value that evaluation gives, if it gives one.
Term Functions::evaluated(FunctionId id, const Terms& arguments) {
  const Term applied = encoder_.store.apply(symbols_.at(id), arguments);
  const std::optional<Term> value = evaluation_.value(applied);
  return value ? encoder_.store.equal(applied, *value) : smt::Store::kTrue;
}

smt::Function Functions::symbol(FunctionId id) {
  if (const auto found = symbols_.find(id); found != symbols_.end()) return found->second;
  const ir::Function& function = encoder_.program.logic.functions[id];
  std::vector<smt::Sort> sorts;
  sorts.reserve(function.parameters.size());
  for (const ir::Binder& parameter : function.parameters) sorts.push_back(encoder_.values.sort(parameter->type));
  const Traits traits{.role = Traits::Role::Theory, .approximate = function.admission || function.approximate};
  const smt::Function declared =
      encoder_.background.declare(function.name, sorts, encoder_.values.sort(function.result), traits);
  symbols_.emplace(id, declared);
  if (!function.body || is_withheld(function.admission)) return declared;
  definitions_.emplace(declared, id);
  if (function.admission) {
    recursive_.try_emplace(id, encoder_.background, declared, [this, id](const Terms& arguments, Fuel fuel) {
      return encoder_.store.conjunction({equation(id, arguments, fuel), evaluated(id, arguments)});
    });
    for (std::size_t i = 0; i < function.parameters.size(); ++i) {
      if (!has_cases_on(function.body, function.parameters[i])) continue;
      encoder_.background.attach(declared, [this, id, declared, i] {
        return by_constructors(encoder_.background, declared, i,
                               [&](const Terms& arguments) { return equation(id, arguments, Fuel::none()); });
      });
    }
  } else {
    encoder_.background.define(declared, [this, id](const Terms& arguments) { return equation(id, arguments, {}); });
  }
  return declared;
}

Value Functions::apply(const ir::Apply& form, const Scope& scope) {
  const ir::Function& function = encoder_.program.logic.functions[form.function];
  if (is_abbreviation(form.function)) {
    return encoder_.value(function.body, encoder_.bind(function.parameters, form.arguments, scope));
  }
  const Terms arguments = encoder_.packed(form.arguments, scope);
  const smt::Function base = symbol(form.function);
  const auto fuelled = recursive_.find(form.function);
  if (fuelled == recursive_.end())
    return encoder_.values.unpack(function.result, encoder_.store.apply(base, arguments));
  const bool recurs = scope.recursion && scope.recursion->first == function.admission;
  return encoder_.values.unpack(function.result,
                                fuelled->second.apply(arguments, recurs ? scope.recursion->second : Fuel{}));
}

Terms Functions::measures(Term application) {
  const smt::Node& node = encoder_.store[application];
  const smt::Function base = encoder_.background.traits(node.function).unfuelled.value_or(node.function);
  for (const auto& [id, fuelled] : recursive_) {
    if (fuelled.base() != base) continue;
    const ir::Function& function = encoder_.program.logic.functions[id];
    return encoder_.packed(function.measures, encoder_.bind(function.parameters, node.arguments, Scope{}));
  }
  return {};
}

Terms Functions::refills() {
  Terms found;
  for (auto& [id, fuelled] : recursive_) {
    if (encoder_.hypotheses.has_reached(fuelled.base())) found.push_back(fuelled.refill());
  }
  return found;
}

Terms Functions::recursive_uses() {
  Terms found;
  for (auto& [id, fuelled] : recursive_) {
    if (encoder_.hypotheses.has_reached(fuelled.base()))
      found.push_back(fuelled.apply(encoder_.background.fresh_arguments(fuelled.base()), Fuel{}));
  }
  return found;
}

}  // namespace whyrel::vcgen
