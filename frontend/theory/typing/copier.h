// Copies the types, symbols, terms and names of a checked theory, with some of its abstract ones replaced.
#pragma once

#include <map>
#include <string>

#include "frontend/theory/typing/model.h"

namespace whyrel::frontend::theory {

// Use it in this order: replace types, copy the other types, replace symbols, copy the other symbols, then the rest.
// What the original does not own stays as it is, and a replacement is never copied.
class Copier {
 public:
  // The copies belong to `into`, under the name `path`. Their terms are placed at `range`.
  Copier(Model& model, const Theory& original, Theory& into, std::string path, Range range)
      : model_(model), original_(original), into_(into), path_(std::move(path)), range_(range) {}

  // These give false if it is replaced already. The call's type arguments may mention the symbol's type parameters.
  bool replace(const TypeSymbol& type, const TypeSymbol& alias) {
    return replaced_types_.emplace(&type, &alias).second;
  }
  bool replace(const Symbol& symbol, Call call) { return replaced_symbols_.emplace(&symbol, std::move(call)).second; }
  bool is_replaced(const Symbol* symbol) const { return replaced_symbols_.contains(symbol); }

  void copy_types();
  void copy_symbols();
  // Gives `copy` the parameters, the result and the contract of `symbol`.
  void copy_contract(const Symbol& symbol, Symbol& copy);
  void note_fact(const Fact& fact, const Fact* copy) { facts_.emplace(&fact, copy); }

  Ty type(Ty original);
  // Its copy or its replacement.
  const Symbol* symbol(const Symbol* original) const;
  Symbols symbols(const Symbols& originals) const;
  // What is shared among the originals is shared among the copies.
  TermPtr term(const TermPtr& original);
  // It leaves out the names of what is replaced.
  const Namespace& names(const Namespace& original);

 private:
  const TypeSymbol* head(const TypeSymbol* original) const;
  const Variable* variable(const Variable* original);
  Variables variables(const Variables& originals);
  std::vector<TermPtr> terms(const std::vector<TermPtr>& originals);
  Call call(const Call& original);
  Pattern pattern(const Pattern& original);
  bool mentions_replaced(const Term& original) const;
  Meanings<Symbol> meanings(const Meanings<Symbol>& originals) const;

  Model& model_;
  const Theory& original_;
  Theory& into_;
  std::string path_;
  Range range_;
  std::map<const TypeSymbol*, const TypeSymbol*> replaced_types_;
  std::map<const Symbol*, Call> replaced_symbols_;
  std::map<const TypeSymbol*, TypeSymbol*> types_;
  std::map<const Symbol*, Symbol*> symbols_;
  std::map<const Variable*, const Variable*> variables_;
  std::map<TermPtr, TermPtr> terms_;
  std::map<const Fact*, const Fact*> facts_;
  std::map<const Namespace*, const Namespace*> scopes_;
};

}  // namespace whyrel::frontend::theory
