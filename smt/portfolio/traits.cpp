#include "smt/portfolio/traits.h"

#include "smt/terms/traversal.h"

namespace whyrel::smt {
namespace {

Traits joined(Traits a, Traits b) { return {a.quantified || b.quantified, a.nonlinear || b.nonlinear}; }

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
