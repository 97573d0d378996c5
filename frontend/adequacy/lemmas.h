// A call that writes nothing and terminates leaves no trace, so a biprogram may make it where its methods do not.
#pragma once

#include <map>
#include <set>
#include <variant>
#include <vector>

#include "frontend/typed/program.h"

namespace whyrel::frontend::adequacy {

struct Lemmas {
  std::set<typed::MethodId> methods;
  std::set<typed::BimethodId> bimethods;

  void add(const Lemmas& more) {
    methods.insert(more.methods.begin(), more.methods.end());
    bimethods.insert(more.bimethods.begin(), more.bimethods.end());
  }
};

// The methods and bimethods that have a body, assign only their own variables, and call only others of the kind.
class Harmless {
 public:
  explicit Harmless(const typed::Program& program);

  bool holds_of(const typed::MethodCall& call) const;

 private:
  using Callee = std::variant<typed::MethodId, typed::BimethodId>;

  void survey(Callee caller, const typed::Block& code);
  void exclude(Callee callee);

  std::map<Callee, std::vector<Callee>> callers_;
  std::set<Callee> excluded_;
};

}  // namespace whyrel::frontend::adequacy
