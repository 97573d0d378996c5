#include "vcgen/goals/pointwise.h"

#include <algorithm>
#include <set>
#include <utility>

#include "vcgen/goals/matching.h"
#include "vcgen/logic/triggers.h"

namespace whyrel::vcgen {
namespace {

using smt::Kind;
using smt::Store;

// Rules may lead to each other in a circle.
constexpr std::size_t kDeepestRestatement = 8;

// The type `t` of a formula `forall a b: t. … -> … = …`.
std::optional<Type> compared_type(const ir::Expr& formula) {
  const auto* all = std::get_if<ir::Quantifier>(&formula->form);
  if (all == nullptr || all->binders.size() != 2 || all->binders[0]->type.kind != Type::Kind::Named)
    return std::nullopt;
  const auto* implication = std::get_if<ir::Operation>(&all->body->form);
  if (implication == nullptr || implication->op != Op::Implies) return std::nullopt;
  const auto* equation = std::get_if<ir::Operation>(&implication->operands[1]->form);
  return equation != nullptr && equation->op == Op::Equal ? std::optional(all->binders[0]->type) : std::nullopt;
}

Terms conjuncts_of(const Store& store, Term formula) {
  return store[formula].kind == Kind::And ? store[formula].arguments : Terms{formula};
}

}  // namespace

bool has_extensional_sort(Encoder& encoder) {
  const ir::Logic& logic = encoder.program.logic;
  std::set<Type> types;
  for (const ir::FactId id : encoder.procedure.facts) {
    if (const std::optional<Type> type = compared_type(logic.facts[id].formula)) types.insert(*type);
  }
  return std::ranges::any_of(encoder.functions.symbols(), [&](const auto& entry) {
    const auto is_compared = [&](const ir::Binder& parameter) { return types.contains(parameter->type); };
    return encoder.hypotheses.has_reached(entry.second) &&
           std::ranges::any_of(logic.functions[entry.first].parameters, is_compared);
  });
}

Pointwise::Pointwise(Encoder& encoder, const Terms& facts, Members members)
    : encoder_(encoder), store_(encoder.store), members_(members) {
  const Terms all = conjuncts_of(store_, store_.conjunction(facts));
  for (const Term formula : all) {
    const std::optional<Likeness> likeness = as_extensionality(formula);
    if (!likeness || !likenesses_.emplace(store_[likeness->left].sort, *likeness).second) continue;
    for_each_subterm(store_, likeness->formula, [&](Term term) {
      const smt::Node& node = store_[term];
      const auto place = std::ranges::find(node.arguments, likeness->left);
      if (node.kind == Kind::Apply && place != node.arguments.end())
        observers_.emplace(node.function, place - node.arguments.begin());
      return true;
    });
  }
  for (const Term formula : all) {
    if (std::optional<Rule> rule = as_rule(formula)) rules_.push_back(*std::move(rule));
  }
}

std::optional<Pointwise::Likeness> Pointwise::as_extensionality(Term formula) {
  Terms pair;
  const smt::Node& body = store_[open_universals(store_, formula, pair)];
  if (pair.size() != 2 || body.kind != Kind::Implies || store_[pair[0]].sort != store_[pair[1]].sort ||
      store_[store_[pair[0]].sort].kind != smt::SortInfo::Kind::Uninterpreted)
    return std::nullopt;
  if (body.arguments[1] != store_.equal(pair[0], pair[1]) && body.arguments[1] != store_.equal(pair[1], pair[0]))
    return std::nullopt;
  const Term condition = encoder_.functions.expanded(body.arguments[0]);
  if (store_.substitute(condition, {{pair[1], pair[0]}}) != Store::kTrue) return std::nullopt;
  return Likeness{pair[0], pair[1], condition};
}

std::optional<Pointwise::Rule> Pointwise::as_rule(Term formula) {
  Rule rule;
  const Term body = open_universals(store_, formula, rule.variables);
  const Terms& parts = store_[body].arguments;
  const Kind kind = store_[body].kind;
  rule.observed = kind == Kind::Equal || kind == Kind::Not ? parts[0] : body;
  rule.value = kind == Kind::Equal ? parts[1] : Store::boolean(kind != Kind::Not);
  const smt::Node& observed = store_[rule.observed];
  if (observed.kind != Kind::Apply || !observers_.contains(observed.function)) return std::nullopt;
  rule.made = observed.arguments[observers_.at(observed.function)];
  const smt::Node& made = store_[rule.made];
  if (made.kind != Kind::Apply) return std::nullopt;

  Terms leaves = observed.arguments;
  std::erase(leaves, rule.made);
  leaves.insert(leaves.end(), made.arguments.begin(), made.arguments.end());
  if (!std::ranges::is_permutation(leaves, rule.variables)) return std::nullopt;
  bool recurs = false;
  for_each_subterm(store_, rule.value, [&](Term term) {
    recurs = recurs || (store_[term].kind == Kind::Apply && store_[term].function == made.function);
    return !recurs;
  });
  return recurs ? std::nullopt : std::optional(rule);
}

// What is known of an element of an operand is carried over to the result too.
Term Pointwise::with_triggers(const Rule& rule) {
  std::vector<smt::Pattern> patterns{{rule.observed}};
  for_each_subterm(store_, rule.value, [&](Term term) {
    const smt::Node& node = store_[term];
    if (node.kind == Kind::Apply && observers_.contains(node.function) && !store_[rule.made].free.empty()) {
      std::set<Term> covered(node.free.begin(), node.free.end());
      covered.insert(store_[rule.made].free.begin(), store_[rule.made].free.end());
      if (covered.size() == rule.variables.size()) patterns.push_back({rule.made, term});
    }
    return !smt::is_quantifier(node);
  });
  return store_.forall(rule.variables, store_.equal(rule.observed, rule.value), std::move(patterns));
}

// A fact about an operation waits for a use of it. With a trigger of several terms it would apply the operation to all
// the values that there are, and then to the results.
Term Pointwise::with_single_triggers(Term formula) {
  const smt::Node& node = store_[formula];
  if (node.kind != Kind::Forall || node.variables.size() == 1 || !node.patterns.empty()) return formula;
  const smt::Opened opened = store_.open(formula);
  const auto covers = [&](Term term) { return store_[term].free == store_[opened.body].free; };
  const auto suits = [&](Term term) { return covers(term) && can_trigger(encoder_.background, term); };
  std::vector<smt::Pattern> patterns;
  for_each_subterm(store_, opened.body, [&](Term term) {
    if (suits(term) && std::ranges::none_of(store_[term].arguments, suits))
      patterns.push_back({encoder_.background.without_fuel(term)});
    return true;
  });
  return store_.forall(opened.variables, opened.body, std::move(patterns));
}

// Extensionality itself is left out: it is applied where two values are compared.
Term Pointwise::fact(Term formula) {
  Terms parts = conjuncts_of(store_, formula);
  for (Term& part : parts) {
    const std::optional<Rule> rule = as_rule(part);
    if (rule) {
      part = with_triggers(*rule);
    } else {
      part = as_extensionality(part) ? Store::kTrue : with_single_triggers(restate(part, Place::Given, false));
    }
  }
  return store_.conjunction(parts);
}

bool Pointwise::is_made(Term term) const {
  return store_[term].kind == Kind::Apply && std::ranges::any_of(rules_, [&](const Rule& rule) {
           return store_[rule.made].function == store_[term].function;
         });
}

Term Pointwise::alike(Term left, Term right) {
  const Likeness& likeness = likenesses_.at(store_[left].sort);
  return store_.substitute(likeness.formula, {{likeness.left, left}, {likeness.right, right}});
}

// Either `=` on an extensional sort, or a predicate that is defined as being alike.
bool Pointwise::is_equation(Term formula) {
  const smt::Node& node = store_[formula];
  if (node.sort != Store::kBool || node.arguments.size() != 2) return false;
  const smt::Sort sort = store_[node.arguments[0]].sort;
  if (!likenesses_.contains(sort) || store_[node.arguments[1]].sort != sort) return false;
  return node.kind == Kind::Equal ||
         encoder_.functions.expanded(formula) == alike(node.arguments[0], node.arguments[1]);
}

Term Pointwise::restate(Term term, Place place, bool compares) {
  const smt::Node& node = store_[term];
  if (node.arguments.empty() || depth_ > kDeepestRestatement) return term;
  if (const auto known = done_.find({term, place, compares}); known != done_.end()) return known->second;
  const Term result = is_equation(term) ? restate_equation(node.arguments[0], node.arguments[1], place, compares)
                      : node.kind == Kind::Apply && observers_.contains(node.function)
                          ? restate_observation(term, place, compares)
                          : restate_parts(term, place, compares);
  return done_[{term, place, compares}] = result;
}

Term Pointwise::restate_parts(Term term, Place place, bool compares) {
  const smt::Node& node = store_[term];
  if (smt::is_quantifier(node)) {
    smt::Opened opened = store_.open(term);
    return store_.quantifier(node.kind, opened.variables, restate(opened.body, place, compares),
                             std::move(opened.patterns));
  }
  Terms parts = node.arguments;
  if (node.kind == Kind::Equal && store_[parts[0]].sort == Store::kBool && place != Place::Either) {
    const Terms halves{store_.implies(parts[0], parts[1]), store_.implies(parts[1], parts[0])};
    return restate(store_.conjunction(halves), place, compares);
  }
  const Place opposite = place == Place::Either ? place : place == Place::Given ? Place::Wanted : Place::Given;
  const bool is_connective = node.kind >= Kind::Not && node.kind <= Kind::Implies;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const bool flips = node.kind == Kind::Not || (node.kind == Kind::Implies && i == 0);
    parts[i] = restate(parts[i], !is_connective ? Place::Either : flips ? opposite : place, compares);
  }
  return store_.rebuild(term, std::move(parts));
}

