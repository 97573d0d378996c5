// Calls of methods and bimethods, and their specs.
#include <fmt/core.h>

#include <utility>

#include "interpreter/contracts.h"
#include "interpreter/machine.h"

namespace whyrel::interpreter {
namespace {

std::string subject_of(const typed::Predicate& invariant) {
  return fmt::format("the {} `{}`", invariant.relational ? "coupling" : "invariant", invariant.name);
}

Truth may_be_held(const typed::Symbol& symbol, const Value& value) {
  return symbol->nullable ? Truth::True : negation(equal(value, {kNull}));
}

// The method's own, or else its interface's.
const typed::Clause* variant_of(const typed::Program& program, typed::MethodId method) {
  const typed::Clause* found = nullptr;
  for (const typed::Method* declaration : declarations(program, method)) {
    if (declaration->variant) found = &*declaration->variant;
  }
  return found;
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
      check({Kind::NonNull,
             *how.call,
             fmt::format("the argument for `{}` is null", parameter->name),
             side,
             {.parameter = parameter->name}},
            allowed);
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

// A caller in another bimodule does not see the invariants, so only a whole run holds it to them.
void Machine::demand_precondition(const Demand& how, const typed::Bimethod& bimethod,
                                  const BySide<std::vector<Value>>& arguments) {
  Variables variables;
  for (const Side side : kSides) {
    demand_arguments(how, bimethod.signatures[side], arguments[side], side);
    bind(variables, bimethod.signatures[side], arguments[side], {});
  }
  const Scope where{&state_, &variables};
  const bool internal = !stack_.empty() && top().owner.starts_with(program_.units[bimethod.unit].name + ".");
  const Demand hidden = internal || options_.world ? how : Demand{.callee = how.callee};
  for_each_invariant(bimethod, [&](const typed::Predicate& invariant, Side side) {
    demand(hidden, subject_of(invariant), invariant.body, where.on(side));
  });
  for (const typed::Clause& clause : bimethod.preconditions) demand(how, "the precondition", clause.formula, where);
}

void Machine::set_up(Activation& activation, const typed::Signature& signature, const std::vector<Value>& arguments,
                     Side side) {
  bind(activation.variables, signature, arguments,
       evaluator_.functions().default_value(signature.result->type, signature.result->extern_default));
  activation.in_scope[side] = signature.parameters;
  activation.in_scope[side].push_back(signature.result);
}

void Machine::permit(Activation& activation, typed::MethodId method, const std::vector<Value>& arguments, Side side) {
  Variables variables = bind(method, arguments);
  const Scope where{&state_, &variables, side};
  Footprint& reads = activation.may_read[side].emplace(Footprint{});
  Footprint& writes = activation.may_write[side].emplace(Footprint{});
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
  if (has_body || assuming_) return check(claim, formula, where);
  if (evaluator_.holds(formula, where) == Truth::True) return;
  stop(Ending::Undecided, top().at, fmt::format("`{}` has no body to run", top().owner));
}

void Machine::check_result(const typed::Symbol& result, Side side, Range range) {
  check({Kind::NonNull, range, "the result is null", side}, may_be_held(result, top().variables.at(result)));
}

// A call of a method that is already active lies on a cycle. Code that need not terminate is still held to the variants
// that it has.
void Machine::check_descent(typed::MethodId callee, const std::vector<Value>& arguments, Side side, Range call) {
  if (!top().method) return;
  const typed::MethodId entered = definition(program_, callee, modules_[side]);
  if (std::ranges::none_of(stack_, [&](const Activation& active) { return active.method == entered; })) return;
  const typed::Clause* own = variant_of(program_, *top().method);
  const typed::Clause* next = variant_of(program_, callee);
  if (own == nullptr || next == nullptr) {
    if (must_terminate(side)) note_undecided(call);
    return;
  }
  Variables variables = bind(callee, arguments);
  const Value before = evaluator_.value(own->formula, {&top().entry, &top().entry_variables, side});
  const Value after = evaluator_.value(next->formula, {&state_, &variables, side});
  check({Kind::Termination, call, "the variant is negative at a recursive call", side, {Part::NotNegative}},
        truth_of(operate(Op::GreaterEqual, {before, {Integer(0)}})));
  check({Kind::Termination, call, "the recursive call does not decrease the variant", side, {Part::Smaller}},
        truth_of(operate(Op::Less, {after, before})));
}

Value Machine::call(const typed::MethodCall& form, const std::vector<Value>& arguments, Side side, Range range) {
  if (!form.method) stop(Ending::Undecided, range, "the call has no method to run on one side alone");
  check_descent(*form.method, arguments, side, range);
  demand_precondition({range, range}, *form.method, arguments, side);
  const typed::MethodId callee =
      options_.oracle.jump ? *form.method : definition(program_, *form.method, modules_[side]);
  const Demand hidden = options_.world ? Demand{range, range} : Demand{.callee = range};
  if (callee != *form.method) demand_precondition(hidden, callee, arguments, side);
  return invoke(callee, arguments, side, range);
}

// Gives the results if the oracle jumps to the end of the call, which then counts as having all its effects.
std::optional<BySide<Value>> Machine::enter_or_skip(Activation callee, Range call) {
  State before = state_;
  std::optional<BySide<Value>> results = jump(Jump::Kind::Call, call);
  enter(std::move(callee));
  top().entry = std::move(before);
  if (results) {
    for (const Side side : kSides) perform_all(top(), side);
  }
  return results;
}

void Machine::check_postcondition(typed::MethodId id, const std::vector<Value>& arguments, Side side) {
  const typed::Method& method = program_.methods[id];
  const bool has_body = method.body.has_value();
  check_result(method.signature.result, side, method.range);
  Variables variables = bind(id, arguments, top().variables.at(method.signature.result));
  Scope where = scope(side);
  where.variables = &variables;
  where.entry_variables = &variables;
  observe(Visit::Kind::Exit, method.range, side, where);
  for (const typed::Method* declaration : declarations(program_, id)) {
    for (const typed::Clause& clause : declaration->postconditions) {
      conclude({Kind::Postcondition, clause.range, "the postcondition", side}, clause.formula, where, has_body);
    }
  }
  for (const typed::Predicate* invariant : invariants(program_, id)) {
    conclude({Kind::Postcondition, invariant->range, subject_of(*invariant), side}, invariant->body, where, has_body);
  }
  if (!options_.check_encapsulation) return;
  const Value before = boundary_region(method.unit, top().entry, side);
  const Value after = operate(Op::Union, {boundary_region(method.unit, state_, side), {Region{kNull}}});
  check({Kind::BoundaryMonotonicity, method.range, "the boundary has shrunk", side},
        truth_of(operate(Op::Subset, {before, after})));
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

  if (const auto skipped = enter_or_skip(std::move(activation), call)) {
    if ((*skipped)[side].known()) top().variables[result] = (*skipped)[side];
    assuming([&] { check_postcondition(id, arguments, side); });
  } else {
    observe(Visit::Kind::Entry, method.range, side, scope(side));
    method.body ? execute(*method.body, side) : stand_in(result, side, call);
    check_postcondition(id, arguments, side);
  }
  Value returned = top().variables.at(result);
  leave();
  return returned;
}

// The side's method, if it takes the same arguments.
std::optional<typed::MethodId> Machine::counterpart(const typed::Bimethod& bimethod, Side side) const {
  const std::optional<typed::MethodId> method = bimethod.methods[side];
  const auto same_type = [](const typed::Symbol& a, const typed::Symbol& b) { return a->type == b->type; };
  const bool fits = method && std::ranges::equal(program_.methods[*method].signature.parameters,
                                                 bimethod.signatures[side].parameters, same_type);
  return fits && same_type(program_.methods[*method].signature.result, bimethod.signatures[side].result) ? method
                                                                                                         : std::nullopt;
}

// Only a bimethod's writes are restricted.
Machine::Activation Machine::activation_of(const typed::Bimethod& bimethod,
                                           const BySide<std::vector<Value>>& arguments) {
  const typed::Unit& unit = program_.units[bimethod.unit];
  Activation activation{.owner = fmt::format("{}.{}", unit.name, bimethod.name), .relational = true};
  for (const Side side : kSides) {
    set_up(activation, bimethod.signatures[side], arguments[side], side);
    if (bimethod.effects) {
      Footprint& writes = activation.may_write[side].emplace(Footprint{});
      for (const typed::Location& location : (*bimethod.effects)[side].writes) {
        add(writes, location, {&state_, &activation.variables, side});
      }
    } else if (const auto method = counterpart(bimethod, side)) {
      permit(activation, *method, arguments[side], side);
      activation.may_read[side].reset();
    }
    if (options_.check_encapsulation) activation.boundaries[side] = imported_boundaries(program_, unit.sides[side]);
  }
  return activation;
}

void Machine::check_postcondition(const typed::Bimethod& bimethod, const BySide<std::vector<Value>>& arguments) {
  const bool has_body = bimethod.body.has_value();
  Variables variables;
  for (const Side side : kSides) {
    const typed::Symbol& result = bimethod.signatures[side].result;
    check_result(result, side, bimethod.range);
    bind(variables, bimethod.signatures[side], arguments[side], top().variables.at(result));
  }
  Scope where = scope(Side::Left);
  where.variables = &variables;
  where.entry_variables = &variables;
  observe(Visit::Kind::Exit, bimethod.range, std::nullopt, where);
  for (const typed::Clause& clause : bimethod.postconditions) {
    conclude({Kind::Postcondition, clause.range, "the postcondition"}, clause.formula, where, has_body);
  }
  // A caller that jumps over the body does not see the invariants.
  if (assuming_) return;
  for_each_invariant(bimethod, [&](const typed::Predicate& invariant, Side side) {
    const std::optional<Side> named = invariant.relational ? std::nullopt : std::optional(side);
    conclude({Kind::Postcondition, invariant.range, subject_of(invariant), named}, invariant.body, where.on(side),
             has_body);
  });
}

BySide<Value> Machine::invoke(typed::BimethodId id, const BySide<std::vector<Value>>& arguments, Range call) {
  const typed::Bimethod& bimethod = program_.bimethods[id];
  const BySide<typed::Symbol> results{bimethod.signatures.left.result, bimethod.signatures.right.result};
  const auto skipped = enter_or_skip(activation_of(bimethod, arguments), call);
  top().at = call;
  observe(Visit::Kind::Entry, bimethod.range, std::nullopt, scope(Side::Left));
  if (skipped) {
    for (const Side side : kSides) {
      if ((*skipped)[side].known()) top().variables[results[side]] = (*skipped)[side];
    }
  } else if (bimethod.body) {
    execute(*bimethod.body, View{});
  } else {
    for (const Side side : kSides) {
      if (const auto method = counterpart(bimethod, side); method && program_.methods[*method].body) {
        top().variables[results[side]] = invoke(*method, arguments[side], side, call);
      } else {
        stand_in(results[side], side, call);
      }
    }
  }
  const auto postcondition = [&] { check_postcondition(bimethod, arguments); };
  skipped ? assuming(postcondition) : postcondition();
  BySide<Value> returned{top().variables.at(results.left), top().variables.at(results.right)};
  leave();
  return returned;
}

}  // namespace whyrel::interpreter
