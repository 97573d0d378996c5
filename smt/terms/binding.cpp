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
  for (const Term bound : used) node.variables.push_back(variable((*this)[bound].sort, ++number));
  if (used != node.variables) rename(used, node.variables, body, patterns);
  node.arguments = {body};
  node.patterns = std::move(patterns);
  return intern(std::move(node));
}

// Nothing in the body or the patterns may bind one of `to`, or mention one that is not among `from`. Then renaming
// captures nothing, can go through binders, and makes no simplification possible.
void Store::rename(const std::vector<Term>& from, const std::vector<Term>& to, Term& body,
                   std::vector<Pattern>& patterns) {
  ++renamings_;
  renamed_.resize(term_count_);
  for (std::size_t i = 0; i < from.size(); ++i) renamed_[from[i].index] = {renamings_, to[i]};
  std::vector<Term> sorted = from;
  std::ranges::sort(sorted);
  body = renamed(body, sorted);
  for (Pattern& pattern : patterns) {
    for (Term& term : pattern) term = renamed(term, sorted);
  }
}

Term Store::renamed(Term term, const std::vector<Term>& from) {
  if (renamed_[term.index].renaming == renamings_) return renamed_[term.index].term;
  const Node& old = (*this)[term];
  if (std::ranges::none_of(old.free, [&](Term free) { return std::ranges::binary_search(from, free); })) return term;
  Node copy{old.kind, old.sort, old.function, old.number, {}, old.arguments, old.variables, old.patterns};
  for (Term& argument : copy.arguments) argument = renamed(argument, from);
  for (Pattern& pattern : copy.patterns) {
    for (Term& part : pattern) part = renamed(part, from);
  }
  renamed_[term.index] = {renamings_, intern(std::move(copy))};
  return renamed_[term.index].term;
}

Term Store::forall(const std::vector<Term>& variables, Term body, std::vector<Pattern> patterns) {
  return quantifier(Kind::Forall, variables, body, std::move(patterns));
}

Term Store::exists(const std::vector<Term>& variables, Term body) { return quantifier(Kind::Exists, variables, body); }

Opened Store::open(Term quantified) {
  const Node& node = (*this)[quantified];
  Opened opened{.body = node.arguments[0], .patterns = node.patterns};
  for (const Term bound : node.variables) opened.variables.push_back(fresh_variable((*this)[bound].sort));
  rename(node.variables, opened.variables, opened.body, opened.patterns);
  return opened;
}

Opened Store::open_alone(Term quantified) {
  const Node& node = (*this)[quantified];
  if (node.height != node.variables.size()) return open(quantified);
  return {node.variables, node.arguments[0], node.patterns};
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
