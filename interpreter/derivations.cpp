// Inductive predicates, by a bounded search for derivations. An argument that is unknown stands for any value, so the
// search also finds the values that a predicate relates to given ones.
#include <algorithm>
#include <utility>

#include "interpreter/formulas.h"

namespace whyrel::interpreter {
namespace {

constexpr std::size_t kDeepestDerivation = 200;
constexpr std::size_t kMostAnswers = 64;
constexpr std::size_t kMostRemembered = 256;
constexpr int kMostRounds = 8;

using Tuple = std::vector<Value>;

bool is_closed(const Tuple& arguments) { return std::ranges::all_of(arguments, &Value::known); }

bool ask_the_same(const Tuple& first, const Tuple& second) {
  return std::ranges::equal(first, second, [](const Value& one, const Value& another) {
    return one.known() ? equal(one, another) == Truth::True : !another.known();
  });
}

bool is_among(const Tuple& tuple, const std::vector<Tuple>& all) {
  return std::ranges::any_of(all, [&](const Tuple& each) { return equal(each, tuple) == Truth::True; });
}

}  // namespace

// Looks for the instances of one rule whose conclusions fit a question.
class Evaluator::Derivation {
 public:
  Derivation(Evaluator& evaluator, const Tuple& question, const Scope& outer, Answers& answers)
      : evaluator_(evaluator), question_(question), scope_{outer.state, &variables_, outer.side}, answers_(answers) {}
  Derivation(const Derivation&) = delete;
  Derivation& operator=(const Derivation&) = delete;
  ~Derivation() = default;

  void apply(const typed::Expr& rule) {
    std::vector<typed::Expr> premises;
    take_apart(rule, premises);
    premises_ = premises.empty() ? typed::make(typed::Boolean{true}, Type::boolean()) : premises.back();
    if (premises.size() > 1) premises_ = typed::make(typed::Operation{Op::And, std::move(premises)}, Type::boolean());
    search();
  }

 private:
  struct Slot {
    const typed::Binding* binding;
    bool is_defined;  // By a `let`.
  };

  void take_apart(const typed::Expr& rule, std::vector<typed::Expr>& premises) {
    if (const auto* all = std::get_if<typed::Quantifier>(&rule->form)) {
      for (const typed::Binding& binding : all->bindings) slots_.push_back({&binding, false});
      take_apart(all->body, premises);
    } else if (const auto* let = std::get_if<typed::Let>(&rule->form)) {
      for (const typed::Binding& binding : let->bindings) slots_.push_back({&binding, true});
      take_apart(let->body, premises);
    } else if (const auto* implication = std::get_if<typed::Operation>(&rule->form)) {
      premises.push_back(implication->operands.at(0));
      take_apart(implication->operands.at(1), premises);
    } else {
      conclusion_ = std::get<typed::PredicateUse>(rule->form).arguments;
    }
  }

  bool is_open(const Slot& slot) const { return !variables_.contains(slot.binding->symbol); }

  // Whether the conclusion, as far as it is known, has the values that the question gives.
  Truth fits(const Tuple& conclusion) const {
    Truth result = Truth::True;
    for (std::size_t i = 0; i < question_.size(); ++i) {
      if (question_[i].known()) result = both(result, equal(conclusion[i], question_[i]));
    }
    return result;
  }

  // The only value that the variable can have, if its definition or the question tells.
  Value forced(const Slot& slot) {
    if (slot.is_defined) return evaluator_.value(slot.binding->value, scope_);
    for (std::size_t i = 0; i < question_.size(); ++i) {
      Value only = evaluator_.solve_for(slot.binding->symbol, conclusion_[i], question_[i], scope_);
      if (only.known()) return only;
    }
    return {};
  }

  void try_values(const Slot& slot, const Domain& domain) {
    answers_.complete = answers_.complete && domain.complete;
    for (const Value& value : domain.values) {
      if (!slot.is_defined && evaluator_.admits(*slot.binding, value, scope_) == Truth::False) continue;
      const Binding bound(scope_, slot.binding->symbol, value);
      search();
    }
  }

