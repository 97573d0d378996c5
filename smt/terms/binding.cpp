// The Store's quantifiers and substitution.
#include <algorithm>
#include <stdexcept>
#include <unordered_set>
#include <utility>

#include "smt/terms/store.h"
#include "smt/terms/traversal.h"

namespace whyrel::smt {
namespace {

// Whether solvers take the term in a pattern: an application with no connective, relation or `ite` anywhere in it.
bool is_matchable(const Store& store, Term root) {
  bool matchable = store[root].kind == Kind::Apply;
  std::unordered_set<Term> seen;
  const auto visit = [&](Term term) {
    seen.insert(term);
    const Kind kind = store[term].kind;
    if (kind > Kind::Apply && (kind < Kind::Add || kind > Kind::Modulo)) matchable = false;
  };
  post_order(
      store, root, [&](Term term) { return !matchable || seen.contains(term); }, visit);
  return matchable;
}

}  // namespace

Term Store::quantifier(Kind kind, const std::vector<Term>& variables, Term body, std::vector<Pattern> patterns) {
  expect(body, kBool);
  // Every sort is inhabited, so a variable that the body lacks can go. So must the patterns that mention it.
  std::vector<Term> used;
  for (const Term bound : variables) {
    const auto mentions = [&](Term term) { return std::ranges::binary_search((*this)[term].free, bound); };
    if (std::ranges::find(used, bound) != used.end()) continue;
    const bool is_used = mentions(body);
    if (is_used) used.push_back(bound);
    std::erase_if(patterns, [&](const Pattern& pattern) { return std::ranges::any_of(pattern, mentions) != is_used; });
  }
  if (used.empty()) return body;
  // Patterns are only hints, and Z3 rejects a whole quantifier for a bad one.
  const auto binds_nothing = [&](Term term) {
    return std::ranges::find_first_of(used, (*this)[term].free) == used.end();
  };
  for (Pattern& pattern : patterns) std::erase_if(pattern, binds_nothing);
  std::erase_if(patterns, [&](const Pattern& pattern) {
    return !std::ranges::all_of(pattern, [&](Term term) { return is_matchable(*this, term); });
  });

  Node node{.kind = kind, .sort = kBool};
  std::uint32_t number = (*this)[body].height;
  for (const Pattern& pattern : patterns) {
    for (const Term term : pattern) number = std::max(number, (*this)[term].height);
  }
  Substitution renaming;
  for (const Term bound : used) {
    node.variables.push_back(variable((*this)[bound].sort, ++number));
    renaming.emplace(bound, node.variables.back());
  }
  // The new numbers lie above all that the body binds, so renaming captures nothing and can go through binders.
  Substitution done;
  const std::function<Term(Term)> rename = [&](Term term) {
    if (const auto found = renaming.find(term); found != renaming.end()) return found->second;
    if (std::ranges::none_of((*this)[term].free, [&](Term free) { return renaming.contains(free); })) return term;
    if (const auto found = done.find(term); found != done.end()) return found->second;
    const Node& old = (*this)[term];
    Node copy{old.kind, old.sort, old.function, old.number, old.digits, old.arguments, old.variables, old.patterns};
    std::ranges::transform(copy.arguments, copy.arguments.begin(), rename);
    for (Pattern& pattern : copy.patterns) std::ranges::transform(pattern, pattern.begin(), rename);
    const Term renamed = intern(std::move(copy));
    done.emplace(term, renamed);
    return renamed;
  };
  node.arguments = {rename(body)};
  for (Pattern& pattern : patterns) std::ranges::transform(pattern, pattern.begin(), rename);
  node.patterns = std::move(patterns);
  return intern(std::move(node));
}

Term Store::forall(const std::vector<Term>& variables, Term body, std::vector<Pattern> patterns) {
  return quantifier(Kind::Forall, variables, body, std::move(patterns));
}

Term Store::exists(const std::vector<Term>& variables, Term body) { return quantifier(Kind::Exists, variables, body); }

Opened Store::open(Term quantified) {
  const Node& node = (*this)[quantified];
  Opened opened{.patterns = node.patterns};
  Substitution fresh;
  for (const Term bound : node.variables) {
    opened.variables.push_back(fresh_variable((*this)[bound].sort));
    fresh.emplace(bound, opened.variables.back());
  }
  Substitution done;
  opened.body = replace(node.arguments[0], fresh, done);
  for (Pattern& pattern : opened.patterns) {
    for (Term& term : pattern) term = replace(term, fresh, done);
  }
  return opened;
}

Term Store::instantiate(Term quantified, std::span<const Term> values) {
  const Node& node = (*this)[quantified];
  if (values.size() != node.variables.size()) throw std::logic_error("wrong number of values for a quantifier");
  Substitution substitution;
  for (std::size_t i = 0; i < values.size(); ++i) substitution.emplace(node.variables[i], values[i]);
  return substitute(node.arguments[0], substitution);
}

Term Store::substitute(Term term, const Substitution& substitution) {
  Substitution done;
  return replace(term, substitution, done);
}

// A binder is built anew, as the terms put in may bind numbers of their own. No variable hides another, so one fresh
// variable, kept in `done`, serves all binders of a number, and a part that they share is visited once.
Term Store::replace(Term term, const Substitution& substitution, Substitution& done) {
  if (const auto found = done.find(term); found != done.end()) return found->second;
  const Node& node = (*this)[term];
  const auto changes = [&](Term free) { return substitution.contains(free) || done.contains(free); };
  if (std::ranges::none_of(node.free, changes)) return term;
  if (node.kind == Kind::Variable) {
    expect(substitution.at(term), node.sort);
    return substitution.at(term);
  }
  std::vector<Term> variables;
  for (const Term bound : node.variables) {
    if (substitution.contains(bound)) throw std::logic_error("a substitution names a bound variable");
    if (!done.contains(bound)) done.emplace(bound, fresh_variable((*this)[bound].sort));
    variables.push_back(done.at(bound));
  }
  std::vector<Pattern> patterns = node.patterns;
  for (Pattern& pattern : patterns) {
    for (Term& part : pattern) part = replace(part, substitution, done);
  }
  std::vector<Term> arguments = node.arguments;
  for (Term& argument : arguments) argument = replace(argument, substitution, done);
  const Term result = is_quantifier(node) ? quantifier(node.kind, variables, arguments[0], std::move(patterns))
                                          : rebuild(term, std::move(arguments));
  done.emplace(term, result);
  return result;
}

}  // namespace whyrel::smt
