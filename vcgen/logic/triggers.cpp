#include "vcgen/logic/triggers.h"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <set>

namespace whyrel::vcgen {
namespace {

using smt::Kind;
using Role = Traits::Role;
using VariableSet = std::uint64_t;

constexpr std::size_t kMostVariables = 64;
constexpr std::size_t kMostCandidates = 64;
constexpr std::size_t kMostPatterns = 8;
constexpr std::size_t kLargestPattern = 100;
constexpr std::size_t kMostSteps = 2000;

// How good an application is as the trigger for one variable, best first.
enum class Rank {
  Good,
  Generative,  // An instance follows a pointer from the variable that the trigger has not followed yet.
  Alloc,
  Class,
  Looping,  // An instance holds a larger term that matches the trigger again.
  Absent,
};

struct Candidate {
  Term term;
  std::vector<Rank> ranks;  // For each variable.
  VariableSet anchors = 0;  // The variables for which no candidate ranks better.
};

class Chooser {
 public:
  Chooser(Background& background, const Terms& variables, Term body)
      : background_(background), store_(background.store()), variables_(variables) {
    collect(body);
  }

  std::vector<smt::Pattern> choose() {
    for (Candidate& candidate : candidates_) rank(candidate);
    for (std::size_t v = 0; v < variables_.size(); ++v) {
      Rank best = Rank::Absent;
      for (const Candidate& candidate : candidates_) best = std::min(best, candidate.ranks[v]);
      if (best == Rank::Absent) return {};
      for (Candidate& candidate : candidates_) {
        if (candidate.ranks[v] == best) candidate.anchors |= VariableSet{1} << v;
      }
    }
    drop_needlessly_large();
    std::ranges::stable_sort(candidates_, std::greater{}, [](const Candidate& c) { return std::popcount(c.anchors); });
    std::vector<std::size_t> chosen;
    search(chosen, 0);

    std::vector<smt::Pattern> patterns;
    for (const auto& cover : covers_) {
      smt::Pattern& pattern = patterns.emplace_back();
      for (const std::size_t index : cover) pattern.push_back(candidates_[index].term);
    }
    for (smt::Pattern& pattern : patterns) connect(pattern);
    // A pattern whose parts share no variable matches every pair of terms, so it is the last resort.
    const auto falls_apart = [&](const smt::Pattern& pattern) { return !is_connected(pattern); };
    if (!std::ranges::all_of(patterns, falls_apart)) std::erase_if(patterns, falls_apart);
    std::ranges::stable_sort(patterns, {}, &smt::Pattern::size);
    if (patterns.size() > kMostPatterns) patterns.resize(kMostPatterns);
    return patterns;
  }

 private:
  bool mentions(Term term, Term variable) const { return std::ranges::binary_search(store_[term].free, variable); }
  bool is_own(Term term) const { return std::ranges::find(variables_, term) != variables_.end(); }
  bool mentions_any(Term term) const {
    return std::ranges::any_of(store_[term].free, [&](Term variable) { return is_own(variable); });
  }
  Role role(Term term) const { return background_.traits(store_[term].function).role; }
  bool contains(Term term, Term part) const {
    return term == part || std::ranges::any_of(store_[term].arguments, [&](Term t) { return contains(t, part); });
  }

  // Adds a term that links the pattern's parts, unless that would only repeat a smaller pattern.
  void connect(smt::Pattern& pattern) const {
    if (is_connected(pattern)) return;
    for (const Candidate& link : candidates_) {
      smt::Pattern linked = pattern;
      linked.push_back(link.term);
      const auto is_repeated = [&](const std::set<std::size_t>& cover) {
        smt::Pattern other;
        for (const std::size_t index : cover) other.push_back(candidates_[index].term);
        return is_connected(other) &&
               std::ranges::all_of(other, [&](Term term) { return std::ranges::count(linked, term) > 0; });
      };
      if (!is_connected(linked) || std::ranges::any_of(covers_, is_repeated)) continue;
      pattern = linked;
      return;
    }
  }

  bool is_connected(smt::Pattern pattern) const {
    for (std::size_t joined = 1; joined < pattern.size(); ++joined) {
      const auto rest = pattern.begin() + static_cast<std::ptrdiff_t>(joined);
      const auto next = std::find_first_of(rest, pattern.end(), pattern.begin(), rest, [&](Term a, Term b) {
        return std::ranges::any_of(variables_,
                                   [&](Term variable) { return mentions(a, variable) && mentions(b, variable); });
      });
      if (next == pattern.end()) return false;
      std::iter_swap(rest, next);
    }
    return true;
  }

  void collect(Term body) {
    const Terms& in_scope = store_[body].free;
    for_each_subterm(store_, body, [&](Term term) {
      if (!mentions_any(term)) return false;
      if (store_[term].kind != Kind::Apply) return true;
      applications_.push_back(term);
      const bool usable = std::ranges::includes(in_scope, store_[term].free) && can_trigger(background_, term);
      if (usable && candidates_.size() < kMostCandidates) candidates_.push_back({term});
      return true;
    });
  }

