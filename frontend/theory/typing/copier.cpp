#include "frontend/theory/typing/copier.h"

#include <algorithm>
#include <utility>

namespace whyrel::frontend::theory {

void Copier::copy_types() {
  for (const TypeSymbol* original : original_.types) {
    if (replaced_types_.contains(original)) continue;
    TypeSymbol& copy = model_.types.declare(*original);
    copy.theory = path_;
    types_.emplace(original, &copy);
    into_.types.push_back(&copy);
  }
  for (const TypeSymbol* original : original_.types) {
    if (original->kind == TypeSymbol::Kind::Alias) types_.at(original)->alias = type(original->alias);
  }
}

void Copier::copy_symbols() {
  for (const Symbol* original : original_.symbols) {
    if (is_replaced(original)) continue;
    Symbol& copy = model_.symbol(original->kind, original->name, path_, original->range);
    symbols_.emplace(original, &copy);
    into_.symbols.push_back(&copy);
  }
  for (const Symbol* original : original_.symbols) {
    if (is_replaced(original)) continue;
    Symbol& copy = *symbols_.at(original);
    copy_contract(*original, copy);
    copy.variants = terms(original->variants);
    if (original->body) copy.body = term(original->body);
    copy.admission = original->admission;
    copy.invoked = symbol(original->invoked);
    for (const Rule& rule : original->rules) copy.rules.push_back({rule.name, term(rule.formula)});
    copy.family = symbols(original->family);
    copy.op = original->op;
    copy.member_of = head(original->member_of);
    copy.index = original->index;
    copy.val = original->val;
  }
  for (const auto& [original, copy] : types_) {
    copy->constructors = symbols(original->constructors);
    copy->fields = symbols(original->fields);
  }
}

void Copier::copy_contract(const Symbol& symbol, Symbol& copy) {
  copy.type_parameters = symbol.type_parameters;
  copy.parameters = variables(symbol.parameters);
  copy.result = variable(symbol.result);
  copy.preconditions = terms(symbol.preconditions);
  copy.postconditions = terms(symbol.postconditions);
}

const TypeSymbol* Copier::head(const TypeSymbol* original) const {
  if (replaced_types_.contains(original)) return replaced_types_.at(original);
  return types_.contains(original) ? types_.at(original) : original;
}

Ty Copier::type(Ty original) {
  const Types::Node& node = model_.types[original];
  if (node.head == nullptr) return original;
  std::vector<Ty> arguments = node.arguments;
  for (Ty& argument : arguments) argument = type(argument);
  return model_.types.apply(*head(node.head), std::move(arguments));
}

const Symbol* Copier::symbol(const Symbol* original) const {
  if (is_replaced(original)) return replaced_symbols_.at(original).symbol;
  return symbols_.contains(original) ? symbols_.at(original) : original;
}

Symbols Copier::symbols(const Symbols& originals) const {
  Symbols copies = originals;
  for (const Symbol*& each : copies) each = symbol(each);
  return copies;
}

const Variable* Copier::variable(const Variable* original) {
  if (!variables_.contains(original)) {
    variables_.emplace(original, model_.variable(original->name, type(original->type), original->range));
  }
  return variables_.at(original);
}

Variables Copier::variables(const Variables& originals) {
  Variables copies = originals;
  for (const Variable*& each : copies) each = variable(each);
  return copies;
}

std::vector<TermPtr> Copier::terms(const std::vector<TermPtr>& originals) {
  std::vector<TermPtr> copies = originals;
  for (TermPtr& each : copies) each = term(each);
  return copies;
}

Call Copier::call(const Call& original) {
  std::vector<Ty> arguments = original.type_arguments;
  for (Ty& argument : arguments) argument = type(argument);
  if (is_replaced(original.symbol)) {
    const Substitution at = substitution_of(original.symbol->type_parameters, arguments);
    arguments = model_.types.resolve(replaced_symbols_.at(original.symbol).type_arguments, at);
  }
  return {symbol(original.symbol), std::move(arguments)};
}

Pattern Copier::pattern(const Pattern& original) {
  Pattern copy{.kind = original.kind,
               .type = type(original.type),
               .constructor = symbol(original.constructor),
               .truth = original.truth};
  if (original.variable != nullptr) copy.variable = variable(original.variable);
  for (const Pattern& part : original.parts) copy.parts.push_back(pattern(part));
  return copy;
}

bool Copier::mentions_replaced(const Term& original) const {
  bool found = false;
  for_each_subterm(original, [&](const Term& part) {
    const auto* use = std::get_if<Call>(&part.form);
    found = found || (use != nullptr && is_replaced(use->symbol));
  });
  return found;
}

TermPtr Copier::term(const TermPtr& original) {
  if (terms_.contains(original)) return terms_.at(original);
  Term copy{original->form, type(original->type), range_, terms(original->operands)};
  if (auto* reference = std::get_if<Reference>(&copy.form)) {
    reference->variable = variable(reference->variable);
  } else if (auto* use = std::get_if<Call>(&copy.form)) {
    *use = call(*use);
  } else if (auto* match = std::get_if<Match>(&copy.form)) {
    for (Pattern& each : match->patterns) each = pattern(each);
  } else if (auto* lambda = std::get_if<Lambda>(&copy.form)) {
    lambda->parameter = variable(lambda->parameter);
  } else if (auto* quantified = std::get_if<Quantified>(&copy.form)) {
    quantified->variables = variables(quantified->variables);
    // A replacement, such as `(<=)`, may be unfit for a trigger.
    if (std::any_of(original->operands.begin() + 1, original->operands.end(),
                    [&](const TermPtr& trigger) { return mentions_replaced(*trigger); })) {
      quantified->trigger_sizes.clear();
      copy.operands.resize(1);
    }
  }
  return terms_.emplace(original, make_term(std::move(copy))).first->second;
}

Meanings<Symbol> Copier::meanings(const Meanings<Symbol>& originals) const {
  Meanings<Symbol> copies;
  for (const auto& [name, original] : originals) {
    if (!is_replaced(original)) copies.emplace(name, symbol(original));
  }
  return copies;
}

const Namespace& Copier::names(const Namespace& original) {
  if (scopes_.contains(&original)) return *scopes_.at(&original);
  Namespace& copy = model_.scopes.emplace_back();
  scopes_.emplace(&original, &copy);
  for (const auto& [name, meaning] : original.types) {
    if (!replaced_types_.contains(meaning)) copy.types.emplace(name, head(meaning));
  }
  copy.values = meanings(original.values);
  copy.programs = meanings(original.programs);
  copy.fields = meanings(original.fields);
  for (const auto& [name, scope] : original.scopes) copy.scopes.emplace(name, &names(*scope));
  for (const auto& [name, fact] : original.facts)
    copy.facts.emplace(name, facts_.contains(fact) ? facts_.at(fact) : fact);
  for (const Symbol* equality : original.equalities) {
    if (!is_replaced(equality)) copy.equalities.push_back(symbol(equality));
  }
  return copy;
}

}  // namespace whyrel::frontend::theory
