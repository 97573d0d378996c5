#include "vcgen/goals/induction.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <optional>
#include <unordered_map>
#include <unordered_set>

namespace whyrel::vcgen {
namespace {

using smt::Kind;
using smt::Store;

constexpr std::size_t kMostSchemes = 6;

// A symbol's name without its theory, its types and what makes it unique.
std::string short_name(std::string name) {
  name.resize(std::min(name.size(), name.find_first_of("<#@")));
  return name.substr(name.rfind('.') + 1);
}

class Induction {
 public:
  Induction(Encoder& encoder, Term lemma) : encoder_(encoder), store_(encoder.store) { conclude(lemma); }

  // This one also takes each scheme apart.
  Induction(Encoder& encoder, const Conjunct& lemma)
      : encoder_(encoder), store_(encoder.store), by_cases_(std::in_place) {
    const Term body = store_.implies(store_.conjunction(lemma.claim.premises), lemma.claim.conclusion);
    for (std::size_t i = 0; i < lemma.binders.size(); ++i) {
      const Term variable = lemma.claim.variables[i];
      if (!std::ranges::binary_search(store_[body].free, variable)) continue;
      lemma_.variables.push_back(variable);
      names_.emplace(variable, lemma.binders[i]->name);
    }
    conclude(body);
  }

  std::vector<InductionByCases> cases() && {
    schemes();
    return std::move(by_cases_).value();
  }

  Terms schemes() {
    const Term body = store_.implies(store_.conjunction(lemma_.premises), lemma_.conclusion);
    Terms measures;
    bool mentions_theory = false;
    for_each_subterm(store_, body, [&](Term term) {
      if (store_[term].kind != Kind::Apply || store_[term].free.empty()) return true;
      const Traits traits = encoder_.background.traits(store_[term].function);
      mentions_theory = mentions_theory || traits.unfuelled || traits.role == Traits::Role::Theory ||
                        store_[store_[term].function].parameters.back() == Store::kInt ||
                        store_[store_[term].function].role != smt::FunctionInfo::Role::Uninterpreted;
      if (std::ranges::includes(store_[body].free, store_[term].free)) {
        std::ranges::copy(encoder_.functions.measures(term), std::back_inserter(measures));
      }
      return true;
    });
    if (!mentions_theory) return {};

    for (std::size_t index = 0; index < lemma_.premises.size(); ++index) on_rules(index);
    for (const Term measure : measures) on_measure(measure);
    for (const Term variable : lemma_.variables) on_structure(variable);
    for (const Term premise : lemma_.premises) {
      const smt::Node& bound = store_[premise];
      if (bound.kind != Kind::Less && bound.kind != Kind::LessEqual) continue;
      on_measure(store_.arithmetic(Kind::Subtract, {bound.arguments[1], bound.arguments[0]}));
    }
    for (const Term variable : lemma_.variables) {
      if (store_[variable].sort == Store::kInt) on_measure(variable);
    }
    return schemes_;
  }

 private:
  Term open(Term quantified) {
    const smt::Opened opened = store_.open(quantified);
    lemma_.variables.insert(lemma_.variables.end(), opened.variables.begin(), opened.variables.end());
    return opened.body;
  }

  void suppose(Term premise) {
    if (!supposed_.insert(premise).second) return;
    const smt::Node& node = store_[premise];
    if (node.kind == Kind::And) {
      for (const Term part : node.arguments) suppose(part);
    } else if (node.kind == Kind::Exists) {
      suppose(open(premise));
    } else {
      lemma_.premises.push_back(premise);
    }
  }

  void conclude(Term formula) {
    const smt::Node& node = store_[formula];
    if (node.kind == Kind::Forall) {
      conclude(open(formula));
    } else if (node.kind == Kind::Implies || node.kind == Kind::Not) {
      suppose(node.arguments[0]);
      conclude(node.kind == Kind::Not ? Store::kFalse : node.arguments[1]);
    } else {
      lemma_.conclusion = formula;
    }
  }

