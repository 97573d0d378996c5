#include "vcgen/counterexample/small_heaps.h"

#include <algorithm>
#include <functional>
#include <map>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "smt/contexts.h"

namespace whyrel::vcgen {
namespace {

using smt::Kind;
using smt::Store;
using smt::Term;
using Terms = std::vector<Term>;

constexpr std::size_t kMostNewTerms = 60'000;
constexpr std::size_t kMostGroundTerms = 14;  // For one sort.
// Of one quantifier, where they are only a selection. Those over integers alone mostly describe arrays.
constexpr std::size_t kMostIntegerInstances = 200;
constexpr std::size_t kMostOtherInstances = 16;
constexpr int kSmallest = -3;
constexpr int kLargest = 5;

struct TooLarge {};

// Replaces variables of some sorts by each of the given terms.
class Expansion {
 public:
  using Domains = std::map<smt::Sort, Terms>;

  Expansion(Store& store, Domains domains, std::size_t term_limit, bool selects)
      : store_(store), domains_(std::move(domains)), term_limit_(term_limit), selects_(selects) {}

  Term of(Term term) {
    const smt::Node& node = store_[term];
    if (node.height == 0) return term;
    if (const auto found = done_.find(term); found != done_.end()) return found->second;
    if (store_.term_count() > term_limit_) throw TooLarge{};
    Terms arguments = smt::is_quantifier(node) ? Terms{} : node.arguments;
    for (Term& argument : arguments) argument = of(argument);
    const Term result = smt::is_quantifier(node) ? of_quantifier(term) : store_.rebuild(term, std::move(arguments));
    return done_[term] = result;
  }

 private:
  Term of_quantifier(Term term) {
    const smt::Node& node = store_[term];
    const bool integers = std::ranges::all_of(node.variables, [&](Term it) { return store_[it].sort == Store::kInt; });
    const std::size_t most = integers ? kMostIntegerInstances : kMostOtherInstances;
    Terms kept;
    std::vector<Terms> tuples{{}};
    for (const Term variable : node.variables) {
      const smt::Sort sort = store_[variable].sort;
      const bool expands = domains_.contains(sort);
      if (!expands && !selects_) kept.push_back(store_.fresh_variable(sort));
      if (!expands && selects_) domains_[sort] = {store_.fresh_constant("some", sort)};
      std::vector<Terms> longer;
      for (const Term value : expands || selects_ ? domains_.at(sort) : Terms{kept.back()}) {
        if (selects_ && longer.size() >= most) break;
        if (longer.size() > kMostNewTerms) throw TooLarge{};
        for (const Terms& tuple : tuples) longer.emplace_back(tuple).push_back(value);
      }
      tuples = std::move(longer);
    }
    Terms instances;
    for (const Terms& tuple : tuples) {
      if (store_.term_count() > term_limit_) throw TooLarge{};
      instances.push_back(store_.quantifier(node.kind, kept, of(store_.instantiate(term, tuple))));
    }
    return node.kind == Kind::Forall ? store_.conjunction(instances) : store_.disjunction(instances);
  }

  Store& store_;
  Domains domains_;
  std::size_t term_limit_;
  bool selects_;
  std::unordered_map<Term, Term> done_;
};

class Restriction {
 public:
  Restriction(smt::Problem& problem, const Trace& trace, const Layout& layout, Bounds bounds)
      : problem_(problem),
        store_(problem.store),
        trace_(trace),
        layout_(layout),
        bounds_(bounds),
        term_limit_(store_.term_count() + kMostNewTerms) {}

  SmallQuery run(const smt::Query& query) && {
    formulas_ = smt::hypotheses_between(problem_, smt::kEmptyContext, query.context);
    formulas_.push_back(store_.negation(query.claim));
    for_each_term([&](Term term) {
      if (store_[term].kind == Kind::Apply) out_.mentioned.insert(store_[term].function);
      out_.has_references = out_.has_references || store_[term].sort == trace_.reference;
    });
    name_objects();
    expand({{trace_.reference, references_}, {Store::kBool, {Store::kFalse, Store::kTrue}}}, false);
    out_.instantiated = bounds_.ground && std::ranges::any_of(formulas_, [&](Term f) { return store_[f].height != 0; });
    if (out_.instantiated) expand(ground_terms(), true);
    confine();

    smt::Context context = smt::kEmptyContext;
    for (const Term formula : formulas_) {
      if (formula != Store::kTrue) context = problem_.extend(context, formula);
    }
    out_.query = {context, Store::kFalse, query.exact && !out_.instantiated};
    return std::move(out_);
  }

 private:
  void for_each_term(const std::function<void(Term)>& visit) const {
    std::unordered_set<Term> seen;
    for (Terms pending = formulas_; !pending.empty();) {
      const Term term = pending.back();
      pending.pop_back();
      if (!seen.insert(term).second) continue;
      visit(term);
      pending.insert(pending.end(), store_[term].arguments.begin(), store_[term].arguments.end());
    }
  }

