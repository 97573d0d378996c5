#include "vcgen/logic/hypotheses.h"

#include <algorithm>

#include "vcgen/logic/products.h"

namespace whyrel::vcgen {

using smt::Kind;
using smt::Store;

bool Hypotheses::is_known(Term formula) {
  return std::ranges::all_of(normalizer_.pieces(formula), [&](Term piece) { return known_.contains(piece); });
}

bool Hypotheses::has_known_part(Term formula) {
  const auto [entry, is_new] = closed_parts_.try_emplace(formula);
  Terms& parts = entry->second;
  if (is_new) {
    for_each_subterm(store_, store_[formula].arguments[0], [&](Term term) {
      const smt::Node& node = store_[term];
      if (node.sort == Store::kBool && node.free.empty()) parts.push_back(term);
      return node.sort == Store::kBool && node.height != 0;
    });
  }
  return std::ranges::any_of(parts, [&](Term part) { return is_known(part); });
}

// Replaces closed subformulas that are known to hold by true, which spares the solver from proving them. The result is
// equivalent on the current path, and both hypotheses and claims are stated only of that path.
Term Hypotheses::simplify(Term formula, std::unordered_map<Term, Term>& done) {
  const smt::Node& node = store_[formula];
  if (node.sort != Store::kBool || (node.height == 0 && !node.free.empty())) return formula;
  if (const auto found = done.find(formula); found != done.end()) return found->second;
  Term result = formula;
  if (node.free.empty() && is_known(formula)) {
    result = Store::kTrue;
  } else if (smt::is_quantifier(node) && has_known_part(formula)) {
    smt::Opened opened = store_.open(formula);
    const Term body = simplify(opened.body, done);
    if (body != opened.body) result = store_.quantifier(node.kind, opened.variables, body, std::move(opened.patterns));
  } else if (node.kind >= Kind::Not && node.kind <= Kind::Implies) {
    Terms operands = node.arguments;
    for (Term& operand : operands) operand = simplify(operand, done);
    result = store_.rebuild(formula, std::move(operands));
  }
  done.emplace(formula, result);
  return result;
}

Term Hypotheses::remainder(Term formula) {
  if (is_known(formula)) return Store::kTrue;
  std::unordered_map<Term, Term> done;
  return simplify(formula, done);
}

void Hypotheses::assume(Term formula) {
  for (const Term piece : normalizer_.pieces(formula)) {
    if (known_.contains(piece)) continue;
    const Term rest = remainder(piece);
    known_.insert(piece);
    if (path_ == Store::kTrue && !is_tentative_) settled_.insert(piece);
    for (const Term part : normalizer_.pieces(rest)) known_.insert(part);
    add(store_.implies(path_, normalizer_.prepare(rest)));
  }
}

bool Hypotheses::has_reached_all(const std::vector<smt::Function>& functions) const {
  return std::ranges::all_of(functions, [&](smt::Function each) { return has_reached(each); });
}

void Hypotheses::take_axioms(smt::Function function, Terms& axioms) {
  const auto found = axioms_added_.find(function);
  const auto before = found == axioms_added_.end() ? std::nullopt : std::optional(found->second);
  if (before == background_.axiom_count(function)) return;
  background_.mark_used(function);
  axiom_trail_.emplace_back(function, before);
  std::size_t index = before.value_or(0);
  for (; index < background_.axiom_count(function); ++index) axioms.push_back(background_.axiom(function, index));
  axioms_added_[function] = index;
  const auto waiting = awaiting_.find(function);
  if (before || waiting == awaiting_.end()) return;
  for (const std::size_t position : waiting->second) {
    const Awaited& awaited = awaited_[position];
    if (has_reached_all(awaited.subjects)) axioms.push_back(awaited.formula);
  }
}

void Hypotheses::await(const std::vector<smt::Function>& subjects, Term formula) {
  for (const smt::Function subject : subjects) awaiting_[subject].push_back(awaited_.size());
  awaited_.push_back({subjects, formula});
  if (has_reached_all(subjects)) assume(formula);
}

Terms Hypotheses::within_reach() const {
  const auto is_reached = [&](smt::Function each) { return has_reached(each); };
  Terms found;
  for (const Awaited& awaited : awaited_) {
    if (std::ranges::any_of(awaited.subjects, is_reached) && !has_reached_all(awaited.subjects))
      found.push_back(awaited.formula);
  }
  return found;
}

void Hypotheses::scan(Term prepared, Terms& axioms) {
  Terms pending{prepared};
  while (!pending.empty()) {
    const Term term = pending.back();
    pending.pop_back();
    if (!scanned_.insert(term)) continue;
    const smt::Node& node = store_[term];
    pending.insert(pending.end(), node.arguments.rbegin(), node.arguments.rend());
    if (is_nonlinear(store_, term)) {
      axioms.push_back(store_.conjunction(nonlinear_theorems(store_, term, nonlinear_)));
      nonlinear_.push_back(term);
    }
    if (node.sort != Store::kBool && node.sort != Store::kInt) {
      exact_ = exact_ && !background_.is_approximate(node.sort);
      for (const smt::Function subject : background_.subjects(node.sort)) take_axioms(subject, axioms);
    }
    if (node.kind != Kind::Apply) continue;
    exact_ = exact_ && !background_.traits(node.function).approximate;
    take_axioms(node.function, axioms);
    if (const auto instance = background_.instance(term)) axioms.push_back(*instance);
  }
}

void Hypotheses::reach(Term formula) {
  Terms axioms;
  scan(formula, axioms);
  for (std::size_t next = 0;; ++next) {
    for (std::size_t i = 0; next == axioms.size() && i < background_.amended().size(); ++i) {
      if (has_reached(background_.amended()[i])) take_axioms(background_.amended()[i], axioms);
    }
    if (next == axioms.size()) return;
    const Term prepared = normalizer_.prepare(axioms[next]);
    if (prepared == Store::kTrue || !added_.insert(prepared)) continue;
    context_ = problem_.extend(context_, prepared);
    scan(prepared, axioms);
  }
}

void Hypotheses::add(Term prepared) {
  if (prepared == Store::kTrue || !added_.insert(prepared)) return;
  reach(prepared);
  context_ = problem_.extend(context_, prepared);
}

smt::Query Hypotheses::query(Term formula) {
  const Term denial = store_.conjunction({path_, normalizer_.prepare(store_.negation(formula))});
  reach(denial);
  return {context_, store_.negation(denial), exact_ && !incomplete_};
}

Terms Hypotheses::witnesses(smt::Sort sort, std::size_t most) const {
  Terms found;
  for (auto term = scanned_.order().rbegin(); term != scanned_.order().rend() && found.size() < most; ++term) {
    const smt::Node& node = store_[*term];
    if (node.kind == Kind::Apply && node.sort == sort && node.free.empty() &&
        background_.traits(node.function).role == Traits::Role::Skolem)
      found.push_back(*term);
  }
  return found;
}

void Hypotheses::seed_instances() {
  std::unordered_map<smt::Sort, Term> seeds{{Store::kInt, store_.integer(0)}};
  for (const Term piece : Terms(known_.order())) {
    if (store_[piece].kind != Kind::Forall) continue;
    Terms values;
    for (const Term variable : store_[piece].variables) {
      const smt::Sort sort = store_[variable].sort;
      if (!seeds.contains(sort)) seeds.emplace(sort, store_.fresh_constant("seed", sort));
      values.push_back(seeds.at(sort));
    }
    assume(store_.instantiate(piece, values));
  }
}

void Hypotheses::on_path(Term condition, const std::function<void()>& body) {
  const Term outer = path_;
  const std::size_t known = known_.order().size();
  path_ = store_.conjunction({path_, condition});
  body();
  path_ = outer;
  known_.truncate(known);
}

void Hypotheses::tentatively(const std::function<void()>& body) {
  const smt::Context context = context_;
  const bool exact = exact_;
  const std::size_t known = known_.order().size();
  const std::size_t scanned = scanned_.order().size();
  const std::size_t added = added_.order().size();
  const std::size_t axioms = axiom_trail_.size();
  const std::size_t nonlinear = nonlinear_.size();
  const bool was_tentative = std::exchange(is_tentative_, true);
  body();
  is_tentative_ = was_tentative;
  context_ = context;
  exact_ = exact;
  known_.truncate(known);
  scanned_.truncate(scanned);
  added_.truncate(added);
  nonlinear_.resize(nonlinear);
  for (; axiom_trail_.size() > axioms; axiom_trail_.pop_back()) {
    const auto& [function, before] = axiom_trail_.back();
    if (before) {
      axioms_added_[function] = *before;
    } else {
      axioms_added_.erase(function);
    }
  }
}

}  // namespace whyrel::vcgen
