#include "frontend/theory/translation/termination.h"

#include <algorithm>
#include <optional>
#include <set>

#include "frontend/theory/translation/translator.h"
#include "vcgen/ir/build.h"

namespace whyrel::frontend::theory {
namespace {

// A value is this parameter of the function being defined, or a proper part of it.
struct Origin {
  std::size_t parameter;
  bool proper;
  auto operator<=>(const Origin&) const = default;
};
using MaybeOrigin = std::optional<Origin>;

MaybeOrigin part_of(const MaybeOrigin& whole) { return whole ? MaybeOrigin({whole->parameter, true}) : std::nullopt; }

// A call, or a chain of calls, and where the last one's arguments come from.
struct Step {
  const Symbol* caller;
  const Symbol* callee;
  std::vector<MaybeOrigin> arguments;
  auto operator<=>(const Step&) const = default;
};

Step compose(const Step& first, const Step& second) {
  Step both{first.caller, second.callee};
  for (const MaybeOrigin& origin : second.arguments) {
    const MaybeOrigin earlier = origin ? first.arguments[origin->parameter] : std::nullopt;
    both.arguments.push_back(origin && origin->proper ? part_of(earlier) : earlier);
  }
  return both;
}

class StepFinder {
 public:
  StepFinder(const Symbols& group, const Symbol& caller, std::set<Step>& steps)
      : group_(group), caller_(caller), steps_(steps) {
    for (std::size_t i = 0; i < caller.parameters.size(); ++i) origins_[caller.parameters[i]] = {i, false};
  }

  void visit(const Term& term) {
    // Assertions and hints have no bearing on the value.
    if (std::holds_alternative<Assertion>(term.form) || !seen_.insert(&term).second) return;
    if (const auto* match = std::get_if<Match>(&term.form)) {
      const Term& subject = *term.operands.front();
      for (const Pattern& pattern : match->patterns) bind(pattern, origin_of(subject), &subject);
    }
    if (const auto* call = std::get_if<Call>(&term.form);
        call != nullptr && std::ranges::count(group_, call->symbol) != 0) {
      Step step{&caller_, call->symbol, std::vector<MaybeOrigin>(call->symbol->parameters.size())};
      for (std::size_t i = 0; i < term.operands.size(); ++i) step.arguments[i] = origin_of(*term.operands[i]);
      steps_.insert(std::move(step));
    }
    for (const TermPtr& operand : term.operands) {
      visit(*operand);
      if (std::holds_alternative<Hint>(term.form) || std::holds_alternative<Quantified>(term.form)) break;
    }
  }

 private:
  MaybeOrigin origin_of(const Term& term) {
    if (const auto* use = std::get_if<Reference>(&term.form)) return origins_[use->variable];
    const auto* call = std::get_if<Call>(&term.form);
    if (call == nullptr || call->symbol->kind != Symbol::Kind::Field || term.operands.empty()) return std::nullopt;
    return part_of(origin_of(*term.operands.front()));
  }

  // `subject` is the term that is matched, if there is one.
  void bind(const Pattern& pattern, const MaybeOrigin& origin, const Term* subject) {
    if (pattern.variable != nullptr) {
      // The alternatives of a pattern bind it several times. Keep what holds of them all.
      MaybeOrigin& known = origins_.try_emplace(pattern.variable, origin).first->second;
      const bool agree = known && origin && known->parameter == origin->parameter;
      known = agree ? MaybeOrigin({origin->parameter, known->proper && origin->proper}) : std::nullopt;
    }
    const auto* built = subject != nullptr ? std::get_if<Call>(&subject->form) : nullptr;
    for (std::size_t i = 0; i < pattern.parts.size(); ++i) {
      if (pattern.kind != Pattern::Kind::Constructor) {
        bind(pattern.parts[i], origin, subject);
      } else if (pattern.constructor->kind != Symbol::Kind::Constructor) {
        bind(pattern.parts[i], std::nullopt, nullptr);
      } else if (built != nullptr && built->symbol == pattern.constructor) {
        bind(pattern.parts[i], origin_of(*subject->operands[i]), subject->operands[i].get());
      } else {
        bind(pattern.parts[i], part_of(origin), nullptr);
      }
    }
  }

