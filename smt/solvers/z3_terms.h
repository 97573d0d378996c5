// Translation between a Store and a Z3 context.
#pragma once

#include <z3.h>

#include <string>
#include <unordered_map>
#include <vector>

#include "smt/solvers/answer.h"
#include "smt/terms/store.h"

namespace whyrel::smt {

// Declares each symbol when it is first used. The context must be one that keeps its terms alive and throws on errors.
class Z3Terms {
 public:
  // Z3 finds a datatype's definition by its name, so `suffix` must differ among all users of the context.
  // With `linear`, each non-linear operator becomes an unknown function.
  Z3Terms(Z3_context context, const Store& store, bool patterns, std::string suffix, bool linear = false);

  Z3_ast term(Term root);
  // Reads a value of a model. `elements` numbers the elements of uninterpreted sorts that were met so far.
  // `room` is how many more constructors may be read.
  Value value(Z3_ast ast, Sort sort, std::unordered_map<Z3_ast, std::uint32_t>& elements, std::size_t& room) const;

 private:
  Z3_symbol symbol(const std::string& name) const { return Z3_mk_string_symbol(context_, name.c_str()); }
  Z3_sort sort(Sort root);
  void declare_datatypes(const std::vector<Sort>& datatypes);
  Z3_constructor describe(const Constructor& constructor, const std::vector<Sort>& datatypes) const;
  Z3_func_decl function(Function function);
  std::vector<Z3_ast> translated(const std::vector<Term>& terms) const;
  Z3_ast quantifier(const Node& node) const;
  Z3_ast build(const Node& node);

  Z3_context context_;
  const Store& store_;
  bool patterns_;
  bool linear_;
  std::string suffix_;
  std::vector<Z3_sort> sorts_;
  std::vector<Z3_func_decl> functions_;
  std::vector<Z3_ast> terms_;
};

}  // namespace whyrel::smt
