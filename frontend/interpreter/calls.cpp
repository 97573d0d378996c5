// Calls of methods and bimethods, and their specs.
#include <fmt/core.h>

#include <utility>

#include "frontend/interpreter/contracts.h"
#include "frontend/interpreter/machine.h"

namespace whyrel::interpreter {
namespace {

std::string subject_of(const typed::Predicate& invariant) {
  return fmt::format("the {} `{}`", invariant.relational ? "coupling" : "invariant", invariant.name);
}

Truth may_be_held(const typed::Symbol& symbol, const Value& value) {
  return symbol->nullable ? Truth::True : negation(equal(value, {kNull}));
}

}  // namespace

void Machine::bind(Variables& variables, const typed::Signature& signature, const std::vector<Value>& arguments,
                   const Value& result) {
  for (std::size_t i = 0; i < arguments.size(); ++i) variables[signature.parameters.at(i)] = arguments[i];
  variables[signature.result] = result;
}

Variables Machine::bind(typed::MethodId method, const std::vector<Value>& arguments, const Value& result) const {
  Variables variables;
  for (const typed::Method* declaration : declarations(program_, method)) {
    bind(variables, declaration->signature, arguments, result);
  }
  return variables;
}

void Machine::demand(const Demand& how, const std::string& subject, const Expr& formula, const Scope& where) {
  if (how.call) {
    check({Kind::Precondition, *how.call, subject, where.side}, formula, where);
  } else {
    assume(formula->range, subject, evaluator_.holds(formula, where));
  }
}

void Machine::demand_arguments(const Demand& how, const typed::Signature& signature,
                               const std::vector<Value>& arguments, Side side) {
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const typed::Symbol& parameter = signature.parameters.at(i);
    const Truth allowed = may_be_held(parameter, arguments[i]);
    if (how.call) {
      check({Kind::NonNull, *how.call, fmt::format("the argument for `{}` is null", parameter->name), side}, allowed);
    } else {
      assume(how.callee, fmt::format("`{} <> null`", parameter->name), allowed);
    }
  }
}

void Machine::demand_precondition(const Demand& how, typed::MethodId method, const std::vector<Value>& arguments,
                                  Side side) {
  demand_arguments(how, program_.methods[method].signature, arguments, side);
  Variables variables = bind(method, arguments);
  const Scope where{&state_, &variables, side};
  for (const typed::Method* declaration : declarations(program_, method)) {
    for (const typed::Clause& clause : declaration->preconditions)
      demand(how, "the precondition", clause.formula, where);
  }
  for (const typed::Predicate* invariant : invariants(program_, method)) {
    demand(how, subject_of(*invariant), invariant->body, where);
  }
}

void Machine::for_each_invariant(const typed::Bimethod& bimethod,
                                 const std::function<void(const typed::Predicate&, Side)>& visit) const {
  for (const Side side : kSides) {
    if (!bimethod.methods[side]) continue;
    for (const typed::Predicate* invariant : invariants(program_, *bimethod.methods[side])) visit(*invariant, side);
  }
  for (const typed::Predicate* coupling : couplings(program_, bimethod)) visit(*coupling, Side::Left);
}

// A caller in another bimodule does not see the invariants, so they are not its duty.
void Machine::demand_precondition(const Demand& how, const typed::Bimethod& bimethod,
                                  const BySide<std::vector<Value>>& arguments) {
  Variables variables;
  for (const Side side : kSides) {
    demand_arguments(how, bimethod.signatures[side], arguments[side], side);
    bind(variables, bimethod.signatures[side], arguments[side], {});
  }
  const Scope where{&state_, &variables};
  const bool internal = !stack_.empty() && top().owner.starts_with(program_.units[bimethod.unit].name + ".");
  const Demand hidden = internal ? how : Demand{.callee = how.callee};
  for_each_invariant(bimethod, [&](const typed::Predicate& invariant, Side side) {
    demand(hidden, subject_of(invariant), invariant.body, where.on(side));
  });
  for (const typed::Clause& clause : bimethod.preconditions) demand(how, "the precondition", clause.formula, where);
}

