#include "smt/cache/fingerprints.h"

#include <algorithm>

#include "smt/terms/traversal.h"

namespace whyrel::smt {
namespace {

template <typename Tag>
void add_all(Hasher& hasher, const std::vector<Handle<Tag>>& handles, const std::vector<Digest>& digests) {
  hasher.add(handles.size());
  for (const Handle<Tag> handle : handles) hasher.add(digests[handle.index]);
}

// Datatypes may be recursive, so a sort is hashed as the list of all definitions that it reaches.
Digest hash_sort(const Store& store, Sort root) {
  Hasher hasher;
  for (const Sort sort : reachable_sorts(store, root)) {
    hasher.add_text(store[sort].name);
    hasher.add(store[sort].kind, store[sort].constructors.size());
    for (const Constructor& constructor : store[sort].constructors) {
      hasher.add_text(store[constructor.make].name);
      hasher.add_text(store[constructor.test].name);
      hasher.add(constructor.selectors.size());
      for (const Function selector : constructor.selectors) {
        hasher.add_text(store[selector].name);
        hasher.add_text(store[store[selector].result].name);
      }
    }
  }
  return hasher.finish();
}

}  // namespace

// Parts have lower numbers than what is made of them, so one pass in order is enough.
Fingerprints::Fingerprints(const Problem& problem) {
  const Store& store = problem.store;
  Hasher hasher;
  std::vector<Digest> sorts(store.sort_count());
  for (Sort sort; sort.index < sorts.size(); ++sort.index) sorts[sort.index] = hash_sort(store, sort);

  std::vector<Digest> functions;
  for (Function function; function.index < store.function_count(); ++function.index) {
    const FunctionInfo& info = store[function];
    hasher.add_text(info.name);
    hasher.add(info.role, sorts[info.result.index]);
    add_all(hasher, info.parameters, sorts);
    functions.push_back(hasher.finish());
  }

  for (Term term; term.index < store.term_count(); ++term.index) {
    const Node& node = store[term];
    hasher.add(node.kind, sorts[node.sort.index], node.number);
    hasher.add_text(node.digits);
    if (node.kind == Kind::Apply) hasher.add(functions[node.function.index]);
    if (node.kind == Kind::Equal) {
      // The store orders the sides of an equation by their numbers.
      const auto [first, second] = std::minmax(terms_[node.arguments[0].index], terms_[node.arguments[1].index]);
      hasher.add(first, second);
    } else {
      add_all(hasher, node.arguments, terms_);
    }
    add_all(hasher, node.variables, terms_);
    for (const Pattern& pattern : node.patterns) add_all(hasher, pattern, terms_);
    terms_.push_back(hasher.finish());
  }

  for (const Hypothesis& hypothesis : problem.hypotheses) {
    if (!contexts_.empty()) hasher.add(contexts_[hypothesis.parent.index], terms_[hypothesis.term.index]);
    contexts_.push_back(hasher.finish());
  }
}

Digest Fingerprints::of(const Task& task, std::string_view salt) const {
  Hasher hasher;
  hasher.add_text(salt);
  hasher.add(task.effort);
  for (const Query& query : task.alternatives) {
    hasher.add(contexts_[query.context.index], terms_[query.claim.index], query.exact);
  }
  return hasher.finish();
}

}  // namespace whyrel::smt