  // Matches loosely: a closed part of the pattern matches anything closed, as the two may turn out to be equal.
  bool match(Term pattern, Term term, smt::Substitution& binding) const {
    if (is_own(pattern)) {
      const auto [found, added] = binding.emplace(pattern, term);
      return added || found->second == term;
    }
    if (!mentions_any(pattern)) return !mentions_any(term);
    const smt::Node& a = store_[pattern];
    const smt::Node& b = store_[term];
    if (b.kind != Kind::Apply || a.function != b.function) return false;
    return std::ranges::equal(a.arguments, b.arguments, [&](Term x, Term y) { return match(x, y, binding); });
  }

  void rank(Candidate& candidate) const {
    std::set<Term> grown;
    for (const Term other : applications_) {
      smt::Substitution binding;
      if (!match(candidate.term, other, binding)) continue;
      for (const auto& [variable, value] : binding) {
        const auto feeds_back = [&](Term free) { return binding.contains(free); };
        if (store_[value].kind != Kind::Variable && std::ranges::any_of(store_[value].free, feeds_back))
          grown.insert(variable);
      }
    }
    for (const Term variable : variables_) {
      candidate.ranks.push_back(!mentions(candidate.term, variable) ? Rank::Absent
                                : grown.contains(variable)          ? Rank::Looping
                                                                    : rank_for(candidate.term, variable));
    }
  }

  Rank rank_for(Term term, Term variable) const {
    if (store_[term].arguments.front() == variable) {
      if (role(term) == Role::Class) return Rank::Class;
      // Alloc is a fair trigger where it is the subject, as in a formula that compares two versions of it.
      const auto is_alloc = [&](Term t) { return role(t) == Role::Alloc && store_[t].arguments.front() == variable; };
      if (is_alloc(term) && std::ranges::count_if(applications_, is_alloc) < 2) return Rank::Alloc;
    }
    bool generative = false;
    for (const Term other : applications_) {
      if (role(other) != Role::Pointer || !mentions(other, variable)) continue;
      if (contains(term, other)) return Rank::Good;
      generative = true;
    }
    return generative ? Rank::Generative : Rank::Good;
  }

  void drop_needlessly_large() {
    const std::vector<Candidate> all = candidates_;
    std::erase_if(candidates_, [&](const Candidate& candidate) {
      return candidate.anchors == 0 || std::ranges::any_of(all, [&](const Candidate& part) {
               return part.term != candidate.term && (candidate.anchors & ~part.anchors) == 0 &&
                      contains(candidate.term, part.term);
             });
    });
  }

  bool is_irredundant(const std::vector<std::size_t>& chosen) const {
    return std::ranges::all_of(chosen, [&](std::size_t index) {
      VariableSet others = 0;
      for (const std::size_t rest : chosen) others |= rest == index ? 0 : candidates_[rest].anchors;
      return (candidates_[index].anchors & ~others) != 0;
    });
  }

  void search(std::vector<std::size_t>& chosen, VariableSet covered) {
    if (++steps_ > kMostSteps || !is_irredundant(chosen)) return;
    const auto next = static_cast<std::size_t>(std::countr_one(covered));
    if (next >= variables_.size()) {
      covers_.emplace(chosen.begin(), chosen.end());
      return;
    }
    for (std::size_t index = 0; index < candidates_.size(); ++index) {
      if ((candidates_[index].anchors >> next & 1U) == 0) continue;
      chosen.push_back(index);
      search(chosen, covered | candidates_[index].anchors);
      chosen.pop_back();
    }
  }

  Background& background_;
  const smt::Store& store_;
  const Terms& variables_;
  Terms applications_;
  std::vector<Candidate> candidates_;
  std::set<std::set<std::size_t>> covers_;
  std::size_t steps_ = 0;
};

bool fits_in_pattern(const Background& background, Term term, std::size_t& size) {
  if (++size > kLargestPattern) return false;
  const smt::Store& store = background.store();
  const smt::Node& node = store[term];
  if (node.kind == Kind::Apply) {
    if (store[node.function].role == smt::FunctionInfo::Role::Tester) return false;
    if (!node.free.empty() && background.traits(node.function).role == Role::Skolem) return false;
  } else if (!node.arguments.empty()) {
    // Solvers do not match modulo arithmetic, but a closed sum is just a term.
    const bool is_arithmetic = node.kind >= Kind::Add && node.kind <= Kind::Negate;
    if (!is_arithmetic || !node.free.empty()) return false;
  }
  return std::ranges::all_of(node.arguments, [&](Term part) { return fits_in_pattern(background, part, size); });
}

}  // namespace

bool can_trigger(const Background& background, Term term) {
  std::size_t size = 0;
  return background.store()[term].kind == Kind::Apply && fits_in_pattern(background, term, size);
}

std::vector<smt::Pattern> choose_patterns(Background& background, const Terms& variables, Term body) {
  if (variables.empty() || variables.size() > kMostVariables) return {};
  return Chooser(background, variables, body).choose();
}

}  // namespace whyrel::vcgen
