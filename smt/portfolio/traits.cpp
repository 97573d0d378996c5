#include "smt/portfolio/traits.h"

namespace whyrel::smt {
namespace {

Traits joined(Traits a, Traits b) { return {a.quantified || b.quantified, a.nonlinear || b.nonlinear}; }

bool is_literal(const Store& store, Term term) {
  const Node& node = store[term];
  return (node.kind == Kind::Negate ? store[node.arguments[0]] : node).kind == Kind::Integer;
}

bool is_nonlinear(const Store& store, const Node& node) {
  if (node.kind == Kind::Divide || node.kind == Kind::Modulo) return !is_literal(store, node.arguments[1]);
  return node.kind == Kind::Multiply && !is_literal(store, node.arguments[0]) && !is_literal(store, node.arguments[1]);
}

}  // namespace

TraitTable::TraitTable(const Problem& problem) : terms_(problem.store.term_count()) {
  for (Term term; term.index < terms_.size(); ++term.index) {
    const Node& node = problem.store[term];
    Traits traits{is_quantifier(node), is_nonlinear(problem.store, node)};
    for (const Term argument : node.arguments) traits = joined(traits, terms_[argument.index]);
    terms_[term.index] = traits;
  }
  for (const auto& [parent, term] : problem.hypotheses) {
    contexts_.push_back(contexts_.empty() ? Traits{} : joined(contexts_[parent.index], terms_[term.index]));
  }
}

Traits TraitTable::of(const Query& query) const {
  return joined(contexts_[query.context.index], terms_[query.claim.index]);
}

}  // namespace whyrel::smt
