#include "frontend/theory/typing/clone.h"

#include <algorithm>
#include <map>

#include "frontend/theory/rejection.h"
#include "frontend/theory/typing/copier.h"

namespace whyrel::frontend::theory {
namespace {

// Clones of clones can double a theory at each step.
constexpr std::size_t kMostDeclarations = 20'000;

std::size_t declaration_count(const Theory& theory) {
  return theory.types.size() + theory.symbols.size() + theory.facts.size() + theory.checks.size();
}

class Cloner {
 public:
  Cloner(Context& context, const syntax::Clone& form, const Theory& original, Range range)
      : context_(context),
        types_(context.model.types),
        form_(form),
        original_(original),
        range_(range),
        offered_(context.model.scopes, context.model.recorder),
        copier_(context.model, original, context.theory, context.theory.name + "." + form.source.alias, range) {
    offered_.import(original.exported);
  }

  Cloned run() {
    for (const auto& choice : form_.types) choose(choice);
    copier_.copy_types();
    for (const auto& choice : form_.symbols) choose(choice);
    copier_.copy_symbols();
    for (const auto& choice : form_.statements) choose(choice);
    for (const Fact& fact : original_.facts) copier_.note_fact(fact, copy_fact(fact));
    // A `val` with no postcondition has no fact, and no fact rests on it.
    for (const Symbol* symbol : original_.symbols) {
      if (symbol->val && symbol->postconditions.empty() && copier_.is_replaced(symbol)) require_refinement(*symbol);
    }
    return {&copier_.names(original_.exported), copier_.symbols(original_.coercions)};
  }

 private:
  using Role = syntax::Statement::Kind;

  void require_replaceable(const syntax::Name& name, bool own, bool abstract) const {
    if (!own) reject("type", name.range, "`{}` is not declared by `{}` itself", name.text(), original_.name);
    if (!abstract) reject("type", name.range, "`{}` is not abstract, so it cannot be replaced", name.text());
  }

  [[noreturn]] static void reject_repeated(const syntax::Name& name) {
    reject("type", name.range, "`{}` is given twice", name.text());
  }

  void choose(const syntax::Clone::TypeChoice& choice) {
    const TypeSymbol& type = offered_.type(choice.name);
    require_replaceable(choice.name, std::ranges::count(original_.types, &type) != 0,
                        type.kind == TypeSymbol::Kind::Abstract);
    TypeSymbol alias{TypeSymbol::Kind::Alias, type.name, context_.theory.name};
    const syntax::TypeTerm& target = choice.target;
    if (choice.parameters.empty() && target.kind == syntax::TypeTerm::Kind::Named && target.arguments.empty()) {
      // A bare name brings its parameters along.
      const TypeSymbol& head = context_.names.type(target.name);
      alias.parameters = head.parameters;
      alias.alias = types_.apply(head, head.parameters);
    } else {
      for (const syntax::Name& parameter : choice.parameters) {
        const Ty variable = types_.variable(parameter.last);
        if (std::ranges::count(alias.parameters, variable) != 0) reject_repeated(parameter);
        alias.parameters.push_back(variable);
      }
      Inference inference = context_.inference();
      alias.alias = inference.type(target);
      inference.require_determined(alias.parameters, type.name);
    }
    if (alias.parameters.size() != type.parameters.size()) {
      reject("type", choice.name.range, "the type `{}` takes {} argument(s), but its replacement takes {}",
             choice.name.text(), type.parameters.size(), alias.parameters.size());
    }
    if (!copier_.replace(type, types_.declare(std::move(alias)))) reject_repeated(choice.name);
  }

  Ty curried_type(const Symbol& symbol) {
    return types_.resolve(types_.curried(types_of(symbol.parameters), symbol.result->type));
  }

  const Symbol& replacement(const syntax::Clone::SymbolChoice& choice, const Symbol& symbol) {
    const syntax::Name& name = choice.target;
    if (choice.program && name.text() == "(=)" && !symbol.parameters.empty()) {
      const Symbol* own =
          context_.inference().program_equality(copier_.type(symbol.parameters.front()->type), name.range);
      return own != nullptr ? *own : context_.names.value(name, Realm::Logic);
    }
    return context_.names.value(name, choice.program ? Realm::Program : Realm::Logic);
  }

