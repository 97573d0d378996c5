#include "frontend/theory/typing/model.h"

#include <algorithm>
#include <set>

#include "frontend/recorder.h"
#include "frontend/theory/rejection.h"

namespace whyrel::frontend::theory {
namespace {

void visit_once(const Term& term, std::set<const Term*>& seen, const std::function<void(const Term&)>& visit) {
  if (!seen.insert(&term).second) return;
  visit(term);
  for (const TermPtr& operand : term.operands) visit_once(*operand, seen, visit);
}

void add_new(Variables& variables, const Variable* variable) {
  if (std::ranges::count(variables, variable) == 0) variables.push_back(variable);
}

}  // namespace

bool Model::is_forgiving() const { return recorder != nullptr && recorder->forgiving; }

void Model::record_variables() {
  for (; recorded_ < variables_.size(); ++recorded_) {
    const auto& [name, type, range] = variables_[recorded_];
    if (!range.known()) continue;
    Recorder::Variable& noted = recorder->variables.emplace_back(Recorder::Variable{name, range, "", "variable"});
    try {
      noted.type = types.show(type);
    } catch (const Rejection&) {
      noted.type = "?";
    }
  }
}

TermPtr reference_to(const Variable* variable) { return make_term({Reference{variable}, variable->type}); }

void for_each_subterm(const Term& term, const std::function<void(const Term&)>& visit) {
  std::set<const Term*> seen;
  visit_once(term, seen, visit);
}

Variables variables_of(const Pattern& pattern) {
  Variables all;
  if (pattern.variable != nullptr) all.push_back(pattern.variable);
  for (const Pattern& part : pattern.parts) {
    for (const Variable* variable : variables_of(part)) add_new(all, variable);
  }
  return all;
}

Variables free_variables(const Term& term) {
  std::set<const Variable*> bound;
  Variables free;
  // A binder is visited before all of its uses.
  for_each_subterm(term, [&](const Term& part) {
    if (const auto* lambda = std::get_if<Lambda>(&part.form)) {
      bound.insert(lambda->parameter);
    } else if (const auto* quantified = std::get_if<Quantified>(&part.form)) {
      bound.insert(quantified->variables.begin(), quantified->variables.end());
    } else if (const auto* match = std::get_if<Match>(&part.form)) {
      for (const Pattern& pattern : match->patterns) {
        for (const Variable* variable : variables_of(pattern)) bound.insert(variable);
      }
    } else if (const auto* use = std::get_if<Reference>(&part.form); use != nullptr && !bound.contains(use->variable)) {
      add_new(free, use->variable);
    }
  });
  return free;
}

TermPtr generic_call(const Symbol& symbol) {
  Term call{Call{&symbol, symbol.type_parameters}, symbol.result->type};
  for (const Variable* parameter : symbol.parameters) call.operands.push_back(reference_to(parameter));
  return make_term(std::move(call));
}

std::vector<Ty> types_of(const Variables& variables) {
  std::vector<Ty> all(variables.size());
  std::ranges::transform(variables, all.begin(), &Variable::type);
  return all;
}

const Variable* Model::variable(std::string name, Ty type, Range range) {
  return &variables_.emplace_back(Variable{std::move(name), type, range});
}

Symbol& Model::symbol(Symbol::Kind kind, std::string name, std::string theory, Range range) {
  return symbols_.emplace_back(Symbol{kind, std::move(name), std::move(theory), range, symbols_.size()});
}

const Symbol& Model::tuple(std::size_t size) {
  if (const auto found = tuples_.find(size); found != tuples_.end()) return *found->second;
  TypeSymbol& type = types.declare({TypeSymbol::Kind::Data, "tuple" + std::to_string(size)});
  Symbol& constructor = symbol(Symbol::Kind::Constructor, "Tuple" + std::to_string(size), "", {});
  for (std::size_t i = 0; i < size; ++i) {
    type.parameters.push_back(types.variable("'" + std::to_string(i)));
    constructor.parameters.push_back(variable("part", type.parameters.back()));
  }
  type.constructors = {&constructor};
  type.transparent.assign(size, true);
  constructor.type_parameters = type.parameters;
  constructor.result = variable("result", types.apply(type, type.parameters));
  constructor.member_of = &type;
  return *tuples_.emplace(size, &constructor).first->second;
}

}  // namespace whyrel::frontend::theory
