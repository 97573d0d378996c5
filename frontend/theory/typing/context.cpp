#include "frontend/theory/typing/context.h"

#include <algorithm>

#include "frontend/theory/rejection.h"
#include "frontend/theory/typing/primitives.h"

namespace whyrel::frontend::theory {
namespace {

template <typename T>
void add_new(std::vector<const T*>& into, const std::vector<const T*>& more) {
  for (const T* element : more) {
    if (std::ranges::count(into, element) == 0) into.push_back(element);
  }
}

void use(Context& context, const syntax::Use& form, const Theory& used) {
  add_new(context.theory.used, used.used);
  add_new(context.theory.used, {&used});
  add_new(context.theory.coercions, used.coercions);
  if (form.mode == syntax::Use::Mode::Export) {
    context.names.reexport(used.exported);
    return;
  }
  context.names.add_scope(form.alias, used.exported);
  if (form.mode == syntax::Use::Mode::Import) context.names.import(used.exported);
}

void state(Context& context, const syntax::Statement& statement, Range range) {
  using Kind = syntax::Statement::Kind;
  Inference inference = context.inference();
  const TermPtr formula = inference.formula(statement.formula);
  const std::vector<Ty> variables = inference.generalise();
  const std::string& name = statement.name.last;
  const bool axiom = statement.kind == Kind::Axiom;
  context.names.declare_fact(statement.name);
  context.add_check({axiom ? Check::Kind::Axiom : Check::Kind::Lemma, name, range, variables, formula});
  if (statement.kind != Kind::Goal) context.add_fact({name, range, variables, formula, !axiom});
  if (axiom)
    context.theory.assumptions.push_back({"axiom", range, "the axiom `" + context.theory.name + "." + name + "`"});
}

void add_coercion(Context& context, const syntax::Name& name) {
  const Symbol& function = context.names.value(name);
  const Types& types = context.model.types;
  if (function.parameters.size() != 1 || types.is(function.parameters.front()->type, TypeSymbol::Kind::Variable) ||
      types[function.parameters.front()->type].head == types[function.result->type].head) {
    reject("type", name.range, "a coercion must take one argument, and give a value of another type");
  }
  add_new(context.theory.coercions, {&function});
}

void declare_all(Context& context, const std::vector<syntax::Declaration>& declarations, const FindTheory& find) {
  for (const syntax::Declaration& declaration : declarations) {
    const Overloaded visitor{
        [&](const syntax::Use& form) { use(context, form, find(form.theory)); },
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
    located_at(declaration.range, [&] { std::visit(visitor, declaration.form); });
  }
}

}  // namespace

void Context::add_check(Check check) {
  check.earlier_facts = theory.facts.size();
  check.earlier_theories = theory.used.size();
  theory.checks.push_back(std::move(check));
}

void Context::add_fact(Fact fact) {
  fact.name = theory.name + "." + fact.name;
  theory.facts.push_back(std::move(fact));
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
  Context context{model, theory};
  context.names.import(basic_types(model));
  if (!theory.builtin) context.names.import(find({"Integers", source.name.range, {"primitive"}}).exported);
  declare_all(context, source.declarations, find);
  theory.exported = context.names.close();
}

}  // namespace whyrel::frontend::theory
