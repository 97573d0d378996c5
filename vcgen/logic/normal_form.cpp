#include "vcgen/logic/normal_form.h"

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "vcgen/logic/triggers.h"

namespace whyrel::vcgen {
namespace {

using smt::Kind;
using smt::Store;

// How many clauses one universal formula may be multiplied out into.
constexpr std::size_t kMostClauses = 24;
// An implication or a universal with more pieces than this stays whole. Shared parts can make them exponentially many.
constexpr std::size_t kMostPieces = 256;

bool mentions_any(const Store& store, Term term, const Terms& variables) {
  return std::ranges::any_of(variables, [&](Term v) { return std::ranges::binary_search(store[term].free, v); });
}

// Whether splitting a universal would only give it back.
bool is_one_piece(const Store& store, Term universal) {
  Term conclusion = store[universal].arguments[0];
  if (store[conclusion].kind == Kind::Implies) conclusion = store[conclusion].arguments[1];
  const Kind kind = store[conclusion].kind;
  return kind != Kind::And && kind != Kind::Implies && kind != Kind::Forall;
}

}  // namespace

Term Implication::closed(Store& store) const {
  return store.forall(variables, store.implies(store.conjunction(premises), conclusion));
}

const Terms& Normalizer::pieces(Term formula) {
  if (!pieces_.contains(formula)) {
    Implication context;
    Terms out;
    split(context, formula, out);
    pieces_.emplace(formula, std::move(out));
  }
  return pieces_.at(formula);
}

// Counts to just past the limit.
std::size_t Normalizer::count_pieces(Term formula) {
  if (const auto found = piece_counts_.find(formula); found != piece_counts_.end()) return found->second;
  const smt::Node& node = store_[formula];
  std::size_t count = 1;
  if (node.kind == Kind::And) {
    count = 0;
    for (const Term conjunct : node.arguments) count = std::min(count + count_pieces(conjunct), kMostPieces + 1);
  } else if (node.kind == Kind::Implies || node.kind == Kind::Forall) {
    count = count_pieces(node.arguments.back());
  }
  return piece_counts_[formula] = count;
}

void Normalizer::split(Implication& context, Term formula, Terms& out) {
  const smt::Node& node = store_[formula];
  const bool has_few = count_pieces(formula) <= kMostPieces;
  if (node.kind == Kind::And) {
    for (const Term conjunct : node.arguments) split(context, conjunct, out);
  } else if (node.kind == Kind::Implies && has_few) {
    context.premises.push_back(node.arguments[0]);
    split(context, node.arguments[1], out);
    context.premises.pop_back();
  } else if (node.kind == Kind::Forall && node.patterns.empty() && has_few &&
             (!context.variables.empty() || !context.premises.empty() || !is_one_piece(store_, formula))) {
    const smt::Opened opened = store_.open(formula);
    context.variables.insert(context.variables.end(), opened.variables.begin(), opened.variables.end());
    split(context, opened.body, out);
    context.variables.resize(context.variables.size() - opened.variables.size());
  } else {
    context.conclusion = formula;
    if (const Term piece = context.closed(store_); piece != Store::kTrue) out.push_back(piece);
  }
}

Term Normalizer::prepare(Term formula) { return finish(skolemize(formula, true)); }

// Pushes negations inward as far as quantifiers and free variables reach, and replaces existentials.
Term Normalizer::skolemize(Term formula, bool positive) {
  const smt::Node& node = store_[formula];
  const Term literal = positive ? formula : store_.negation(formula);
  if (node.height == 0 && node.free.empty()) return literal;
  auto& done = skolemized_.at(positive ? 1 : 0);
  if (const auto found = done.find(formula); found != done.end()) return found->second;

  const Terms& parts = node.arguments;
  const auto either_way = [&](Term condition, Term then, Term otherwise) {
    return store_.conjunction({store_.disjunction({skolemize(condition, false), skolemize(then, positive)}),
                               store_.disjunction({skolemize(condition, true), skolemize(otherwise, positive)})});
  };
  Term result = literal;
  if (node.kind == Kind::Not) {
    result = skolemize(parts[0], !positive);
  } else if (node.kind == Kind::And || node.kind == Kind::Or || node.kind == Kind::Implies) {
    Terms operands;
    for (std::size_t i = 0; i < parts.size(); ++i) {
      operands.push_back(skolemize(parts[i], node.kind == Kind::Implies && i == 0 ? !positive : positive));
    }
    result = (node.kind == Kind::And) == positive ? store_.conjunction(operands) : store_.disjunction(operands);
  } else if (smt::is_quantifier(node)) {
    result = skolemize_quantifier(formula, positive);
  } else if (node.height != 0 && node.kind == Kind::Ite) {
    result = either_way(parts[0], parts[1], parts[2]);
  } else if (node.height != 0 && node.kind == Kind::Equal && store_[parts[0]].sort == Store::kBool) {
    result = either_way(parts[0], parts[1], store_.negation(parts[1]));
  } else if (node.height != 0 && node.kind == Kind::Equal && store_[parts[1]].kind == Kind::Ite) {
    const Terms& choice = store_[parts[1]].arguments;
    result = either_way(choice[0], store_.equal(parts[0], choice[1]), store_.equal(parts[0], choice[2]));
  }
  done.emplace(formula, result);
  return result;
}

Term Normalizer::skolemize_quantifier(Term formula, bool positive) {
  const smt::Node& node = store_[formula];
  if ((node.kind == Kind::Forall) == positive) {
    smt::Opened opened = store_.open_alone(formula);
    return store_.forall(opened.variables, skolemize(opened.body, positive), std::move(opened.patterns));
  }
  std::vector<smt::Sort> sorts;
  sorts.reserve(node.free.size());
  for (const Term free : node.free) sorts.push_back(store_[free].sort);
  // Formulas that differ only in the names of their free variables share their witnesses.
  const auto [entry, is_new] = witnesses_.try_emplace({store_.forall(node.free, formula), node.free.size()});
  Terms witnesses;
  for (const Term variable : node.variables) {
    if (is_new)
      entry->second.push_back(background_.declare("some", sorts, store_[variable].sort, {Traits::Role::Skolem}));
    witnesses.push_back(store_.apply(entry->second.at(witnesses.size()), node.free));
  }
  return skolemize(store_.instantiate(formula, witnesses), positive);
}

// Whether an instance would give fuel to a recursive function that triggers it.
bool Normalizer::refuels(const smt::Opened& universal) const {
  std::unordered_set<smt::Function> triggering;
  const auto each_function = [&](Term root, const std::function<void(smt::Function)>& visit) {
    for_each_subterm(store_, root, [&](Term term) {
      if (store_[term].kind == Kind::Apply) visit(store_[term].function);
      return !store_[term].free.empty();
    });
  };
  for (const smt::Pattern& pattern : universal.patterns) {
    for (const Term term : pattern) each_function(term, [&](smt::Function function) { triggering.insert(function); });
  }
  bool found = false;
  each_function(universal.body, [&](smt::Function function) {
    const std::optional<smt::Function> base = background_.traits(function).unfuelled;
    found = found || (base && triggering.contains(*base));
  });
  return found;
}

Term Normalizer::finish(Term formula) {
  const smt::Node& node = store_[formula];
  if (node.height == 0) return formula;
  if (const auto found = finished_.find(formula); found != finished_.end()) return found->second;
  Term result = formula;
  if (node.kind == Kind::And || node.kind == Kind::Or) {
    Terms operands = node.arguments;
    for (Term& operand : operands) operand = finish(operand);
    result = store_.rebuild(formula, std::move(operands));
  } else if (node.kind == Kind::Forall) {
    smt::Opened opened = store_.open_alone(formula);
    std::erase_if(opened.patterns, [&](const smt::Pattern& pattern) {
      return !std::ranges::all_of(pattern, [&](Term term) { return can_trigger(background_, term); });
    });
    if (opened.patterns.empty()) {
      Terms clauses;
      distribute({opened.variables, {opened.body}}, kMostClauses, clauses);
      result = merge(clauses);
    } else {
      const Term body = refuels(opened) ? background_.without_fuel(opened.body) : opened.body;
      result = store_.forall(opened.variables, finish(body), std::move(opened.patterns));
    }
  }
  finished_.emplace(formula, result);
  return result;
}

// Merges nested disjunctions and universals into the clause. Returns false if the clause is plainly true.
bool Normalizer::flatten(Clause& clause) {
  for (bool changed = true; changed;) {
    const Term all = store_.disjunction(clause.literals);
    if (all == Store::kTrue) return false;
    clause.literals = store_[all].kind == Kind::Or ? store_[all].arguments : Terms{all};
    changed = false;
    for (Term& literal : clause.literals) {
      const smt::Node& node = store_[literal];
      if (node.kind != Kind::Forall || !node.patterns.empty() || !mentions_any(store_, literal, clause.variables))
        continue;
      const smt::Opened opened = store_.open(literal);
      clause.variables.insert(clause.variables.end(), opened.variables.begin(), opened.variables.end());
      literal = opened.body;
      changed = true;
    }
    changed = changed || eliminate_variable(background_, clause);
  }
  return true;
}

bool Normalizer::has_witness(Term formula) const {
  bool found = false;
  for_each_subterm(store_, formula, [&](Term term) {
    const smt::Node& node = store_[term];
    found = found || (node.kind == Kind::Apply && background_.traits(node.function).role == Traits::Role::Skolem);
    return !found;
  });
  return found;
}

// Universals with the same variables and patterns become one, which the solver instantiates once.
Term Normalizer::merge(const Terms& formulas) {
  const Term all = store_.conjunction(formulas);
  if (store_[all].kind != Kind::And) return all;
  Terms merged;
  std::vector<smt::Opened> groups;
  for (const Term formula : store_[all].arguments) {
    const smt::Node& node = store_[formula];
    if (node.kind != Kind::Forall || node.patterns.empty()) {
      merged.push_back(formula);
      continue;
    }
    const auto joins = [&](smt::Opened& group) {
      const auto sort = [&](Term variable) { return store_[variable].sort; };
      if (!std::ranges::equal(group.variables, node.variables, {}, sort, sort)) return false;
      smt::Substitution renaming;
      for (std::size_t i = 0; i < node.variables.size(); ++i) renaming.emplace(node.variables[i], group.variables[i]);
      std::vector<smt::Pattern> patterns = node.patterns;
      for (smt::Pattern& pattern : patterns) {
        for (Term& term : pattern) term = store_.substitute(term, renaming);
      }
      if (patterns != group.patterns) return false;
      group.body = store_.conjunction({group.body, store_.instantiate(formula, group.variables)});
      return true;
    };
    if (std::ranges::none_of(groups, joins)) groups.push_back(store_.open(formula));
  }
  for (smt::Opened& group : groups)
    merged.push_back(store_.forall(group.variables, group.body, std::move(group.patterns)));
  return store_.conjunction(merged);
}

// Multiplies a clause out, so that each part gets the patterns that suit it.
void Normalizer::distribute(Clause clause, std::size_t budget, Terms& out) {
  if (!flatten(clause)) return;
  const auto is_boolean = [&](Term v) { return store_[v].sort == Store::kBool; };
  if (const auto flag = std::ranges::find_if(clause.variables, is_boolean);
      flag != clause.variables.end() && budget > 1) {
    const Term variable = *flag;
    clause.variables.erase(flag);
    for (const Term value : {Store::kTrue, Store::kFalse}) {
      distribute({clause.variables, {store_.substitute(store_.disjunction(clause.literals), {{variable, value}})}},
                 budget / 2, out);
    }
    return;
  }
  // A conjunction that stands for a failed premise is about its own witnesses, and gains nothing from being split.
  const auto splits = [&](Term literal) {
    if (store_[literal].kind != Kind::And || !mentions_any(store_, literal, clause.variables)) return false;
    return literal == clause.literals.back() || !has_witness(literal);
  };
  const auto count = std::ranges::count_if(clause.literals, splits);
  for (std::size_t index = clause.literals.size(); index-- > 0;) {
    if (!splits(clause.literals[index])) continue;
    const Terms& conjuncts = store_[clause.literals[index]].arguments;
    if (conjuncts.size() > budget && (count > 1 || budget == 0)) continue;
    for (const Term conjunct : conjuncts) {
      clause.literals[index] = conjunct;
      distribute(clause, budget / conjuncts.size(), out);
    }
    return;
  }
  out.push_back(close(clause));
}

// An instance that a recursive function triggered gets no fuel, or it could unfold for ever.
Term Normalizer::close(const Clause& clause) {
  Terms outside;
  Terms inside;
  for (const Term literal : clause.literals) {
    (mentions_any(store_, literal, clause.variables) ? inside : outside).push_back(finish(literal));
  }
  const Term body = store_.disjunction(inside);
  Terms variables = clause.variables;
  std::erase_if(variables, [&](Term variable) { return !mentions_any(store_, body, {variable}); });

  std::vector<smt::Pattern> plain;
  std::vector<smt::Pattern> recursive;
  for (const smt::Pattern& pattern : choose_patterns(background_, variables, body)) {
    smt::Pattern bare = pattern;
    for (Term& term : bare) term = background_.without_fuel(term);
    (bare == pattern ? plain : recursive).push_back(bare);
  }
  Terms versions;
  if (!plain.empty() || recursive.empty()) versions.push_back(store_.forall(variables, body, plain));
  if (!recursive.empty()) versions.push_back(store_.forall(variables, background_.without_fuel(body), recursive));
  outside.push_back(store_.conjunction(versions));
  return store_.disjunction(outside);
}

}  // namespace whyrel::vcgen
