// Chooses which instances of the theories' facts go with some goals. Any choice is sound: all instances are true.
#pragma once

#include <map>
#include <set>
#include <vector>

#include "frontend/theory/translation/instances.h"

namespace whyrel::frontend::theory {

// What some expressions mention directly.
struct Mentions {
  std::set<FunctionId> functions;
  std::set<ir::PredicateId> predicates;
  std::set<Type> types;

  void add(const ir::Expr& expr);
  void add(const ir::Block& block);
};

struct AvailableFact {
  const Fact* fact;
  bool builtin;
};

class Relevance {
 public:
  explicit Relevance(Instances& instances) : instances_(instances) {}

  // The instances of `available` that bear on `start`, and the facts of the closures that they all reach.
  std::vector<ir::FactId> select(const Mentions& start, const std::vector<AvailableFact>& available);

 private:
  class Search;

  // When to instantiate a fact.
  struct Profile {
    std::vector<Call> subjects;  // Wherever one of these is in use.
    std::vector<Ty> types;       // Its types that hold variables, largest first.
    bool by_types = false;       // Also wherever all of these are in use.
  };

  const Profile& profile(const AvailableFact& available);
  const Mentions& mentions(ir::FactId fact);
  const Mentions& mentions(FunctionId function);

  Instances& instances_;
  std::map<const Fact*, Profile> profiles_;
  std::map<ir::FactId, Mentions> of_facts_;
  std::map<FunctionId, Mentions> of_functions_;
};

}  // namespace whyrel::frontend::theory
