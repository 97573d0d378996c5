#include "frontend/theory/typing/inference.h"

#include <algorithm>
#include <ranges>

#include "frontend/theory/rejection.h"

namespace whyrel::frontend::theory {

Ty Inference::unknown(Range range) { return met_.emplace_back(types_.unknown(), range).first; }

Ty Inference::type(const syntax::TypeTerm& written) {
  std::vector<Ty> arguments;
  arguments.reserve(written.arguments.size());
  for (const syntax::TypeTerm& argument : written.arguments) arguments.push_back(type(argument));
  switch (written.kind) {
    case syntax::TypeTerm::Kind::Variable:
      return met_.emplace_back(types_.variable(written.name.last), written.range).first;
    case syntax::TypeTerm::Kind::Tuple:
      return arguments.empty() ? types_.unit() : types_.apply(*model_.tuple(arguments.size()).member_of, arguments);
    case syntax::TypeTerm::Kind::Function:
      return types_.curried({arguments.begin(), arguments.end() - 1}, arguments.back());
    case syntax::TypeTerm::Kind::Named:
      break;
  }
  const TypeSymbol& head = names_.type(written.name);
  if (head.parameters.size() != arguments.size()) {
    reject("type", written.range, "the type `{}` takes {} argument(s), but has {} here", written.name.text(),
           head.parameters.size(), arguments.size());
  }
  return types_.apply(head, std::move(arguments));
}

const Variable* Inference::variable(const syntax::Binder& binder) {
  return model_.variable(binder.name.last, binder.type ? type(*binder.type) : unknown(binder.name.range),
                         binder.name.range);
}

void Inference::enter(const Variables& parameters) {
  std::set<std::string> seen;
  for (const Variable* parameter : parameters) {
    if (parameter->name != "_" && !seen.insert(parameter->name).second) {
      reject("type", parameter->range, "the variable `{}` is bound twice", parameter->name);
    }
    scope_.push_back({parameter, true});
  }
}

std::vector<Ty> Inference::generalise(const std::vector<Ty>& types) {
  std::vector<Ty> variables;
  for (const Ty type : types) {
    for (const Ty part : types_.parts(type)) {
      if (types_[part].head == nullptr) types_.unify(part, types_.variable("'_" + std::to_string(++generalised_)));
    }
    types_.add_variables(type, variables);
  }
  return variables;
}

std::vector<Ty> Inference::generalise() {
  std::vector<Ty> all;
  all.reserve(met_.size());
  for (const auto& [type, range] : met_) all.push_back(type);
  return generalise(all);
}

void Inference::require_determined(const std::vector<Ty>& variables, const std::string& name) {
  for (const auto& [type, range] : met_) {
    for (const Ty part : types_.parts(type)) {
      if (types_[part].head == nullptr) reject("type", range, "cannot infer the type of this; write it out");
      if (types_.is(part, TypeSymbol::Kind::Variable) && std::ranges::count(variables, part) == 0) {
        reject("type", range, "the type variable `{}` is not a parameter of `{}`", types_.show(part), name);
      }
    }
  }
}

Inference::Instance Inference::instantiate(const Symbol& symbol, Range range) {
  std::vector<Ty> arguments = symbol.type_parameters;
  for (Ty& argument : arguments) {
    argument = met_.emplace_back(monomorphic_.contains(&symbol) ? argument : types_.unknown(), range).first;
  }
  const Substitution at = substitution_of(symbol.type_parameters, arguments);
  return {
      {&symbol, arguments}, types_.resolve(types_of(symbol.parameters), at), types_.resolve(symbol.result->type, at)};
}

// Applies the shortest chain of coercions that leads to the expected type's head. Null if none is needed or exists.
TermPtr Inference::coerce(const TermPtr& term, Ty expected) {
  const TypeSymbol* goal = types_[expected].head;
  if (coercions_.empty() || goal == nullptr || types_[term->type].head == goal) return nullptr;
  std::vector<std::pair<const TypeSymbol*, Symbols>> reached{{types_[term->type].head, {}}};
  for (std::size_t i = 0; i < reached.size(); ++i) {
    const auto [head, path] = reached[i];
    if (head == goal) {
      TermPtr result = term;
      for (const Symbol* step : path) result = apply(*step, {result}, term->range);
      return result;
    }
    for (const Symbol* step : coercions_) {
      const TypeSymbol* target = types_[step->result->type].head;
      const auto leads_there = [&](const auto& entry) { return entry.first == target; };
      if (types_[step->parameters.front()->type].head != head || std::ranges::any_of(reached, leads_there)) continue;
      reached.emplace_back(target, path).second.push_back(step);
    }
  }
  return nullptr;
}

TermPtr Inference::fit(TermPtr term, Ty expected) {
  if (TermPtr coerced = coerce(term, expected)) term = std::move(coerced);
  if (!types_.unify(term->type, expected)) {
    reject("type", term->range, "this has type `{}`, but `{}` is expected", types_.show(term->type),
           types_.show(expected));
  }
  return term;
}

const Variable* Inference::find_local(const syntax::Name& name) const {
  for (const Local& local : std::views::reverse(scope_)) {
    if (name.qualifiers.empty() && local.variable->name == name.last) return local.variable;
  }
  return nullptr;
}

TermPtr Inference::apply(const syntax::Name& name, std::vector<TermPtr> arguments, Range range) {
  const Range head = arguments.empty() ? range : name.range;
  if (const Variable* local = find_local(name)) {
    note_use(model_.recorder, name, local->range);
    return apply(make_term({Reference{local}, local->type, head}), arguments, range);
  }
  if (name.last == "True" || name.last == "False") {
    return apply(make_term({Literal{ir::Boolean{name.last == "True"}}, types_.boolean(), head}), arguments, range);
  }
  return apply(names_.value(name, realm_), std::move(arguments), range);
}

TermPtr Inference::apply(const Symbol& symbol, std::vector<TermPtr> arguments, Range range) {
  Instance instance = instantiate(symbol, range);
  const auto given = static_cast<std::ptrdiff_t>(std::min(arguments.size(), instance.parameters.size()));
  Term call{std::move(instance.call),
            types_.curried({instance.parameters.begin() + given, instance.parameters.end()}, instance.result), range};
  for (std::size_t i = 0; std::cmp_less(i, given); ++i) {
    call.operands.push_back(fit(std::move(arguments[i]), instance.parameters[i]));
  }
  return apply(make_term(std::move(call)), {arguments.begin() + given, arguments.end()}, range);
}

TermPtr Inference::apply(TermPtr function, const std::vector<TermPtr>& arguments, Range range) {
  for (const TermPtr& argument : arguments) {
    const Ty parameter = unknown(argument->range);
    const Ty result = unknown(range);
    const Ty wanted = types_.function(parameter, result);
    if (TermPtr coerced = coerce(function, wanted)) function = std::move(coerced);
    if (!types_.unify(function->type, wanted)) {
      reject("type", argument->range, "one argument too many: what comes before it has type `{}`",
             types_.show(function->type));
    }
    function = make_term({Application{}, result, range, {function, fit(argument, parameter)}});
  }
  return function;
}

std::vector<TermPtr> Inference::infer_all(const std::vector<syntax::Term>& terms, std::size_t first) {
  std::vector<TermPtr> all;
  for (std::size_t i = first; i < terms.size(); ++i) all.push_back(infer(terms[i]));
  return all;
}

TermPtr Inference::application(const syntax::Term& term) {
  const syntax::Term& head = term.operands.front();
  if (head.kind == syntax::Term::Kind::Name) return apply(head.name, infer_all(term.operands, 1), term.range);
  TermPtr function = infer(head);
  return apply(std::move(function), infer_all(term.operands, 1), term.range);
}

const Symbol* Inference::program_equality(Ty type, Range range) const {
  for (const Symbol* symbol : std::views::reverse(names_.equalities())) {
    if (types_[type].head == nullptr) reject("type", range, "cannot tell which `=` this is; write out the type");
    const Ty compared = symbol->parameters.front()->type;
    if (types_.is(compared, TypeSymbol::Kind::Variable) || types_[compared].head == types_[type].head) return symbol;
  }
  return nullptr;
}

TermPtr Inference::equality(Op op, TermPtr left, TermPtr right, Range range) {
  if (TermPtr coerced = coerce(left, right->type)) left = std::move(coerced);
  right = fit(std::move(right), left->type);
  if (const Symbol* own = realm_ == Realm::Program ? program_equality(left->type, range) : nullptr) {
    const TermPtr equal = fit(apply(*own, {left, right}, range), types_.boolean());
    return op == Op::Equal ? equal : make_term({Connective{Op::Not}, types_.boolean(), range, {equal}});
  }
  return make_term({Connective{op}, types_.boolean(), range, {std::move(left), std::move(right)}});
}

TermPtr Inference::chain(const syntax::Term& term) {
  const std::vector<TermPtr> operands = infer_all(term.operands);
  std::vector<TermPtr> links;
  for (std::size_t i = 0; i < term.names.size(); ++i) {
    const syntax::Name& name = term.names[i];
    const Range range{term.range.file, term.operands[i].range.begin, term.operands[i + 1].range.end};
    links.push_back(name.last == "(=)" || name.last == "(<>)"
                        ? equality(name.last == "(=)" ? Op::Equal : Op::NotEqual, operands[i], operands[i + 1], range)
                        : apply(name, {operands[i], operands[i + 1]}, range));
  }
  if (links.size() == 1) return links.front();
  for (TermPtr& link : links) link = fit(link, types_.boolean());
  return make_term({Connective{Op::And}, types_.boolean(), term.range, std::move(links)});
}

TermPtr Inference::infer_in(Realm realm, const syntax::Term& term) {
  const Realm outer = std::exchange(realm_, realm);
  TermPtr result = infer(term);
  realm_ = outer;
  return result;
}

TermPtr Inference::check_in(Realm realm, const syntax::Term& term, Ty expected) {
  return fit(infer_in(realm, term), expected);
}

TermPtr Inference::of_formulas(decltype(Term::form) form, const syntax::Term& term) {
  const bool assertion = std::holds_alternative<Assertion>(form);
  Term result{std::move(form), assertion ? types_.unit() : types_.boolean(), term.range};
  for (const syntax::Term& operand : term.operands) {
    result.operands.push_back(check_in(assertion ? Realm::Logic : realm_, operand, types_.boolean()));
  }
  return make_term(std::move(result));
}

TermPtr Inference::unit(Range range) { return make_term({Literal{ir::UnitValue{}}, types_.unit(), range}); }

TermPtr Inference::conditional(const syntax::Term& term) {
  TermPtr condition = formula(term.operands[0]);
  TermPtr then = infer(term.operands[1]);
  if (term.operands.size() == 2 && !types_.unify(then->type, types_.unit())) {
    reject("type", term.range, "this `if` gives a value of type `{}`, so it needs an `else`", types_.show(then->type));
  }
  TermPtr otherwise = term.operands.size() == 2 ? unit() : check(term.operands[2], then->type);
  return make_term({If{}, then->type, term.range, {std::move(condition), then, std::move(otherwise)}});
}

TermPtr Inference::sequence(const syntax::Term& term) {
  const std::vector<TermPtr> steps = infer_all(term.operands);
  TermPtr rest = steps.back();
  for (std::size_t i = steps.size() - 1; i-- > 0;) {
    rest = make_term({Match{{{Pattern::Kind::Wildcard, steps[i]->type}}}, rest->type, term.range, {steps[i], rest}});
  }
  return rest;
}

TermPtr Inference::quantified(const syntax::Term& term) {
  Quantified form{term.kind == syntax::Term::Kind::Forall ? Quantity::Forall : Quantity::Exists};
  for (const syntax::Binder& binder : term.binders) form.variables.push_back(variable(binder));
  enter(form.variables);
  std::vector<TermPtr> operands{formula(term.operands.front())};
  for (const auto& trigger : term.triggers) {
    form.trigger_sizes.push_back(trigger.size());
    for (TermPtr& part : infer_all(trigger)) operands.push_back(std::move(part));
  }
  leave(form.variables.size());
  return make_term({std::move(form), types_.boolean(), term.range, std::move(operands)});
}

TermPtr Inference::lambda(const syntax::Term& term) {
  Variables parameters;
  for (const syntax::Binder& binder : term.binders) parameters.push_back(variable(binder));
  enter(parameters);
  TermPtr body = infer(term.operands.front());
  leave(parameters.size());
  for (const Variable* parameter : std::views::reverse(parameters)) {
    body = make_term({Lambda{parameter}, types_.function(parameter->type, body->type), term.range, {body}});
  }
  return body;
}

TermPtr Inference::unknown_value(Unknown::Reason reason, Ty type, Range range) const {
  Term value{Unknown{reason}, type, range};
  for (const Local& local : scope_) {
    if (local.free) value.operands.push_back(reference_to(local.variable));
  }
  return make_term(std::move(value));
}

TermPtr Inference::infer(const syntax::Term& term) {
  using Kind = syntax::Term::Kind;
  switch (term.kind) {
    case Kind::Name:
      return apply(term.name, {}, term.range);
    case Kind::Integer:
      return make_term({Literal{ir::Integer{term.name.last}}, types_.integer(), term.range});
    case Kind::Application:
      return application(term);
    case Kind::Field:
      if (const Symbol* field = names_.find_field(term.name))
        return apply(*field, infer_all(term.operands), term.range);
      return apply(term.name, infer_all(term.operands), term.range);
    case Kind::Chain:
      return chain(term);
    case Kind::Not:
      return of_formulas(Connective{Op::Not}, term);
    case Kind::And:
      return of_formulas(Connective{Op::And}, term);
    case Kind::Or:
      return of_formulas(Connective{Op::Or}, term);
    case Kind::Implies:
      return of_formulas(Connective{Op::Implies}, term);
    case Kind::Iff:
      return of_formulas(Connective{Op::Iff}, term);
    case Kind::By:
    case Kind::So:
      return of_formulas(Hint{term.kind == Kind::By}, term);
    case Kind::Assert:
      return of_formulas(Assertion{}, term);
    case Kind::If:
      return conditional(term);
    case Kind::Match:
      return match(term);
    case Kind::Sequence:
      return sequence(term);
    case Kind::Forall:
    case Kind::Exists:
      return realm_ == Realm::Logic ? quantified(term) : infer_in(Realm::Logic, term);
    case Kind::Pure:
      return infer_in(Realm::Logic, term.operands.front());
    case Kind::Fun:
      return lambda(term);
    case Kind::Tuple:
      if (term.operands.empty()) return unit(term.range);
      return apply(model_.tuple(term.operands.size()), infer_all(term.operands), term.range);
    case Kind::Record:
    case Kind::Update:
      return record(term);
    case Kind::Cast:
      return check(term.operands.front(), type(*term.type));
    case Kind::Any:
      return unknown_value(Unknown::Reason::Any, type(*term.type), term.range);
    case Kind::Absurd:
      break;
  }
  return unknown_value(Unknown::Reason::Absurd, unknown(term.range), term.range);
}

TermPtr let_term(const Variable* variable, TermPtr value, TermPtr term) {
  const Pattern name{Pattern::Kind::Bind, variable->type, {{Pattern::Kind::Wildcard, variable->type}}, variable};
  const Ty type = term->type;
  const Range range = term->range;
  return make_term({Match{{name}}, type, range, {std::move(value), std::move(term)}});
}

}  // namespace whyrel::frontend::theory