  void expand(Expansion::Domains domains, bool selects) {
    Expansion expansion(store_, std::move(domains), term_limit_, selects);
    for (Term& formula : formulas_) formula = expansion.of(formula);
  }

  // The objects are distinct, and an allocated one has one of the program's classes.
  void name_objects() {
    references_ = {trace_.null};
    for (unsigned i = 0; out_.has_references && i < bounds_.objects; ++i) {
      const Term object = store_.fresh_constant("small", trace_.reference);
      for (const Term earlier : references_) formulas_.push_back(store_.differ(object, earlier));
      references_.push_back(object);
      out_.objects.push_back(object);
    }
    const auto is_mentioned = [&](ClassId id) {
      return trace_.classes.contains(id) && out_.mentioned.contains(store_[trace_.classes.at(id)].function);
    };
    if (!std::ranges::all_of(layout_.classes.ids(), is_mentioned)) return;
    for (const Term object : out_.objects) {
      Terms cases;
      for (const auto& entry : trace_.classes) {
        cases.push_back(store_.equal(store_.apply(trace_.class_of, {object}), entry.second));
      }
      for_each_unknown(trace_, [&](const Unknown& unknown) {
        if (unknown.variable.kind != ir::Variable::Kind::Alloc) return;
        formulas_.push_back(store_.implies(store_.apply(unknown.function, {object}), store_.disjunction(cases)));
      });
    }
  }

  static void for_each_unknown(const Trace& trace, const std::function<void(const Unknown&)>& visit) {
    std::ranges::for_each(trace.entry, visit);
    for (const Event& event : trace.events) {
      if (const auto* havoc = std::get_if<HavocEvent>(&event.form)) std::ranges::for_each(havoc->unknowns, visit);
    }
  }

  // The indexes of short arrays, and closed terms that functions are applied to.
  Expansion::Domains ground_terms() {
    Expansion::Domains domains;
    for (int number = 0; number <= kLongestShortArray; ++number) domains[Store::kInt].push_back(store_.integer(number));
    for_each_term([&](Term term) {
      if (store_[term].kind != Kind::Apply) return;
      for (const Term argument : store_[term].arguments) {
        if (!store_[argument].free.empty() || store_[argument].height != 0) continue;
        Terms& domain = domains[store_[argument].sort];
        if (domain.size() < kMostGroundTerms && std::ranges::find(domain, argument) == domain.end()) {
          domain.push_back(argument);
        }
      }
    });
    return domains;
  }

  Term is_named(Term reference) {
    Terms cases;
    for (const Term named : references_) cases.push_back(store_.equal(reference, named));
    return store_.disjunction(cases);
  }

  Term between(int least, Term term, int most) {
    return store_.conjunction({store_.arithmetic(Kind::LessEqual, {store_.integer(least), term}),
                               store_.arithmetic(Kind::LessEqual, {term, store_.integer(most)})});
  }

  // No term leads outside the named references, so the expanded quantifiers have covered all that there are.
  void confine() {
    std::set<smt::Function> inputs;
    std::set<smt::Function> lengths;
    for_each_unknown(trace_, [&](const Unknown& unknown) { inputs.insert(unknown.function); });
    for (const auto& entry : trace_.arrays) lengths.insert(entry.second.length);
    Terms limits;
    for_each_term([&](Term term) {
      const smt::Node& node = store_[term];
      if (node.kind != Kind::Apply) return;
      if (node.sort == trace_.reference) {
        smt::Substitution renaming;
        Terms variables;
        for (const Term free : node.free)
          variables.push_back(renaming[free] = store_.fresh_variable(store_[free].sort));
        limits.push_back(store_.forall(variables, is_named(store_.substitute(term, renaming))));
      }
      if (!node.free.empty() || node.height != 0) return;
      out_.applications.push_back(term);
      if (bounds_.ground && lengths.contains(node.function)) limits.push_back(between(0, term, kLongestShortArray));
      if (bounds_.small_numbers && node.sort == Store::kInt && inputs.contains(node.function)) {
        limits.push_back(between(kSmallest, term, kLargest));
      }
    });
    formulas_.insert(formulas_.end(), limits.begin(), limits.end());
  }

  smt::Problem& problem_;
  Store& store_;
  const Trace& trace_;
  const Layout& layout_;
  Bounds bounds_;
  std::size_t term_limit_;
  Terms references_;
  Terms formulas_;
  SmallQuery out_;
};

}  // namespace

std::optional<SmallQuery> restrict_to_small_heaps(smt::Problem& problem, const Trace& trace, const Layout& layout,
                                                  const smt::Query& query, Bounds bounds) {
  try {
    return Restriction(problem, trace, layout, bounds).run(query);
  } catch (const TooLarge&) {
    return std::nullopt;
  }
}

}  // namespace whyrel::vcgen
