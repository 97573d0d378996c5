#include "explain/axioms.h"

#include <algorithm>

#include "vcgen/ir/build.h"

namespace whyrel::explain {

using interpreter::Value;

Axioms::Axioms(const ir::Logic& logic, const std::vector<ir::FactId>& facts) : logic_(logic) {
  for (const ir::FactId id : facts) {
    const ir::Fact& fact = logic.facts[id];
    if (fact.derived) continue;
    plain_ = plain_ && !fact.admission;
    note(fact.formula);
  }
}

void Axioms::note(const Type& type) {
  if (type.holds_references() || type.kind == Type::Kind::Array) plain_ = false;
  for (const Type& element : type.elements) note(element);
  if (type.kind != Type::Kind::Named || !sorts_.insert(type.sort_id()).second) return;
  const ir::Sort& sort = logic_.sorts[type.sort_id()];
  plain_ = plain_ && !sort.approximate;
  for (const ir::DataConstructor& constructor : sort.constructors) {
    for (const Type& field : constructor.fields) note(field);
  }
}

void Axioms::note(const ir::Expr& expr) {
  if (!expr) return;
  note(expr->type);
  ir::for_each_child(expr, [&](const ir::Expr& child) { note(child); });
  if (std::holds_alternative<ir::Read>(expr->form)) plain_ = false;
  if (const auto* use = std::get_if<ir::Apply>(&expr->form);
      use != nullptr && functions_.insert(use->function).second) {
    const ir::Function& function = logic_.functions[use->function];
    plain_ = plain_ && !function.admission && !function.approximate;
    note(function.body);
  }
  const auto* use = std::get_if<ir::PredicateUse>(&expr->form);
  if (use == nullptr || !predicates_.insert(use->predicate).second) return;
  const ir::Predicate& predicate = logic_.predicates[use->predicate];
  plain_ = plain_ && predicate.body;
  note(predicate.body);
  for (const ir::Rule& rule : predicate.rules) note(rule.formula);
}

void Axioms::blur(Value& value, bool axioms_hold) const {
  if (const auto* opaque = value.as<interpreter::Opaque>()) {
    if (logic_.sorts[opaque->sort].approximate || (!axioms_hold && sorts_.contains(opaque->sort))) value = {};
  } else if (auto* array = std::get_if<interpreter::Array>(&value.form)) {
    for (Value& element : *array) blur(element, axioms_hold);
  } else if (auto* data = std::get_if<interpreter::Data>(&value.form)) {
    for (Value& field : data->fields) blur(field, axioms_hold);
  } else if (auto* closure = std::get_if<interpreter::Closure>(&value.form)) {
    for (Value& captured : closure->captured) blur(captured, axioms_hold);
  }
}

bool Axioms::leave_free(FunctionId function) const {
  return !logic_.functions[function].approximate && !functions_.contains(function);
}

Value Axioms::vouch_for(Value value) const {
  blur(value, false);
  return value;
}

interpreter::Input Axioms::vouch_for(interpreter::Input input) const {
  for (const Side side : kSides) {
    for (Value& argument : input.arguments[side]) blur(argument, false);
    for (auto& entry : input.state.heaps[side].globals) blur(entry.second, false);
    for (auto& entry : input.state.heaps[side].objects) {
      for (auto& field : entry.second.fields) blur(field.second, false);
    }
  }
  return input;
}

// A query holds each axiom that shares a symbol or a sort with it, so a model of it meets those that are plain.
Model Axioms::vouch_for(Model model) const {
  if (model.exact) return model;
  const bool axioms_hold = model.faithful && plain_;
  std::erase_if(model.applications, [&](const Application& application) {
    return logic_.functions[application.function].approximate ||
           (!axioms_hold && functions_.contains(application.function));
  });
  const auto each = [&](Value& value) { blur(value, axioms_hold); };
  const auto within = [&](Update& update) {
    for (auto& entry : update.variables) each(entry.second);
    for (auto& field : update.fields) {
      for (auto& entry : field.second) each(entry.second);
    }
  };
  within(model.entry);
  for (Step& step : model.steps) within(step.update);
  for (Application& application : model.applications) {
    std::ranges::for_each(application.arguments, each);
    each(application.value);
  }
  std::ranges::for_each(model.hints, each);
  return model;
}

}  // namespace whyrel::explain
