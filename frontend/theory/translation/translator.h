// From typed terms to expressions of the IR, at one instance of their declaration's type variables.
#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "frontend/theory/translation/instances.h"

namespace whyrel::frontend::theory {

// What it takes for a value to match a pattern, and what the pattern's variables are then.
struct Destructuring {
  ir::Expr test;
  std::vector<std::pair<const Variable*, ir::Expr>> values;
};

class Translator {
 public:
  // `owner` names the closures and unknown values in the terms.
  Translator(Instances& instances, Substitution types, std::string owner)
      : instances_(instances), types_(std::move(types)), owner_(std::move(owner)) {}
  // For the body and contract of a symbol, at these arguments.
  Translator(Instances& instances, const Call& call, const std::vector<ir::Expr>& arguments);

  Type sort(Ty type) { return instances_.sort(instances_.types().resolve(type, types_)); }
  Call instance(const Call& call);
  void assign(const Variables& variables, const std::vector<ir::Expr>& values);
  // Assigns a new binder to each variable.
  std::vector<ir::Binder> bind(const Variables& variables);

  ir::Expr value(const Term& term) { return translate(term, false); }
  std::vector<ir::Expr> values(const std::vector<TermPtr>& terms);
  // A formula that implies the term, and that follows its `by` and `so` hints.
  ir::Expr goal(const Term& term) { return translate(term, true); }
  Destructuring destructure(const Pattern& pattern, const ir::Expr& subject);

 private:
  ir::Expr translate(const Term& term, bool as_goal);
  ir::Expr connective(Op op, const Term& term, bool as_goal);
  ir::Expr hint(Hint form, const Term& term, bool as_goal);
  ir::Expr quantified(const Quantified& form, const Term& term, bool as_goal);
  ir::Expr match(const Match& form, const Term& term, bool as_goal);
  ir::Expr arm(const Destructuring& parts, const Term& body, bool as_goal);
  ir::Expr lift(const Term& term);
  ir::Expr field(const Pattern& pattern, std::uint32_t position, const ir::Expr& subject);

  Instances& instances_;
  Substitution types_;
  std::string owner_;
  std::map<const Variable*, ir::Expr> values_;
};

// Iff for formulas, and Equal for other values.
ir::Expr equation_of(const ir::Expr& left, const ir::Expr& right, Range range = {});
ir::Expr test_of(const Symbol& constructor, const ir::Expr& subject);
ir::Expr select_of(const Symbol& constructor, std::uint32_t field, const ir::Expr& subject, Type result);

}  // namespace whyrel::frontend::theory
