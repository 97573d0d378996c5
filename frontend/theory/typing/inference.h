// Type inference for the terms of one declaration.
#pragma once

#include <set>
#include <utility>
#include <vector>

#include "frontend/theory/syntax/tree.h"
#include "frontend/theory/typing/model.h"

namespace whyrel::frontend::theory {

class Inference {
 public:
  Inference(Model& model, const Names& names, const Symbols& coercions)
      : model_(model), types_(model.types), names_(names), coercions_(coercions) {}

  Ty type(const syntax::TypeTerm& written);
  // A variable that is not yet in scope. Its type is unknown unless the binder gives it.
  const Variable* variable(const syntax::Binder& binder);
  // Brings parameters into scope, until `leave` takes as many out.
  void enter(const Variables& parameters);
  void leave(std::size_t count) { scope_.resize(scope_.size() - count); }
  // Uses of the symbol are at its own type parameters: its type is not yet known, or may not vary.
  void keep_monomorphic(const Symbol& symbol) { monomorphic_.insert(&symbol); }

  TermPtr infer(const syntax::Term& term);
  TermPtr check(const syntax::Term& term, Ty expected) { return fit(infer(term), expected); }
  TermPtr formula(const syntax::Term& term) { return check(term, types_.boolean()); }
  // As `check`, with the names of that realm. Those of logic are the default.
  TermPtr check_in(Realm realm, const syntax::Term& term, Ty expected);
  // The `(=)` that code uses for this type. Null if it is that of logic.
  const Symbol* program_equality(Ty type, Range range) const;

  // Turns the unknowns that remain in these types into new type variables. Gives all their variables.
  std::vector<Ty> generalise(const std::vector<Ty>& types);
  // The same for every type met so far.
  std::vector<Ty> generalise();
  // Rejects the declaration unless these variables determine every type in it. Otherwise one symbol could stand for
  // different values at once.
  void require_determined(const std::vector<Ty>& variables, const std::string& name);

 private:
  struct Local {
    const Variable* variable;
    bool free;  // A parameter or a quantified variable, as opposed to a name for a value.
  };
  // A use of a symbol, with its signature at the use's types.
  struct Instance {
    Call call;
    std::vector<Ty> parameters;
    Ty result;
  };

  Ty unknown(Range range);
  Instance instantiate(const Symbol& symbol, Range range);
  TermPtr fit(TermPtr term, Ty expected);
  TermPtr coerce(const TermPtr& term, Ty expected);
  const Variable* find_local(const syntax::Name& name) const;
  TermPtr apply(const syntax::Name& name, std::vector<TermPtr> arguments, Range range);
  TermPtr apply(const Symbol& symbol, std::vector<TermPtr> arguments, Range range);
  TermPtr apply(TermPtr function, const std::vector<TermPtr>& arguments, Range range);
  TermPtr application(const syntax::Term& term);
  TermPtr chain(const syntax::Term& term);
  TermPtr equality(Op op, TermPtr left, TermPtr right, Range range);
  TermPtr infer_in(Realm realm, const syntax::Term& term);
  TermPtr of_formulas(decltype(Term::form) form, const syntax::Term& term);
  TermPtr conditional(const syntax::Term& term);
  TermPtr sequence(const syntax::Term& term);
  TermPtr quantified(const syntax::Term& term);
  TermPtr lambda(const syntax::Term& term);
  TermPtr unknown_value(Unknown::Reason reason, Ty type, Range range) const;
  std::vector<TermPtr> infer_all(const std::vector<syntax::Term>& terms, std::size_t first = 0);
  TermPtr unit(Range range = {});

  // Records and patterns, in patterns.cpp.
  // The record type that has all these fields, and the position of each.
  std::pair<const TypeSymbol*, std::vector<std::size_t>> labels(const std::vector<syntax::Name>& names) const;
  TermPtr record(const syntax::Term& term);
  TermPtr match(const syntax::Term& term);
  // Adds the pattern's variables to `bound`. It must bind those of `shared`, if it binds their names.
  Pattern pattern(const syntax::Pattern& written, Ty type, Variables& bound, const Variables& shared);
  Pattern binding(const syntax::Pattern& written, Ty type, Variables& bound, const Variables& shared);
  Pattern alternatives(const syntax::Pattern& written, Ty type, Variables& bound, const Variables& shared);
  Pattern destructuring(const syntax::Pattern& written, Ty type, Variables& bound, const Variables& shared);
  void require_pattern_type(Ty actual, Ty expected, Range range);

  Model& model_;
  Types& types_;
  const Names& names_;
  const Symbols& coercions_;
  Realm realm_ = Realm::Logic;
  std::vector<Local> scope_;
  std::set<const Symbol*> monomorphic_;
  std::vector<std::pair<Ty, Range>> met_;  // Every unknown and type variable, and where it arose.
  std::size_t generalised_ = 0;
};

// `term`, with `variable` standing for `value`.
TermPtr let_term(const Variable* variable, TermPtr value, TermPtr term);

}  // namespace whyrel::frontend::theory