void Machine::set_up(Activation& activation, const typed::Signature& signature, const std::vector<Value>& arguments,
                     Side side) {
  bind(activation.variables, signature, arguments, evaluator_.functions().default_value(signature.result->type));
  activation.in_scope[side] = signature.parameters;
  activation.in_scope[side].push_back(signature.result);
}

void Machine::permit(Activation& activation, typed::MethodId method, const std::vector<Value>& arguments, Side side) {
  Variables variables = bind(method, arguments);
  const Scope where{&state_, &variables, side};
  Footprint& reads = activation.may_read[side].emplace();
  Footprint& writes = activation.may_write[side].emplace();
  for (const typed::Method* declaration : declarations(program_, method)) {
    for (const typed::Location& location : declaration->effects.reads) add(reads, location, where);
    for (const typed::Location& location : declaration->effects.writes) add(writes, location, where);
  }
}

void Machine::enter(Activation activation) {
  activation.entry = state_;
  activation.entry_variables = activation.variables;
  stack_.push_back(std::move(activation));
}

void Machine::leave() {
  if (stack_.size() == 1) outcome_.last = snapshot(top());
  stack_.pop_back();
}

// A method with no body is known only by its spec. It is taken to change nothing, as long as the spec allows that.
void Machine::stand_in(const typed::Symbol& result, Side side, Range call) {
  top().variables[result] = choose({Choice::Kind::Result, call, side, result->type});
  if (!stand_in_) stand_in_ = call;
  if (may_be_held(result, top().variables[result]) != Truth::True) {
    stop(Ending::Undecided, call, fmt::format("`{}` has no body to run", top().owner));
  }
}

void Machine::conclude(const Claim& claim, const Expr& formula, const Scope& where, bool has_body) {
  if (has_body) return check(claim, formula, where);
  if (evaluator_.holds(formula, where) == Truth::True) return;
  stop(Ending::Undecided, top().at, fmt::format("`{}` has no body to run", top().owner));
}

void Machine::check_result(const typed::Symbol& result, Side side, Range range) {
  check({Kind::NonNull, range, "the result is null", side}, may_be_held(result, top().variables.at(result)));
}

// A call of a method that is already active lies on a cycle.
void Machine::check_recursion(Activation& callee, Side side, Range call) {
  for (const typed::Method* declaration : declarations(program_, *callee.method)) {
    if (!declaration->variant) continue;
    callee.variant = evaluator_.value(declaration->variant->formula, {&state_, &callee.variables, side});
  }
  const auto same = [&](const Activation& active) { return active.method == callee.method; };
  if (std::ranges::none_of(stack_, same)) return;
  const Truth decreases = both(truth_of(operate(Op::Less, {callee.variant, top().variant})),
                               truth_of(operate(Op::GreaterEqual, {top().variant, {Integer(0)}})));
  check({Kind::Variant, call, "the recursive call does not decrease the variant", side}, decreases);
}

Value Machine::call(const typed::MethodCall& form, const std::vector<Value>& arguments, Side side, Range range) {
  if (!form.method) stop(Ending::Undecided, range, "the call has no method to run on one side alone");
  demand_precondition({range, range}, *form.method, arguments, side);
  const typed::MethodId callee = definition(program_, *form.method, modules_[side]);
  if (callee != *form.method) demand_precondition({.callee = range}, callee, arguments, side);
  return invoke(callee, arguments, side, range);
}

