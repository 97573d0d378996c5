#include "smt/cache/fingerprints.h"

#include <xxhash.h>

#include <algorithm>
#include <string>
#include <type_traits>

#include "smt/terms/traversal.h"

namespace whyrel::smt {
namespace {

// Every sequence goes in after its length, so different structures never give the same bytes.
class Hasher {
 public:
  template <typename... Scalars>
  void add(const Scalars&... scalars) {
    static_assert((std::has_unique_object_representations_v<Scalars> && ...));
    (bytes_.append(reinterpret_cast<const char*>(&scalars), sizeof scalars), ...);
  }

  void add_text(std::string_view text) {
    add(text.size());
    bytes_ += text;
  }

  template <typename Tag>
  void add_all(const std::vector<Handle<Tag>>& handles, const std::vector<Digest>& digests) {
    add(handles.size());
    for (const Handle<Tag> handle : handles) add(digests[handle.index]);
  }

  // Also starts afresh.
  Digest finish() {
    const XXH128_hash_t hash = XXH3_128bits(bytes_.data(), bytes_.size());
    bytes_.clear();
    return {hash.high64, hash.low64};
  }

 private:
  std::string bytes_;
};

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
    hasher.add_all(info.parameters, sorts);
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
      hasher.add_all(node.arguments, terms_);
    }
    hasher.add_all(node.variables, terms_);
    for (const Pattern& pattern : node.patterns) hasher.add_all(pattern, terms_);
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