  const Symbols& group_;
  const Symbol& caller_;
  std::set<Step>& steps_;
  std::map<const Variable*, MaybeOrigin> origins_;
  std::set<const Term*> seen_;
};

bool shrinks_a_parameter(const Step& step) {
  for (std::size_t i = 0; i < step.arguments.size(); ++i) {
    if (step.arguments[i] == Origin{i, true}) return true;
  }
  return false;
}

// `part` is one of the nearest proper parts of `whole`.
ir::Expr is_part(Instances& instances, const ir::Expr& part, const ir::Expr& whole) {
  constexpr std::size_t kMostParts = 32;
  constexpr std::size_t kDeepest = 3;
  struct Place {
    ir::Expr value;
    ir::Expr exists;
    std::size_t depth;
  };
  Types& types = instances.types();
  std::vector<Place> places{{whole, ir::boolean(true), 0}};
  std::vector<ir::Expr> cases;
  for (std::size_t i = 0; i < places.size() && i < kMostParts && places[i].depth < kDeepest; ++i) {
    const Place place = places[i];
    const Types::Node& node = types[instances.theory_type(place.value->type)];
    if (node.head->kind != TypeSymbol::Kind::Data) continue;
    for (const Symbol* constructor : node.head->constructors) {
      const ir::Expr exists = ir::conjunction({place.exists, test_of(*constructor, place.value)});
      const Substitution at = substitution_of(node.head->parameters, node.arguments);
      for (std::uint32_t field = 0; field < constructor->parameters.size(); ++field) {
        const Ty type = types.resolve(constructor->parameters[field]->type, at);
        if (!types.is(type, TypeSymbol::Kind::Data)) continue;
        const ir::Expr value = select_of(*constructor, field, place.value, instances.sort(type));
        places.push_back({value, exists, place.depth + 1});
        if (value->type == part->type) cases.push_back(ir::conjunction({exists, ir::equal(value, part)}));
      }
    }
  }
  return ir::disjunction(std::move(cases));
}

}  // namespace

// The size-change principle: there is no endless chain of calls if every cycle that equals itself repeated makes some
// parameter a proper part of what it was.
bool is_structurally_recursive(const Symbols& group) {
  constexpr std::size_t kMostCompositions = 200'000;
  std::set<Step> calls;
  for (const Symbol* caller : group) {
    if (caller->body) StepFinder(group, *caller, calls).visit(*caller->body);
  }
  std::set<Step> seen = calls;
  std::vector<Step> chains(calls.begin(), calls.end());
  for (std::size_t i = 0; i < chains.size(); ++i) {
    const Step chain = chains[i];
    if (i * calls.size() > kMostCompositions) return false;
    if (chain.caller == chain.callee && compose(chain, chain) == chain && !shrinks_a_parameter(chain)) return false;
    for (const Step& next : calls) {
      if (next.caller != chain.callee) continue;
      if (const auto [longer, added] = seen.insert(compose(chain, next)); added) chains.push_back(*longer);
    }
  }
  return true;
}

ir::Expr decreases(Instances& instances, const std::vector<ir::Expr>& before, const std::vector<ir::Expr>& after) {
  std::vector<ir::Expr> cases;
  std::vector<ir::Expr> unchanged;
  for (std::size_t i = 0; i < std::min(before.size(), after.size()); ++i) {
    const bool comparable = before[i]->type == after[i]->type;
    const ir::Expr smaller = comparable && before[i]->type == Type::integer()
                                 ? ir::conjunction({ir::operation(Op::LessEqual, {ir::integer(0), before[i]}),
                                                    ir::operation(Op::Less, {after[i], before[i]})})
                                 : is_part(instances, after[i], before[i]);
    cases.push_back(ir::conjunction({ir::conjunction(unchanged), smaller}));
    if (!comparable) break;
    unchanged.push_back(ir::equal(after[i], before[i]));
  }
  return ir::disjunction(std::move(cases));
}

}  // namespace whyrel::frontend::theory
