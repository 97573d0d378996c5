// The state of a theory while its declarations are checked, in order.
#pragma once

#include <functional>

#include "frontend/theory/typing/inference.h"

namespace whyrel::frontend::theory {

struct Context {
  Model& model;
  Theory& theory;
  Names names{model.scopes, model.recorder};

  Inference inference() { return {model, names, theory.coercions}; }
  // A new symbol of this theory.
  Symbol& symbol(Symbol::Kind kind, std::string name, Range range);
  // Its goals may use the facts added so far, and no others. So add it before the facts that it justifies.
  void add_check(Check check);
  // Lists it as an assumption if it is an axiom, or the contract of a symbol with no body.
  const Fact& add_fact(Fact fact);
  // Forall `variables`, the premises imply the conclusions. Each trigger is one term.
  TermPtr rule(const Variables& variables, const std::vector<TermPtr>& premises, std::vector<TermPtr> conclusions,
               const std::vector<TermPtr>& triggers);
  TermPtr conjunction(std::vector<TermPtr> formulas);
};

void declare(Context& context, const syntax::TypeGroup& group);
void declare(Context& context, const syntax::DefinitionGroup& group, Range range);

// Gives the theory that a `use` or `clone` names.
using FindTheory = std::function<const Theory&(const syntax::Name&)>;

// Fills in `theory`, whose name and origin are set. Throws a Rejection at the first error.
void check_theory(Model& model, const syntax::Theory& source, const FindTheory& find, Theory& theory);

}  // namespace whyrel::frontend::theory