Value Machine::invoke(typed::MethodId id, const std::vector<Value>& arguments, Side side, Range call) {
  const typed::Method& method = program_.methods[id];
  const typed::Symbol& result = method.signature.result;
  Activation activation{.owner = fmt::format("{}.{}", program_.units[method.unit].name, method.name),
                        .variables = bind(id, arguments),
                        .method = id,
                        .at = call};
  set_up(activation, method.signature, arguments, side);
  permit(activation, id, arguments, side);
  if (options_.check_encapsulation) activation.boundaries[side] = imported_boundaries(program_, method.unit);
  if (must_terminate(side)) check_recursion(activation, side, call);
  enter(std::move(activation));

  const bool has_body = method.body.has_value();
  if (has_body) {
    execute(*method.body, side);
  } else {
    stand_in(result, side, call);
  }
  Value returned = top().variables.at(result);
  check_result(result, side, method.range);
  Variables variables = bind(id, arguments, returned);
  Scope where = scope(side);
  where.variables = &variables;
  for (const typed::Method* declaration : declarations(program_, id)) {
    for (const typed::Clause& clause : declaration->postconditions) {
      conclude({Kind::Postcondition, clause.range, "the postcondition", side}, clause.formula, where, has_body);
    }
  }
  for (const typed::Predicate* invariant : invariants(program_, id)) {
    conclude({Kind::Postcondition, invariant->range, subject_of(*invariant), side}, invariant->body, where, has_body);
  }
  if (options_.check_encapsulation) {
    const Value before = boundary_region(method.unit, top().entry, side);
    const Value after = boundary_region(method.unit, state_, side);
    check({Kind::BoundaryMonotonicity, method.range, "the boundary has shrunk", side},
          truth_of(operate(Op::Subset, {before, after})));
  }
  leave();
  return returned;
}

BySide<Value> Machine::invoke(typed::BimethodId id, const BySide<std::vector<Value>>& arguments, Range call) {
  const typed::Bimethod& bimethod = program_.bimethods[id];
  const typed::Unit& unit = program_.units[bimethod.unit];
  Activation activation{.owner = fmt::format("{}.{}", unit.name, bimethod.name), .relational = true, .at = call};
  BySide<std::optional<typed::MethodId>> methods;
  for (const Side side : kSides) {
    set_up(activation, bimethod.signatures[side], arguments[side], side);
    const auto same_type = [](const typed::Symbol& a, const typed::Symbol& b) { return a->type == b->type; };
    if (const auto method = bimethod.methods[side];
        method && std::ranges::equal(program_.methods[*method].signature.parameters,
                                     bimethod.signatures[side].parameters, same_type)) {
      methods[side] = method;
    }
    if (bimethod.effects) {
      Footprint& writes = activation.may_write[side].emplace();
      for (const typed::Location& location : (*bimethod.effects)[side].writes) {
        add(writes, location, {&state_, &activation.variables, side});
      }
    } else if (methods[side]) {
      permit(activation, *methods[side], arguments[side], side);
      activation.may_read[side].reset();
    }
    if (options_.check_encapsulation) activation.boundaries[side] = imported_boundaries(program_, unit.sides[side]);
  }
  enter(std::move(activation));

  const bool has_body = bimethod.body.has_value();
  if (has_body) execute(*bimethod.body, std::nullopt);
  BySide<Value> results;
  Variables variables;
  for (const Side side : kSides) {
    const typed::Symbol& result = bimethod.signatures[side].result;
    if (!has_body && methods[side] && program_.methods[*methods[side]].body) {
      top().variables[result] = invoke(*methods[side], arguments[side], side, call);
    } else if (!has_body) {
      stand_in(result, side, call);
    }
    check_result(result, side, bimethod.range);
    results[side] = top().variables.at(result);
    bind(variables, bimethod.signatures[side], arguments[side], results[side]);
  }
  Scope where = scope(Side::Left);
  where.variables = &variables;
  for (const typed::Clause& clause : bimethod.postconditions) {
    conclude({Kind::Postcondition, clause.range, "the postcondition"}, clause.formula, where, has_body);
  }
  for_each_invariant(bimethod, [&](const typed::Predicate& invariant, Side side) {
    const std::optional<Side> named = invariant.relational ? std::nullopt : std::optional(side);
    conclude({Kind::Postcondition, invariant.range, subject_of(invariant), named}, invariant.body, where.on(side),
             has_body);
  });
  leave();
  return results;
}

}  // namespace whyrel::interpreter