  void search() {
    if (is_closed(question_) && !answers_.tuples.empty()) return;
    if (evaluator_.functions_.fuel().exhausted() || answers_.tuples.size() >= kMostAnswers) {
      answers_.complete = false;
      return;
    }
    for (const Slot& slot : slots_) {
      if (!is_open(slot)) continue;
      if (const Value only = forced(slot); only.known()) return try_values(slot, {{only}, true});
    }
    Tuple conclusion;
    for (const typed::Expr& argument : conclusion_) conclusion.push_back(evaluator_.value(argument, scope_));
    Truth derived = fits(conclusion);
    if (derived != Truth::False) derived = both(derived, evaluator_.holds(premises_, scope_));
    if (derived != Truth::False && !branch()) conclude(std::move(conclusion), derived);
  }

  // Tries the values of one more variable, if possible of one that has only a few. False if none is left.
  bool branch() {
    const Slot* first = nullptr;
    Domain guesses;
    for (const Slot& slot : slots_) {
      if (!is_open(slot) || slot.is_defined) continue;
      Domain domain = evaluator_.candidates(slot.binding->symbol, scope_.side, premises_, true, scope_);
      if (domain.complete) {
        try_values(slot, domain);
        return true;
      }
      if (first != nullptr) continue;
      first = &slot;
      guesses = std::move(domain);
    }
    if (first == nullptr) return false;
    for (const Value& argument : question_) add_neighbours(argument, guesses.values);
    try_values(*first, evaluator_.functions_.samples(first->binding->symbol->type, scope_.heap(), guesses.values));
    return true;
  }

  void conclude(Tuple conclusion, Truth derived) {
    for (const Slot& slot : slots_) {
      if (!slot.is_defined)
        derived = both(derived, evaluator_.admits(*slot.binding, variables_.at(slot.binding->symbol), scope_));
    }
    if (derived == Truth::False) return;
    if (derived == Truth::Unknown || equal(conclusion, conclusion) != Truth::True) {
      answers_.complete = false;
    } else if (!is_among(conclusion, answers_.tuples)) {
      answers_.tuples.push_back(std::move(conclusion));
    }
  }

  Evaluator& evaluator_;
  const Tuple& question_;
  Variables variables_;
  Scope scope_;
  Answers& answers_;
  std::vector<Slot> slots_;
  typed::Expr premises_;
  std::vector<typed::Expr> conclusion_;
};

// The predicate is the least one. So a question that comes up within itself gets the answers found so far, at first
// none, and is asked again until they no longer grow.
Evaluator::Answers Evaluator::answers_to(const Atom& atom, const Scope& scope) {
  const bool closed = is_closed(atom.arguments);
  const auto repeats = [&](const Question& earlier) {
    return earlier.atom.predicate == atom.predicate && ask_the_same(earlier.atom.arguments, atom.arguments);
  };
  for (const Question& earlier : answered_) {
    if (repeats(earlier)) return earlier.answers;
    if (closed && earlier.atom.predicate == atom.predicate && is_among(atom.arguments, earlier.answers.tuples))
      return {{atom.arguments}};
  }
  if (const auto earlier = std::ranges::find_if(deriving_, repeats); earlier != deriving_.end()) {
    earlier->recurs = true;
    for (Question& later : std::span(earlier + 1, deriving_.end())) later.is_provisional = true;
    return earlier->answers;
  }
  if (deriving_.size() >= kDeepestDerivation) return {.complete = false};

  deriving_.push_back({atom});
  Answers found;
  for (int round = 1; found.complete; ++round) {
    for (const typed::Rule& rule : program_.predicates[atom.predicate].rules)
      Derivation(*this, atom.arguments, scope, found).apply(rule.formula);
    Question& own = deriving_.back();
    if (closed || !own.recurs || found.tuples.size() == own.answers.tuples.size()) break;
    own.answers.tuples = found.tuples;
    found.complete = found.complete && round < kMostRounds;
  }
  if (closed && !found.tuples.empty()) found.complete = true;
  const bool is_final = !deriving_.back().is_provisional;
  deriving_.pop_back();
  if (deriving_.empty()) {
    answered_.clear();
  } else if (is_final && answered_.size() < kMostRemembered) {
    answered_.push_back({atom, found});
  }
  return found;
}

Truth Evaluator::inductive(const Atom& atom, const Scope& scope) {
  if (!is_closed(atom.arguments)) return Truth::Unknown;
  const Answers found = answers_to(atom, scope);
  if (!found.tuples.empty()) return Truth::True;
  return found.complete ? Truth::False : Truth::Unknown;
}

}  // namespace whyrel::interpreter
