// The whole spec of a method or bimethod: its written clauses, its interface's, and the invariants that join them.
#pragma once

#include <string>
#include <vector>

#include "frontend/lowering/specs/footprint.h"

namespace whyrel::frontend::lowering {

// What one side's parameters and result stand for at a use of a spec.
struct Actuals {
  std::vector<ir::Expr> arguments;  // As they evaluate in the first state.
  ir::Expr result;                  // As it evaluates in the last.
};

// The two states that a spec relates.
struct Span {
  ir::LabelId first;
  ir::LabelId last;
};

struct Condition {
  enum class Origin { NonNull, Inherited, Written, Invariant, Coupling, Boundary };
  Origin origin;
  ir::Expr formula;
  Range range;
  std::string name;  // Of the parameter, invariant or coupling.
  std::optional<Side> side;
};

// Preconditions and footprints are to be evaluated in the first state, and postconditions in the last.
struct Contract {
  std::vector<Condition> preconditions;
  std::vector<Condition> postconditions;
  Footprint reads;
  Footprint writes;
  BySide<Range> effects;  // Where they are written, if anywhere.
  ir::Expr variant;
  Range variant_range;
};

// An interface's method has the public spec. A module's has its own clauses and the private invariants too.
Contract contract_of(Context& context, MethodId id, Side side, const Actuals& actuals, Span span);

// What a user of a bimethod sees of the invariants that are joined to it.
struct Visibility {
  bool coupling = true;
  BySide<bool> private_invariants = {true, true};
};
Contract contract_of(Context& context, BimethodId id, const BySide<Actuals>& actuals, Span span,
                     Visibility visibility = {});

// A spec with only its written clauses.
Contract written_contract(Context& context, const typed::Bimethod& bimethod, const BySide<Actuals>& actuals, Span span);

// Whether that side's method is its own module's definition of an interface's method.
bool is_exported(const Context& context, const typed::Bimethod& bimethod, Side side);

// Whether the bimethod relates methods of its modules' interfaces, so that the couplings are joined to it.
bool has_coupling(const Context& context, const typed::Bimethod& bimethod);

// The side's method, if its parameters and result have the bimethod's types.
std::optional<MethodId> counterpart(const Context& context, const typed::Bimethod& bimethod, Side side);

// The conditions for the unit's invariants of one role.
std::vector<Condition> invariants_of(Context& context, UnitId unit, typed::Predicate::Role role, Side side);

ir::Expr conjunction_of(const std::vector<Condition>& conditions);

// As in "the public invariant `n`". `clause` is what to call a written one.
std::string describe(const Condition& condition, std::string_view clause);

}  // namespace whyrel::frontend::lowering