  void choose(const syntax::Clone::SymbolChoice& choice) {
    const Symbol& symbol = offered_.value(choice.name, choice.program ? Realm::Program : Realm::Logic);
    const bool uninterpreted = symbol.kind == Symbol::Kind::Function || symbol.kind == Symbol::Kind::Lemma;
    require_replaceable(choice.name, std::ranges::count(original_.symbols, &symbol) != 0,
                        uninterpreted && !symbol.body && symbol.member_of == nullptr);
    const Symbol& target = replacement(choice, symbol);
    if (target.parameters.size() != symbol.parameters.size()) {
      reject("type", choice.target.range, "`{}` takes {} argument(s), but its replacement takes {}", choice.name.text(),
             symbol.parameters.size(), target.parameters.size());
    }
    const Ty wanted = copier_.type(curried_type(symbol));
    Substitution at;
    if (!types_.match(curried_type(target), wanted, at) || at.size() != target.type_parameters.size()) {
      reject("type", choice.target.range, "`{}` has type `{}`, but `{}` is expected", choice.target.text(),
             types_.show(curried_type(target)), types_.show(wanted));
    }
    if (!copier_.replace(symbol, {&target, types_.resolve(target.type_parameters, at)})) reject_repeated(choice.name);
  }

  void choose(const syntax::Clone::StatementChoice& choice) {
    const Fact* fact = offered_.fact(choice.name);
    if (fact == nullptr) return;
    require_replaceable(choice.name,
                        std::ranges::any_of(original_.facts, [&](const Fact& own) { return &own == fact; }), true);
    if (!roles_.emplace(fact, choice.kind).second) reject_repeated(choice.name);
  }

  // The goals of a function that has the symbol's contract, and calls its replacement.
  void require_refinement(const Symbol& symbol) {
    Symbol& caller = context_.model.symbol(Symbol::Kind::Function, form_.source.alias + "." + symbol.name,
                                           context_.theory.name, range_);
    copier_.copy_contract(symbol, caller);
    caller.body = copier_.term(generic_call(symbol));
    context_.add_check({.kind = Check::Kind::Program, .name = caller.name, .range = range_, .symbols = {&caller}});
  }

  // Null if later goals may not use it.
  const Fact* copy_fact(const Fact& fact) {
    Fact copy = fact;
    copy.name = form_.source.alias + fact.name.substr(original_.name.size());
    copy.range = range_;
    copy.formula = copier_.term(fact.formula);
    copy.subjects = copier_.symbols(fact.subjects);
    copy.promised_by = copier_.symbol(fact.promised_by);
    if (copier_.is_replaced(fact.promised_by)) {
      require_refinement(*fact.promised_by);
      copy.promised_by = nullptr;
      copy.derived = true;
    }
    const Role role = roles_.contains(&fact) ? roles_.at(&fact) : fact.axiom ? form_.other_axioms : Role::Lemma;
    if (fact.axiom && role != Role::Axiom) {
      context_.add_check({Check::Kind::Lemma, copy.name, range_, copy.type_parameters, copy.formula});
      copy.axiom = false;
      copy.derived = true;
    }
    return role == Role::Goal ? nullptr : &context_.add_fact(std::move(copy));
  }

  Context& context_;
  Types& types_;
  const syntax::Clone& form_;
  const Theory& original_;
  Range range_;
  Names offered_;  // By the original.
  Copier copier_;
  std::map<const Fact*, Role> roles_;
};

}  // namespace

Cloned add_clone(Context& context, const syntax::Clone& form, const Theory& original, Range range) {
  if (declaration_count(context.theory) + declaration_count(original) > kMostDeclarations) {
    reject("limit", range, "this clone takes the theory beyond {} declarations", kMostDeclarations);
  }
  return Cloner(context, form, original, range).run();
}

}  // namespace whyrel::frontend::theory