  // The statement about fresh variables, except where `renaming` already says otherwise.
  Implication copy(const Implication& statement, smt::Substitution& renaming) {
    Implication copied;
    for (const Term variable : statement.variables) {
      if (renaming.contains(variable)) continue;
      copied.variables.push_back(store_.fresh_variable(store_[variable].sort));
      renaming.emplace(variable, copied.variables.back());
    }
    for (const Term premise : statement.premises) copied.premises.push_back(store_.substitute(premise, renaming));
    copied.conclusion = store_.substitute(statement.conclusion, renaming);
    return copied;
  }

  // An integer or a value of a datatype, much as the user would write it. What has no name is "...".
  std::string show(Term term, unsigned depth = 0) const {
    constexpr unsigned kDeepestShown = 3;
    if (const auto named = names_.find(term); named != names_.end()) return named->second;
    const smt::Node& node = store_[term];
    if (node.kind == Kind::Integer) return node.digits;
    if (depth == kDeepestShown) return "...";
    const auto part = [&](std::size_t index) {
      const Term operand = node.arguments[index];
      const std::string text = show(operand, depth + 1);
      return store_[operand].kind > Kind::Apply && node.kind != Kind::Apply ? "(" + text + ")" : text;
    };
    if (node.kind == Kind::Negate) return "-" + part(0);
    if (node.kind == Kind::Add || node.kind == Kind::Subtract || node.kind == Kind::Multiply)
      return part(0) + (node.kind == Kind::Add ? " + " : node.kind == Kind::Subtract ? " - " : " * ") + part(1);
    if (node.kind != Kind::Apply || store_[node.function].role == smt::FunctionInfo::Role::Selector) return "...";
    std::string text =
        short_name(store_[encoder_.background.traits(node.function).unfuelled.value_or(node.function)].name);
    for (std::size_t i = 0; i < node.arguments.size(); ++i) text.append(i == 0 ? "(" : ", ").append(part(i));
    return node.arguments.empty() ? text : text + ")";
  }

  void add(Term scheme, const std::function<InductionByCases()>& take_apart) {
    if (schemes_.size() == kMostSchemes || std::ranges::find(schemes_, scheme) != schemes_.end()) return;
    schemes_.push_back(scheme);
    if (by_cases_) by_cases_->push_back(take_apart());
  }

  // The lemma under further premises.
  Term supposing(const Terms& premises) {
    Implication step = lemma_;
    step.premises.insert(step.premises.end(), premises.begin(), premises.end());
    return step.closed(store_);
  }

  // A premise p(t) is the least predicate closed under its rules, so it suffices that the rest of the lemma, read as a
  // property of p's arguments, is closed under them too.
  //
  // The regions that it does not take can stay the same throughout, and so can the premises about them alone. The
  // solver then has no region to guess.
  void on_rules(std::size_t index) {
    const Term atom = lemma_.premises[index];
    Implication fixed;
    Implication rest{.conclusion = lemma_.conclusion};
    for (const Term variable : lemma_.variables) {
      const bool stays =
          encoder_.values.is_set(store_[variable].sort) && !std::ranges::binary_search(store_[atom].free, variable);
      (stays ? fixed : rest).variables.push_back(variable);
    }
    const auto varies = [&](Term variable) { return std::ranges::count(rest.variables, variable) != 0; };
    for (const Term premise : lemma_.premises) {
      if (premise != atom)
        (std::ranges::any_of(store_[premise].free, varies) ? rest : fixed).premises.push_back(premise);
    }
    if (!fixed.variables.empty()) on_rules(atom, fixed, rest);
    rest = lemma_;
    std::erase(rest.premises, atom);
    on_rules(atom, {}, rest);
  }

  void on_rules(Term atom, const Implication& fixed, const Implication& rest) {
    const auto property = [&](const Terms& values) {
      smt::Substitution renaming;
      Implication copied = copy(rest, renaming);
      for (std::size_t i = 0; i < values.size(); ++i) {
        copied.premises.push_back(store_.equal(store_.substitute(store_[atom].arguments[i], renaming), values[i]));
      }
      return copied.closed(store_);
    };
    const std::optional<Inductives::Step> step = encoder_.inductives.induction_step(atom, property);
    if (!step) return;
    const auto closed = [&](Term conclusion) {
      return Implication{fixed.variables, fixed.premises, conclusion}.closed(store_);
    };
    add(closed(store_.conjunction(step->cases)), [&] {
      std::string name = short_name(step->predicate->name);
      if (name.ends_with('\'')) name.pop_back();
      InductionByCases parts{fmt::format("the rules of `{}`", name)};
      for (std::size_t i = 0; i < step->cases.size(); ++i)
        parts.cases.emplace_back(fmt::format("the case `{}`", step->predicate->rules[i].name), closed(step->cases[i]));
      return parts;
    });
  }

