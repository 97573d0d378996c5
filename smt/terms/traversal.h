// Walks that the printer, the back ends and the cache share.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "smt/terms/store.h"

namespace whyrel::smt {

// Calls `visit` on a node's arguments, bound variables and pattern terms.
template <typename Visit>
void for_each_part(const Node& node, const Visit& visit) {
  for (const Term term : node.variables) visit(term);
  for (const Term term : node.arguments) visit(term);
  for (const Pattern& pattern : node.patterns) {
    for (const Term term : pattern) visit(term);
  }
}

// Calls `visit` on each subterm of `root` that is not `done`, parts first. `visit` must make its term done.
// It does not recurse, as generated terms can be far deeper than any in the source.
void post_order(const Store& store, Term root, const std::function<bool(Term)>& done,
                const std::function<void(Term)>& visit);

// `root` and the sorts of its fields, transitively, in an order that depends only on their definitions.
std::vector<Sort> reachable_sorts(const Store& store, Sort root);

// The constructor that a function makes, tests for or selects from.
const Constructor& constructor_of(const Store& store, Function function);

// SMT-LIB symbols that differ from each other and from every word of a solver.
std::string symbol_of(const Store& store, Sort sort);
std::string symbol_of(const Store& store, Function function);
std::string symbol_of(const Store& store, const Node& variable);

// A product of two terms, or a quotient or remainder by one, that are no literals.
bool is_nonlinear(const Store& store, const Node& node);

}  // namespace whyrel::smt
