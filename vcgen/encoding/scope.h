// What an expression is evaluated in.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <utility>

#include "vcgen/heap/state.h"
#include "vcgen/ir/logic.h"

namespace whyrel::vcgen {

// How often the solver may unfold one use of a recursive function or an inductive predicate.
// A deep supply is apart from the usual one, so that running down never leads back to the usual amount.
struct Fuel {
  unsigned amount = 2;
  bool deep = false;

  static Fuel none() { return {0}; }
  static Fuel plenty() { return {7, true}; }
  Fuel less() const { return amount > 1 ? Fuel{amount - 1, deep} : none(); }
  auto operator<=>(const Fuel&) const = default;
};

struct Scope {
  State state;
  // Within a definition: what its own recursive uses get.
  std::optional<std::pair<ir::AdmissionId, Fuel>> recursion;
  // Within a rule: what stands for the uses of its own predicate.
  std::optional<std::pair<ir::PredicateId, Schema>> replacement;

  Scope with(const ir::Binder& binder, Value value) const {
    Scope inner = *this;
    inner.bindings_ = std::make_shared<const Binding>(Binding{binder.get(), std::move(value), bindings_});
    return inner;
  }
  const Value& value_of(const ir::Binder& binder) const {
    for (const Binding* binding = bindings_.get(); binding != nullptr; binding = binding->outer.get()) {
      if (binding->binder == binder.get()) return binding->value;
    }
    throw std::logic_error("the logical variable " + binder->name + " is not in scope");
  }
  static Scope in(State state) {
    Scope scope;
    scope.state = std::move(state);
    return scope;
  }

 private:
  struct Binding {
    const ir::BinderInfo* binder;
    Value value;
    std::shared_ptr<const Binding> outer;
  };
  std::shared_ptr<const Binding> bindings_;
};

}  // namespace whyrel::vcgen
