// Inductive predicates: one symbol for each combination of versions of what the rules read.
#pragma once

#include <deque>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "vcgen/encoding/fuelled.h"

namespace whyrel::vcgen {

class Encoder;

class Inductives {
 public:
  explicit Inductives(Encoder& encoder) : encoder_(encoder) {}

  Term use(ir::PredicateId id, const Terms& arguments, const Scope& scope);

  struct Step {
    const ir::Predicate* predicate;
    Terms cases;  // One for each rule.
  };
  // If `atom` is a use of an inductive predicate: the formulas that `property` is closed under its rules, which
  // together imply that the property holds wherever the predicate does.
  std::optional<Step> induction_step(Term atom, const Schema& property);

  // Further axioms for the predicates that the hypotheses mention: more fuel, and framing from later states back.
  Terms reserves();
  // Their rules as they are written, which give new uses of a predicate where unfolding only takes one apart.
  Terms introductions();

 private:
  struct Instance {
    ir::PredicateId id;
    State state;
    std::optional<Fuelled> symbol;
    std::vector<Instance*> earlier;  // Those that it is framed against.
    std::optional<Term> reserve;
  };

  Instance& instance(ir::PredicateId id, const State& state);
  std::vector<Instance*> reached();
  // The rules, with `premise` for the predicate in premises and `conclusion` for it at the end.
  Terms each_rule(const Instance& instance, const Schema& premise, const Schema& conclusion);
  Term rules(const Instance& instance, const Schema& premise, const Schema& conclusion);
  Term rule(const ir::Expr& formula, const Scope& scope, const Schema& conclusion);
  Term unfolding(Instance& instance, const Terms& arguments, Fuel fuel);
  Terms closed_under_rules(Instance& instance, const Schema& property, Fuel fuel);

  Term frames(Instance& from, Instance& to);
  Term frame(Instance& from, Instance& to, const std::optional<Region>& within, Term owner);
  Term frame_by_parameter(Instance& from, Instance& to, std::size_t index);
  std::vector<bool> fixed_parameters(ir::PredicateId id) const;

  Encoder& encoder_;
  std::deque<Instance> instances_;
  std::map<std::pair<ir::PredicateId, std::vector<Version>>, Instance*> by_versions_;
};

}  // namespace whyrel::vcgen