Term Pointwise::restate_equation(Term left, Term right, Place place, bool compares) {
  const Term equal = store_.equal(left, right);
  const bool is_given = place == Place::Given && (is_made(left) || is_made(right));
  if (!is_given && (place != Place::Wanted || !compares)) return equal;
  ++depth_;
  const Terms both{equal, restate(alike(left, right), place, compares)};
  --depth_;
  return is_given ? store_.conjunction(both) : store_.disjunction(both);
}

Term Pointwise::restate_observation(Term term, Place place, bool compares) {
  for (const Rule& rule : rules_) {
    const std::optional<smt::Substitution> values = match(store_, rule.variables, rule.observed, term);
    if (!values) continue;
    ++depth_;
    const Term value = restate(store_.substitute(rule.value, *values), place, compares);
    --depth_;
    return value;
  }
  // A set is a member of a set of sets if one with the same elements is.
  const smt::Node& node = store_[term];
  if (place != Place::Wanted || !compares || node.sort != Store::kBool || node.arguments.size() != 2) return term;
  Terms arguments = node.arguments;
  Term& element = arguments[1 - observers_.at(node.function)];
  if (!is_made(element) || !likenesses_.contains(store_[element].sort)) return term;
  if (members_ == Members::Opaque) {
    has_skipped_members_ = true;
    return term;
  }
  const Term other = store_.fresh_variable(store_[element].sort);
  const Term same = restate_equation(other, std::exchange(element, other), place, compares);
  return store_.disjunction(
      {term, store_.exists({other}, store_.conjunction({store_.rebuild(term, arguments), same}))});
}

}  // namespace whyrel::vcgen
