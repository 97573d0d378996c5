#include "frontend/theory/translation/relevance.h"

#include <algorithm>

#include "frontend/theory/rejection.h"
#include "vcgen/ir/build.h"

namespace whyrel::frontend::theory {
namespace {

// An instance may call for others at larger types, so the search is cut off.
constexpr std::size_t kRounds = 6;
constexpr std::size_t kMostInstancesOfOneFact = 32;
constexpr std::size_t kMostPartialMatches = 1'000;

void add_once(const ir::Expr& expr, Mentions& mentions, std::set<const ir::Node*>& seen) {
  if (!seen.insert(expr.get()).second) return;
  mentions.types.insert(expr->type);
  if (const auto* apply = std::get_if<ir::Apply>(&expr->form)) mentions.functions.insert(apply->function);
  if (const auto* use = std::get_if<ir::PredicateUse>(&expr->form)) mentions.predicates.insert(use->predicate);
  ir::for_each_child(expr, [&](const ir::Expr& child) { add_once(child, mentions, seen); });
}

// Whether the VC generator sees the symbol's uses as other terms.
bool is_unfolded(const Symbol& symbol) { return symbol.body && !symbol.admission; }

}  // namespace

void Mentions::add(const ir::Expr& expr) {
  std::set<const ir::Node*> seen;
  if (expr) add_once(expr, *this, seen);
}

void Mentions::add(const ir::Block& block) {
  for (const ir::Statement& statement : block) {
    if (const auto* assign = std::get_if<ir::Assign>(&statement.form)) add(assign->value);
    if (const auto* assume = std::get_if<ir::Assume>(&statement.form)) add(assume->formula);
    if (const auto* claim = std::get_if<ir::Assert>(&statement.form)) add(claim->formula);
    if (const auto* branch = std::get_if<ir::Branch>(&statement.form)) {
      add(branch->condition);
      add(branch->then);
      add(branch->otherwise);
    }
  }
}

class Relevance::Search {
 public:
  explicit Search(Relevance& owner) : owner_(owner), instances_(owner.instances_), types_(instances_.types()) {}

  void reach(const Mentions& start) {
    instances_.complete();
    std::vector<const Mentions*> waiting{&start};
    while (!waiting.empty()) {
      const Mentions& next = *waiting.back();
      waiting.pop_back();
      for (const Type& type : next.types) reach(type);
      for (const FunctionId function : next.functions) {
        if (!seen_.functions.insert(function).second) continue;
        note(instances_.origin(function));
        waiting.push_back(&owner_.mentions(function));
        if (const auto fact = instances_.closure_fact(function)) {
          closures_.push_back(*fact);
          waiting.push_back(&owner_.mentions(*fact));
        }
      }
      for (const ir::PredicateId predicate : next.predicates) {
        if (!seen_.predicates.insert(predicate).second) continue;
        for (const Call& member : instances_.origins(predicate)) note(&member);
        Mentions& rules = of_rules_.emplace_back();
        for (const ir::Rule& rule : instances_.logic().predicates[predicate].rules) rules.add(rule.formula);
        waiting.push_back(&rules);
      }
    }
  }

  // Adds the instances of the fact that are called for by now. True if there was a new one.
  bool extend(const AvailableFact& available, std::vector<ir::FactId>& chosen) {
    const Fact& fact = *available.fact;
    if (fact.type_parameters.empty() && !chosen.empty()) return false;
    const std::size_t before = chosen.size();
    for (const Substitution& at : candidates(owner_.profile(available))) {
      if (chosen.size() == kMostInstancesOfOneFact) break;
      const ir::FactId id = instances_.fact(fact, types_.resolve(fact.type_parameters, at));
      if (std::ranges::count(chosen, id) != 0) continue;
      chosen.push_back(id);
      reach(owner_.mentions(id));
    }
    return chosen.size() != before;
  }

  const std::vector<ir::FactId>& closures() const { return closures_; }

 private:
  void reach(const Type& type) {
    if (!seen_.types.insert(type).second) return;
    for (const Ty part : types_.parts(instances_.theory_type(type))) used_types_.insert(part);
  }

  void note(const Call* call) {
    if (call != nullptr) uses_[call->symbol].push_back(call->type_arguments);
  }

  std::vector<Substitution> candidates(const Profile& profile) {
    std::vector<Substitution> all;
    for (const Call& subject : profile.subjects) {
      for (const std::vector<Ty>& use : uses_[subject.symbol]) {
        Substitution at;
        const auto matches = [&](Ty pattern, Ty type) { return types_.match(pattern, type, at); };
        if (std::ranges::equal(subject.type_arguments, use, matches)) complete(at, profile, false, all);
      }
    }
    if (profile.by_types) complete({}, profile, true, all);
    return all;
  }

