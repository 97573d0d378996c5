#include "frontend/theory/typing/context.h"

#include <algorithm>

#include "frontend/theory/rejection.h"
#include "frontend/theory/typing/clone.h"
#include "frontend/theory/typing/primitives.h"

namespace whyrel::frontend::theory {
namespace {

template <typename T>
void add_new(std::vector<const T*>& into, const std::vector<const T*>& more) {
  for (const T* element : more) {
    if (std::ranges::count(into, element) == 0) into.push_back(element);
  }
}

void add_names(Context& context, const syntax::Use& form, const Namespace& names) {
  if (form.mode == syntax::Use::Mode::Export) {
    context.names.reexport(names);
    return;
  }
  context.names.add_scope(form.alias, names);
  if (form.mode == syntax::Use::Mode::Import) context.names.import(names);
}

void use(Context& context, const syntax::Use& form, const Theory& used) {
  add_new(context.theory.used, used.used);
  add_new(context.theory.used, {&used});
  add_new(context.theory.coercions, used.coercions);
  add_names(context, form, used.exported);
}

bool can_coerce(const Types& types, const Symbol& function) {
  return function.parameters.size() == 1 && !types.is(function.parameters.front()->type, TypeSymbol::Kind::Variable) &&
         types[function.parameters.front()->type].head != types[function.result->type].head;
}

// The copy shares the theories that the original uses. The original itself is not used.
void clone(Context& context, const syntax::Clone& form, const Theory& original, Range range) {
  add_new(context.theory.used, original.used);
  const Cloned cloned = add_clone(context, form, original, range);
  for (const Symbol* function : cloned.coercions) {
    if (can_coerce(context.model.types, *function)) add_new(context.theory.coercions, {function});
  }
  add_names(context, form.source, *cloned.names);
}

void state(Context& context, const syntax::Statement& statement, Range range) {
  using Kind = syntax::Statement::Kind;
  Inference inference = context.inference();
  const TermPtr formula = inference.formula(statement.formula);
  const std::vector<Ty> variables = inference.generalise();
  const std::string& name = statement.name.last;
  const bool axiom = statement.kind == Kind::Axiom;
  context.add_check({axiom ? Check::Kind::Axiom : Check::Kind::Lemma, name, range, variables, formula});
  const Fact fact{.name = name,
                  .range = range,
                  .type_parameters = variables,
                  .formula = formula,
                  .derived = !axiom,
                  .axiom = axiom};
  context.names.declare_fact(statement.name, statement.kind == Kind::Goal ? nullptr : &context.add_fact(fact));
}

void add_coercion(Context& context, const syntax::Name& name) {
  const Symbol& function = context.names.value(name);
  if (!can_coerce(context.model.types, function)) {
    reject("type", name.range, "a coercion must take one argument, and give a value of another type");
  }
  add_new(context.theory.coercions, {&function});
}

void declare_all(Context& context, const std::vector<syntax::Declaration>& declarations, const FindTheory& find) {
  for (const syntax::Declaration& declaration : declarations) {
    const Overloaded visitor{
        [&](const syntax::Use& form) { use(context, form, find(form.theory)); },
        [&](const syntax::Clone& form) { clone(context, form, find(form.source.theory), declaration.range); },
        [&](const syntax::Import& form) { context.names.import(context.names.scope(form.scope)); },
        [&](const syntax::Scope& form) {
          context.names.open();
          declare_all(context, form.declarations, find);
          const Namespace& inner = context.model.scopes.emplace_back(context.names.close());
          context.names.add_scope(form.name.last, inner);
          if (form.imported) context.names.import(inner);
        },
        [&](const syntax::TypeGroup& form) { declare(context, form); },
        [&](const syntax::DefinitionGroup& form) { declare(context, form, declaration.range); },
        [&](const syntax::Statement& form) { state(context, form, declaration.range); },
        [&](const syntax::Coercion& form) { add_coercion(context, form.function); },
    };
    const std::pair counts{context.theory.types.size(), context.theory.symbols.size()};
    try {
      located_at(declaration.range, [&] { std::visit(visitor, declaration.form); });
    } catch (const Rejection&) {
      if (!context.model.is_forgiving()) throw;
      // A clone must not copy what is half made.
      context.theory.types.resize(counts.first);
      context.theory.symbols.resize(counts.second);
    }
  }
}

}  // namespace

Symbol& Context::symbol(Symbol::Kind kind, std::string name, Range range) {
  Symbol& added = model.symbol(kind, std::move(name), theory.name, range);
  theory.symbols.push_back(&added);
  return added;
}

void Context::add_check(Check check) {
  check.earlier_facts = theory.facts.size();
  check.earlier_theories = theory.used.size();
  theory.checks.push_back(std::move(check));
}

const Fact& Context::add_fact(Fact fact) {
  fact.name = theory.name + "." + fact.name;
  if (fact.axiom) theory.assumptions.push_back({"axiom", fact.range, "the axiom `" + fact.name + "`"});
  if (fact.promised_by != nullptr) {
    theory.assumptions.push_back({"val", fact.range, "the postcondition of `" + fact.promised_by->full_name() + "`"});
  }
  return theory.facts.emplace_back(std::move(fact));
}

TermPtr Context::conjunction(std::vector<TermPtr> formulas) {
  if (formulas.empty()) return make_term({Literal{ir::Boolean{true}}, model.types.boolean()});
  if (formulas.size() == 1) return formulas.front();
  return make_term({Connective{Op::And}, model.types.boolean(), {}, std::move(formulas)});
}

TermPtr Context::rule(const Variables& variables, const std::vector<TermPtr>& premises,
                      std::vector<TermPtr> conclusions, const std::vector<TermPtr>& triggers) {
  const Ty boolean = model.types.boolean();
  TermPtr body = conjunction(std::move(conclusions));
  if (!premises.empty()) body = make_term({Connective{Op::Implies}, boolean, {}, {conjunction(premises), body}});
  if (variables.empty()) return body;
  std::vector<TermPtr> operands{body};
  operands.insert(operands.end(), triggers.begin(), triggers.end());
  const std::vector<std::size_t> sizes(triggers.size(), 1);
  return make_term({Quantified{Quantity::Forall, variables, sizes}, boolean, {}, std::move(operands)});
}

void check_theory(Model& model, const syntax::Theory& source, const FindTheory& find, Theory& theory) {
  if (source.error) throw Rejection(*source.error);
  Context context{model, theory};
  context.names.import(basic_names(model));
  if (!theory.builtin) context.names.import(find({"Integers", source.name.range, {"primitive"}}).exported);
  declare_all(context, source.declarations, find);
  theory.exported = context.names.close();
}

}  // namespace whyrel::frontend::theory
