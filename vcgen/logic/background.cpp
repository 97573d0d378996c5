#include "vcgen/logic/background.h"

#include <algorithm>
#include <ranges>
#include <unordered_set>
#include <utility>

#include "smt/terms/traversal.h"

namespace whyrel::vcgen {

smt::Function Background::declare(std::string_view name, std::vector<smt::Sort> parameters, smt::Sort result,
                                  Traits traits) {
  const smt::Function function = store_.declare_function(name, std::move(parameters), result);
  entries_[function].traits = traits;
  return function;
}

void Background::attach(smt::Function function, LazyFormula axiom) {
  Entry& entry = entries_[function];
  entry.axioms.push_back({std::move(axiom)});
  if (entry.used && std::ranges::find(amended_, function) == amended_.end()) amended_.push_back(function);
}

void Background::define(smt::Function function, Schema schema) { entries_[function].schema = std::move(schema); }

Term Background::name(std::string_view name, Term value) {
  if (store_[value].arguments.empty()) return value;
  const smt::Function constant = declare(name, {}, store_[value].sort);
  const Term named = store_.apply(constant);
  attach(constant, [this, named, value] { return store_.equal(named, value); });
  equate(named, value);
  return named;
}

Term Background::meaning(Term term) const {
  const auto found = meanings_.find(term);
  return found != meanings_.end() ? found->second : term;
}

bool Background::is_approximate(smt::Sort sort) const {
  return std::ranges::any_of(smt::reachable_sorts(store_, sort),
                             [&](smt::Sort part) { return approximate_sorts_.contains(part); });
}

void Background::declare_subject(smt::Sort sort) {
  subjects_.emplace(sort, declare("some." + store_[sort].name, {}, sort));
}

std::vector<smt::Function> Background::subjects(smt::Sort sort) const {
  std::vector<smt::Function> found;
  for (const smt::Sort part : smt::reachable_sorts(store_, sort)) {
    if (subjects_.contains(part)) found.push_back(subjects_.at(part));
  }
  return found;
}

Traits Background::traits(smt::Function function) const {
  const auto found = entries_.find(function);
  return found == entries_.end() ? Traits{} : found->second.traits;
}

std::size_t Background::axiom_count(smt::Function function) const {
  const auto found = entries_.find(function);
  return found == entries_.end() ? 0 : found->second.axioms.size();
}

Term Background::axiom(smt::Function function, std::size_t index) {
  std::vector<Axiom>& axioms = entries_.at(function).axioms;
  if (!axioms[index].formula) {
    const LazyFormula build = std::move(axioms[index].build);  // Building may attach further axioms.
    const Term formula = build();
    axioms[index].formula = formula;
  }
  return *axioms[index].formula;
}

std::optional<Term> Background::instance(Term term) {
  const smt::Node& node = store_[term];
  const auto found = entries_.find(node.function);
  if (found == entries_.end() || !found->second.schema) return std::nullopt;
  Entry& entry = found->second;
  // Definitions that each use the one before twice would otherwise be unfolded exponentially often.
  constexpr std::size_t kMostInstances = 2000;
  if (node.free.empty() && (instances_.size() < kMostInstances || instances_.contains(term))) {
    if (!instances_.contains(term)) instances_.emplace(term, entry.schema(node.arguments));
    return instances_.at(term);
  }
  if (!entry.general) {
    const Terms variables = fresh_arguments(node.function);
    entry.general = store_.forall(variables, entry.schema(variables), {{store_.apply(node.function, variables)}});
  }
  return entry.general;
}

Terms Background::fresh_arguments(smt::Function function) const {
  Terms variables;
  for (const smt::Sort sort : store_[function].parameters) variables.push_back(store_.fresh_variable(sort));
  return variables;
}

Term Background::without_fuel(Term term) {
  if (const auto found = without_fuel_.find(term); found != without_fuel_.end()) return found->second;
  const smt::Node& node = store_[term];
  Term result;
  if (smt::is_quantifier(node)) {
    const smt::Opened opened = store_.open(term);
    result = store_.quantifier(node.kind, opened.variables, without_fuel(opened.body), opened.patterns);
  } else {
    Terms arguments = node.arguments;
    for (Term& argument : arguments) argument = without_fuel(argument);
    const auto base = node.kind == smt::Kind::Apply ? traits(node.function).unfuelled : std::nullopt;
    result = base ? store_.apply(*base, std::move(arguments)) : store_.rebuild(term, std::move(arguments));
  }
  without_fuel_.emplace(term, result);
  return result;
}

void for_each_subterm(const smt::Store& store, Term root, const std::function<bool(Term)>& visit) {
  std::unordered_set<Term> seen;
  Terms pending{root};
  while (!pending.empty()) {
    const Term term = pending.back();
    pending.pop_back();
    if (!seen.insert(term).second || !visit(term)) continue;
    const Terms& arguments = store[term].arguments;
    pending.insert(pending.end(), arguments.rbegin(), arguments.rend());
  }
}

}  // namespace whyrel::vcgen
