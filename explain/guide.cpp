#include "explain/guide.h"

#include <algorithm>

#include "interpreter/functions.h"

namespace whyrel::explain {

using interpreter::Choice;
using interpreter::Value;
using Cause = ir::Havoc::Cause;

bool nested(Range first, Range second) {
  const auto within = [](Range inner, Range outer) { return outer.begin <= inner.begin && inner.end <= outer.end; };
  return first.known() && second.known() && first.file == second.file &&
         (within(first, second) || within(second, first));
}

interpreter::Input input_of(const Model& model, const ir::Procedure& procedure, const typed::Program& program,
                            const BySide<const typed::Signature*>& signatures) {
  interpreter::Input input;
  model.entry.apply_to(input.state, program.layout);
  const interpreter::Options options;
  interpreter::Functions functions(program, options);
  for (std::uint32_t i = 0; i < procedure.locals.size(); ++i) {
    const ir::Local& local = procedure.locals[i];
    if (local.role != ir::Local::Role::Parameter || signatures[local.side] == nullptr) continue;
    const auto found = model.entry.variables.find({ir::Variable::Kind::Local, local.side, i});
    const bool given = found != model.entry.variables.end();
    input.arguments[local.side].push_back(given ? found->second : functions.default_value(local.type));
  }
  return input;
}

// The first such step that has not been taken yet.
const Step* Guide::take(std::optional<Cause> cause, Range range, std::optional<Side> side) {
  for (std::size_t i = 0; i < model_.steps.size(); ++i) {
    const Step& step = model_.steps[i];
    if (used_[i] || step.cause != cause || !nested(step.range, range)) continue;
    const auto on_side = [&](const auto& entry) { return entry.first.side == side; };
    if (side && step.update.objects[*side].empty() && std::ranges::none_of(step.update.variables, on_side)) continue;
    used_[i] = true;
    return &step;
  }
  return nullptr;
}

std::optional<Value> Guide::choose(const Choice& choice) {
  static const std::map<Choice::Kind, std::optional<Cause>> kCauses{{Choice::Kind::Havoc, Cause::Havoc},
                                                                    {Choice::Kind::Declaration, Cause::Declaration},
                                                                    {Choice::Kind::Allocation, std::nullopt},
                                                                    {Choice::Kind::Witness, Cause::Choice},
                                                                    {Choice::Kind::Result, Cause::Call}};
  const Step* step = take(kCauses.at(choice.kind), choice.range, choice.side);
  if (step == nullptr) return std::nullopt;
  if (!step->cause) return Value{step->update.objects[choice.side].begin()->first};
  std::optional<Value> chosen;
  for (const auto& [variable, value] : step->update.variables) {
    if (variable.side == choice.side) chosen = value;
  }
  return chosen;
}

Value Guide::interpret(FunctionId function, const std::vector<Value>& arguments) {
  for (const Application& known : model_.applications) {
    if (known.function != function || equal(known.arguments, arguments) != interpreter::Truth::True) continue;
    if (std::ranges::find(consulted_, &known) == consulted_.end()) consulted_.push_back(&known);
    return known.value;
  }
  return {};
}

bool Guide::jump(interpreter::Jump& jump) {
  const bool is_call = jump.kind == interpreter::Jump::Kind::Call;
  const Step* step = take(is_call ? Cause::Call : Cause::Loop, jump.range, std::nullopt);
  if (step == nullptr) return false;
  step->update.apply_to(jump.state, layout_);
  for (const auto& [variable, value] : step->update.variables) {
    if (variable.kind != ir::Variable::Kind::Local) continue;
    const ir::Local& local = procedure_.locals.at(variable.index);
    if (!has_type(value, local.type, jump.state.heaps[local.side])) continue;
    if (is_call) {
      jump.results[local.side] = value;
      continue;
    }
    for (const auto& [symbol, place] : jump.variables[local.side]) {
      if (symbol->name == local.name && symbol->range == local.range) *place = value;
    }
  }
  return true;
}

interpreter::Oracle Guide::oracle(bool jumps) {
  interpreter::Oracle made{
      .choose = [this](const Choice& choice, const interpreter::State&) { return choose(choice); },
      .interpret = [this](FunctionId id, const std::vector<Value>& arguments) { return interpret(id, arguments); },
      .hints = model_.hints};
  if (jumps) made.jump = [this](interpreter::Jump& request) { return jump(request); };
  return made;
}

}  // namespace whyrel::explain