  // Adds the extensions of `start` under which the fact's types are in use: all of them, or those that it leaves open.
  void complete(const Substitution& start, const Profile& profile, bool all_types, std::vector<Substitution>& results) {
    std::vector<Substitution> partial{start};
    for (const Ty pattern : profile.types) {
      std::vector<Ty> variables;
      types_.add_variables(pattern, variables);
      if (!all_types && std::ranges::all_of(variables, [&](Ty variable) { return start.contains(variable); })) continue;
      std::vector<Substitution> longer;
      for (const Substitution& shorter : partial) {
        for (const Ty type : used_types_) {
          Substitution at = shorter;
          if (longer.size() < kMostPartialMatches && types_.match(pattern, type, at)) longer.push_back(std::move(at));
        }
      }
      partial = std::move(longer);
    }
    results.insert(results.end(), partial.begin(), partial.end());
  }

  Relevance& owner_;
  Instances& instances_;
  Types& types_;
  Mentions seen_;
  std::deque<Mentions> of_rules_;
  std::set<Ty> used_types_;
  std::map<const Symbol*, std::vector<std::vector<Ty>>> uses_;
  std::vector<ir::FactId> closures_;
};

const Relevance::Profile& Relevance::profile(const AvailableFact& available) {
  const Fact& fact = *available.fact;
  const auto [entry, added] = profiles_.try_emplace(&fact);
  Profile& profile = entry->second;
  if (!added) return profile;

  Types& types = instances_.types();
  const auto is_open = [&](Ty type) {
    std::vector<Ty> variables;
    types.add_variables(type, variables);
    return !variables.empty();
  };
  std::set<Ty> open;
  std::vector<Call> calls;
  for_each_subterm(*fact.formula, [&](const Term& term) {
    if (is_open(term.type)) open.insert(types.resolve(term.type));
    const auto* call = std::get_if<Call>(&term.form);
    if (call == nullptr ||
        (call->symbol->kind != Symbol::Kind::Function && call->symbol->kind != Symbol::Kind::Inductive))
      return;
    const Call use{call->symbol, types.resolve(call->type_arguments, {})};
    const bool binds = fact.type_parameters.empty() || std::ranges::any_of(use.type_arguments, is_open);
    if (binds && std::ranges::count(calls, use) == 0) calls.push_back(use);
  });
  profile.types.assign(open.begin(), open.end());
  std::ranges::sort(profile.types, std::greater{}, [&](Ty type) { return std::pair{types[type].size, type}; });

  Symbols subjects = fact.subjects;
  if (subjects.empty() && !calls.empty()) {
    subjects = {std::ranges::max(calls, {}, [](const Call& call) { return call.symbol->order; }).symbol};
  }
  for (const Call& call : calls) {
    if (std::ranges::count(subjects, call.symbol) != 0) profile.subjects.push_back(call);
  }
  // A user's axiom may say anything about its types. A fact about an abbreviation is one about what that stands for.
  const bool own = !available.builtin && (!fact.derived || (fact.type_parameters.empty() && fact.subjects.empty()));
  profile.by_types = own || subjects.empty() || (fact.subjects.empty() && is_unfolded(*subjects.front()));
  return profile;
}

const Mentions& Relevance::mentions(ir::FactId fact) {
  const auto [entry, added] = of_facts_.try_emplace(fact);
  if (added) entry->second.add(instances_.logic().facts[fact].formula);
  return entry->second;
}

const Mentions& Relevance::mentions(FunctionId function) {
  const auto [entry, added] = of_functions_.try_emplace(function);
  if (added) {
    const ir::Function& definition = instances_.logic().functions[function];
    entry->second.add(definition.precondition);
    entry->second.add(definition.body);
    entry->second.types.insert(definition.result);
    for (const ir::Binder& parameter : definition.parameters) entry->second.types.insert(parameter->type);
  }
  return entry->second;
}

std::vector<ir::FactId> Relevance::select(const Mentions& start, const std::vector<AvailableFact>& available) {
  Search search(*this);
  search.reach(start);
  std::vector<std::vector<ir::FactId>> chosen(available.size());
  bool grew = true;
  for (std::size_t round = 0; grew && round < kRounds; ++round) {
    grew = false;
    // Later facts mention earlier symbols, so one backward pass finds most.
    for (std::size_t i = available.size(); i-- > 0;) {
      grew = located_at(available[i].fact->range, [&] { return search.extend(available[i], chosen[i]); }) || grew;
    }
  }
  std::vector<ir::FactId> all = search.closures();
  for (const auto& instances : chosen) all.insert(all.end(), instances.begin(), instances.end());
  return all;
}

}  // namespace whyrel::frontend::theory
