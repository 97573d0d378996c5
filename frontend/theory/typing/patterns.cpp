// The part of Inference that deals with records, patterns and matches.
#include <algorithm>

#include "frontend/theory/rejection.h"
#include "frontend/theory/typing/coverage.h"
#include "frontend/theory/typing/inference.h"

namespace whyrel::frontend::theory {
namespace {

const Variable* named(const Variables& variables, const std::string& name) {
  const auto found = std::ranges::find(variables, name, &Variable::name);
  return found == variables.end() ? nullptr : *found;
}

}  // namespace

std::pair<const TypeSymbol*, std::vector<std::size_t>> Inference::labels(const std::vector<syntax::Name>& names) const {
  const TypeSymbol* record = names_.field(names.front()).member_of;
  std::vector<std::size_t> positions;
  for (const syntax::Name& name : names) {
    const Symbol& field = names_.field(name);
    if (field.member_of != record) reject("type", name.range, "`{}` is no field of `{}`", name.last, record->name);
    if (std::ranges::count(positions, field.index) != 0) {
      reject("type", name.range, "the field `{}` is given twice", name.last);
    }
    positions.push_back(field.index);
  }
  return {record, positions};
}

TermPtr Inference::record(const syntax::Term& term) {
  const auto [type, positions] = labels(term.names);
  if (type->sealed) reject("type", term.range, "the type `{}` is private, so it cannot be constructed", type->name);
  const Symbol& constructor = *type->constructors.front();
  const std::vector<TermPtr> operands = infer_all(term.operands);
  std::vector<TermPtr> values(constructor.parameters.size());
  for (std::size_t i = 0; i < positions.size(); ++i) values[positions[i]] = operands[i];

  TermPtr start;
  const Variable* original = nullptr;
  if (term.kind == syntax::Term::Kind::Update) {
    start = fit(operands.back(), instantiate(constructor, term.range).result);
    original = model_.variable("record", start->type);
  }
  for (const Symbol* field : type->fields) {
    if (values[field->index]) continue;
    if (!start) reject("type", term.range, "the field `{}` is missing", field->name);
    values[field->index] = apply(*field, {reference_to(original)}, term.range);
  }
  TermPtr built = apply(constructor, std::move(values), term.range);
  return start ? let_term(original, start, built) : built;
}

TermPtr Inference::match(const syntax::Term& term) {
  const TermPtr subject = infer(term.operands.front());
  Match form;
  std::vector<TermPtr> operands{subject};
  for (std::size_t i = 0; i < term.patterns.size(); ++i) {
    Variables bound;
    form.patterns.push_back(pattern(term.patterns[i], subject->type, bound, {}));
    for (const Variable* variable : bound) scope_.push_back({variable, false});
    operands.push_back(i == 0 ? infer(term.operands[1]) : check(term.operands[i + 1], operands[1]->type));
    leave(bound.size());
  }
  const Ty result = operands[1]->type;
  if (!surely_exhaustive(form.patterns)) {
    form.patterns.push_back({Pattern::Kind::Wildcard, subject->type});
    operands.push_back(unknown_value(Unknown::Reason::MissingCase, result, term.range));
  }
  return make_term({std::move(form), result, term.range, std::move(operands)});
}

void Inference::require_pattern_type(Ty actual, Ty expected, Range range) {
  if (types_.unify(actual, expected)) return;
  reject("type", range, "this pattern has type `{}`, but `{}` is expected", types_.show(actual), types_.show(expected));
}

Pattern Inference::pattern(const syntax::Pattern& written, Ty type, Variables& bound, const Variables& shared) {
  using Kind = syntax::Pattern::Kind;
  if (written.kind == Kind::Binder) return binding(written, type, bound, shared);
  if (written.kind == Kind::Or) return alternatives(written, type, bound, shared);
  if (written.kind == Kind::Cast) {
    require_pattern_type(this->type(*written.type), type, written.range);
    return pattern(written.parts.front(), type, bound, shared);
  }
  if (written.kind == Kind::Tuple && written.parts.empty()) {
    require_pattern_type(types_.unit(), type, written.range);
    return {Pattern::Kind::Wildcard, type};
  }
  if (written.parts.empty() && (written.name.last == "True" || written.name.last == "False")) {
    require_pattern_type(types_.boolean(), type, written.range);
    return {.kind = Pattern::Kind::Truth, .type = type, .truth = written.name.last == "True"};
  }
  return destructuring(written, type, bound, shared);
}

Pattern Inference::binding(const syntax::Pattern& written, Ty type, Variables& bound, const Variables& shared) {
  const std::string& name = written.name.last;
  Pattern inner{Pattern::Kind::Wildcard, type};
  if (!written.parts.empty()) inner = pattern(written.parts.front(), type, bound, shared);
  if (name == "_") return inner;
  if (named(bound, name) != nullptr) reject("type", written.name.range, "the variable `{}` is bound twice", name);
  const Variable* variable = named(shared, name);
  if (variable == nullptr) variable = model_.variable(name, type, written.name.range);
  require_pattern_type(variable->type, type, written.range);
  bound.push_back(variable);
  if (bound.size() > syntax::kDeepest)
    reject("limit", written.range, "a pattern may bind at most {} variables", syntax::kDeepest);
  return {Pattern::Kind::Bind, type, {std::move(inner)}, variable};
}

Pattern Inference::alternatives(const syntax::Pattern& written, Ty type, Variables& bound, const Variables& shared) {
  const Variables before = bound;
  Pattern result{Pattern::Kind::Or, type, {pattern(written.parts.front(), type, bound, shared)}};
  for (std::size_t i = 1; i < written.parts.size(); ++i) {
    Variables again = before;
    result.parts.push_back(pattern(written.parts[i], type, again, bound));
    if (!std::ranges::is_permutation(again, bound)) {
      reject("type", written.parts[i].range, "both sides of `|` must bind the same variables");
    }
  }
  return result;
}

Pattern Inference::destructuring(const syntax::Pattern& written, Ty type, Variables& bound, const Variables& shared) {
  const Symbol* constructor = nullptr;
  std::vector<std::size_t> positions;
  if (written.kind == syntax::Pattern::Kind::Record) {
    const auto found = labels(written.names);
    constructor = found.first->constructors.front();
    positions = found.second;
  } else {
    const bool tuple = written.kind == syntax::Pattern::Kind::Tuple;
    constructor = tuple ? &model_.tuple(written.parts.size()) : &names_.value(written.name);
    if (constructor->parameters.size() != written.parts.size()) {
      reject("type", written.range, "the constructor `{}` takes {} argument(s), but has {} here", constructor->name,
             constructor->parameters.size(), written.parts.size());
    }
    for (std::size_t i = 0; i < written.parts.size(); ++i) positions.push_back(i);
  }
  const Instance instance = instantiate(*constructor, written.range);
  require_pattern_type(instance.result, type, written.range);
  Pattern result{.kind = Pattern::Kind::Constructor, .type = type, .constructor = constructor};
  for (const Ty field : instance.parameters) result.parts.push_back({Pattern::Kind::Wildcard, field});
  for (std::size_t i = 0; i < positions.size(); ++i) {
    result.parts[positions[i]] = pattern(written.parts[i], instance.parameters[positions[i]], bound, shared);
  }
  return result;
}

}  // namespace whyrel::frontend::theory