  // A datatype's values are finite, so the lemma may be assumed of the parts of a value.
  void on_structure(Term variable) {
    const smt::Sort sort = store_[variable].sort;
    Terms hypotheses;
    for (const smt::Constructor& constructor : store_[sort].constructors) {
      for (const smt::Function selector : constructor.selectors) {
        if (store_[selector].result != sort) continue;
        smt::Substitution renaming{{variable, store_.apply(selector, {variable})}};
        const Term of_part = copy(lemma_, renaming).closed(store_);
        hypotheses.push_back(store_.implies(store_.apply(constructor.test, {variable}), of_part));
      }
    }
    if (hypotheses.empty()) return;
    const Term hypothesis = store_.conjunction(hypotheses);
    add(supposing({hypothesis}), [&] {
      InductionByCases parts{fmt::format("`{}`", show(variable))};
      for (const smt::Constructor& constructor : store_[sort].constructors) {
        parts.cases.emplace_back(fmt::format("the case `{}`", short_name(store_[constructor.make].name)),
                                 supposing({hypothesis, store_.apply(constructor.test, {variable})}));
      }
      return parts;
    });
  }

  // For any integer function of the variables, the lemma may be assumed where that is smaller and not negative.
  void on_measure(Term measure) {
    if (store_[measure].free.empty()) return;
    smt::Substitution renaming;
    Implication smaller = copy(lemma_, renaming);
    const Term size = store_.substitute(measure, renaming);
    smaller.premises.push_back(store_.arithmetic(Kind::LessEqual, {store_.integer(0), size}));
    smaller.premises.push_back(store_.arithmetic(Kind::Less, {size, measure}));
    Terms hypotheses{smaller.closed(store_)};
    // The instances one step away are spelled out, as they may hold no term that would trigger them.
    for (const Term variable : store_[measure].free) {
      if (store_[variable].sort != Store::kInt) continue;
      for (const Kind step : {Kind::Subtract, Kind::Add}) {
        smt::Substitution neighbour;
        for (const Term each : lemma_.variables) neighbour.emplace(renaming.at(each), each);
        neighbour[renaming.at(variable)] = store_.arithmetic(step, {variable, store_.integer(1)});
        if (step == Kind::Add && measure == variable) continue;
        const Term instance = store_.implies(store_.conjunction(smaller.premises), smaller.conclusion);
        hypotheses.push_back(store_.substitute(instance, neighbour));
      }
    }
    const Term hypothesis = store_.conjunction(hypotheses);
    add(supposing({hypothesis}), [&] {
      const std::string shown = show(measure);
      const Term is_base = store_.arithmetic(Kind::LessEqual, {measure, store_.integer(0)});
      const Term base = supposing({hypothesis, is_base});
      const Term step = supposing({hypothesis, store_.negation(is_base)});
      if (shown.find("...") != std::string::npos)
        return InductionByCases{"the distance to a bound", {{"the base case", base}, {"the step", step}}};
      return InductionByCases{
          fmt::format("`{}`", shown),
          {{fmt::format("the case `{} <= 0`", shown), base}, {fmt::format("the case `{} > 0`", shown), step}}};
    });
  }

  Encoder& encoder_;
  Store& store_;
  Implication lemma_;
  std::unordered_set<Term> supposed_;
  Terms schemes_;
  std::unordered_map<Term, std::string> names_;
  std::optional<std::vector<InductionByCases>> by_cases_;
};

}  // namespace

Terms induction_schemes(Encoder& encoder, Term lemma) { return Induction(encoder, lemma).schemes(); }

std::vector<InductionByCases> induction_cases(Encoder& encoder, const Conjunct& lemma) {
  return Induction(encoder, lemma).cases();
}

}  // namespace whyrel::vcgen
