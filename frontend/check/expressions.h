// Name resolution and type checking of expressions and formulas. A null result means that an error was reported.
#pragma once

#include "frontend/check/scope.h"
#include "frontend/check/visibility.h"

namespace whyrel::frontend::checking {

// Where an expression stands, which decides what it may hold.
struct Place {
  std::optional<Side> side;  // None for a relational formula. Outside a bimodule, the left.
  // Set where there is only one state, to say so: "a precondition". There is then no `old`.
  const char* timeless = nullptr;
  bool has_result = true;
  bool code = false;
  bool aligned = false;      // A call here runs on both sides at once.
  bool either_side = false;  // In a bimodule's unary predicate.

  static Place in_code(Side side) { return {.side = side, .code = true}; }
  Place on(Side chosen) const {
    Place place = *this;
    place.side = chosen;
    return place;
  }
};

class Expressions {
 public:
  Expressions(Context& context, UnitId unit);

  Scope& scope() { return scope_; }

  typed::Expr infer(const syntax::Expr& expr, const Place& place);
  typed::Expr check(const syntax::Expr& expr, const Type& expected, const Place& place);
  // For a formula, or a variant, that is not part of another.
  typed::Expr formula(const syntax::Expr& expr, const Place& place, const Type& type = Type::boolean());
  // A parameter, local, global or constant.
  typed::Expr variable(const syntax::Name& name, const Place& place);
  // Gives `expr` the type `expected`, if it has it or is made of `null`.
  typed::Expr convert(const typed::Expr& expr, const Type& expected);
  // The type that both can be given.
  static std::optional<Type> common_type(const Type& first, const Type& second);

 private:
  using Expr = typed::Expr;
  using Exprs = std::vector<typed::Expr>;

  // expressions.cpp
  Expr infer(syntax::Literal literal, Range range, const Place& place);
  Expr infer(const syntax::Integer& integer, Range range, const Place& place);
  Expr infer(const syntax::Name& name, Range range, const Place& place);
  Expr infer(const syntax::Select& select, Range range, const Place& place);
  Expr infer(const syntax::Index& index, Range range, const Place& place);
  Expr infer(const syntax::Image& image, Range range, const Place& place);
  Expr infer(const syntax::OfClass& of, Range range, const Place& place);
  Expr infer(const syntax::Operation& written, Range range, const Place& place);
  Expr infer(const syntax::Chain& chain, Range range, const Place& place);
  Expr infer(const syntax::Conditional& written, Range range, const Place& place);
  // Finds the names in an expression that cannot stand at `place`, or whose callee does not fit.
  void explore(const syntax::Expr& expr, const Place& place);
  Expr reference(const syntax::Expr& expr, const Place& place);
  // Gives two operands their common type.
  bool unify(Expr& first, Expr& second, Range range);
  std::nullptr_t mismatch(const Expr& found, const std::string& expected);
  std::nullptr_t needs_side(Range range, const std::string& what, bool is_whole = true);
  std::nullptr_t needs_formula(Range range, const std::string& what);
  static bool complete(const Exprs& all);
  static Expr node(typed::Form form, const Type& type, Range range);
  static Expr operation(Op op, Exprs operands, const Type& type, Range range);

  // calls.cpp
  Expr infer(const syntax::Call& call, Range range, const Place& place);
  std::optional<Expr> method_call(const syntax::Call& call, Range range, const Place& place);
  std::optional<Expr> predicate_use(const syntax::Call& call, Range range, const Place& place);
  std::optional<Expr> extern_call(const syntax::Call& call, Range range, const Place& place);
  std::optional<Expr> built_in_call(const syntax::Call& call, Range range, const Place& place);
  Expr array_operation(Op op, const syntax::Call& call, Range range, const Place& place);
  Expr fresh(const syntax::Call& call, Range range, const Place& place);
  Expr type_test(const syntax::Call& call, Range range, const Place& place);
  Expr unknown_callee(const syntax::Name& callee, const Place& place);
  bool has_arity(const syntax::Call& call, std::size_t count);
  std::optional<Exprs> arguments(const syntax::Call& call, const std::vector<Type>& types, const Place& place);
  std::optional<Exprs> sided_arguments(const syntax::Call& call, const BySide<std::vector<Type>>& types,
                                       const Place& place);

  // formulas.cpp
  Expr infer(const syntax::Quantifier& quantifier, Range range, const Place& place);
  Expr infer(const syntax::Let& let, Range range, const Place& place);
  Expr infer(const syntax::OnSide& sided, Range range, const Place& place);
  Expr infer(const syntax::Constant& constant, Range range, const Place& place);
  Expr infer(const syntax::Both& both, Range range, const Place& place);
  Expr infer(const syntax::Agree& agree, Range range, const Place& place);
  bool bind(const std::vector<syntax::Binder>& binders, Side side, const Place& place, typed::Quantifier& into);
  bool add_trigger(const std::vector<syntax::Expr>& terms, const Place& place, typed::Quantifier& into);
  typed::Binding define(const syntax::Definition& definition, Side side, const Place& place);
  // Reports `what` unless the place is relational.
  bool is_relational(const Place& place, Range range, const std::string& what);

  Context& context_;
  bool in_bimodule_;
  Visibility visibility_;
  Scope scope_;
  std::size_t inferred_ = 0;  // How many expressions were looked at.
};

}  // namespace whyrel::frontend::checking
