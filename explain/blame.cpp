#include "explain/blame.h"

#include <algorithm>
#include <utility>

#include "explain/guide.h"
#include "frontend/typed/printer.h"
#include "frontend/typed/walk.h"
#include "interpreter/formulas.h"

namespace whyrel::explain {
namespace {

using interpreter::Truth;
using interpreter::Value;
using ir::GoalKind;
using typed::Expr;

bool includes(const std::vector<Range>& all, const std::vector<Range>& some) {
  return std::ranges::all_of(some, [&](Range range) { return std::ranges::count(all, range) != 0; });
}

bool are_twins(const vcgen::Goal& a, const vcgen::Goal& b) {
  return a.obligation.kind == b.obligation.kind && a.obligation.range == b.obligation.range &&
         a.obligation.side == b.obligation.side && a.obligation.aspect == b.obligation.aspect &&
         a.obligation.message == b.obligation.message && a.path == b.path;
}

// Whether the goal is about what the violation is, as far as each tells. The sides are compared elsewhere.
bool is_the_aspect(const ir::Aspect& claimed, const ir::Aspect& broken) {
  const auto is_alike = [](ir::Variable a, ir::Variable b) { return a.kind == b.kind && a.index == b.index; };
  return (claimed.part == ir::Aspect::Part::Whole || claimed.part == broken.part) &&
         claimed.parameter == broken.parameter &&
         (!broken.location || (claimed.location && is_alike(*claimed.location, *broken.location)));
}

// The index and the length, if the step uses an element of an array.
std::optional<std::pair<Expr, Expr>> indexing(const Layout& layout, const Expr& step) {
  if (const auto* read = std::get_if<typed::IndexRead>(&step->form)) {
    const FieldId length = layout.classes[read->object->type.class_id()].array.value().length;
    return {{read->index, typed::make(typed::FieldRead{read->object, length}, Type::integer())}};
  }
  const auto* operation = std::get_if<typed::Operation>(&step->form);
  if (operation == nullptr || (operation->op != Op::Get && operation->op != Op::Set)) return std::nullopt;
  return {
      {operation->operands[1], typed::make(typed::Operation{Op::Length, {operation->operands[0]}}, Type::integer())}};
}

// The object and the field, if the step reads one.
std::optional<std::pair<Expr, FieldId>> reading(const Layout& layout, const Expr& step) {
  if (const auto* read = std::get_if<typed::FieldRead>(&step->form)) return {{read->object, read->field}};
  const auto* read = std::get_if<typed::IndexRead>(&step->form);
  if (read == nullptr || !step->range.known()) return std::nullopt;
  return {{read->object, layout.classes[read->object->type.class_id()].array.value().slots}};
}

// The name of the method or function, if the step calls one.
std::optional<std::string> callee(const typed::Program& program, const Expr& step) {
  if (const auto* use = std::get_if<typed::Apply>(&step->form)) return program.function_names.at(use->function);
  const auto* call = std::get_if<typed::MethodCall>(&step->form);
  if (call == nullptr) return std::nullopt;
  return call->method ? program.methods[*call->method].name : program.bimethods[call->aligned.value()].name;
}

}  // namespace

bool is_false_part(const vcgen::Goal& goal, const interpreter::Violation& violation) {
  return violation.path.empty() || includes(violation.path, goal.path);
}

Blame::Blame(const typed::Program& program, const Subject& subject, std::span<const vcgen::Goal> goals,
             const vcgen::Goal& goal)
    : program_(program),
      subject_(subject),
      goal_(goal),
      side_(subject.relational ? goal.obligation.side.value_or(Side::Left) : Side::Left) {
  for (const vcgen::Goal& earlier : goals.first(&goal - goals.data()))
    twins_before_ += are_twins(earlier, goal) ? 1 : 0;
  if (const auto* id = std::get_if<typed::MethodId>(&subject.member); id != nullptr && program.methods[*id].body) {
    typed::for_each_command(*program.methods[*id].body, [&](const typed::Command& each) { add(each, Side::Left); });
  }
  if (const auto* id = std::get_if<typed::BimethodId>(&subject.member); id != nullptr && program.bimethods[*id].body) {
    typed::for_each_bicommand(*program.bimethods[*id].body, [&](const typed::Bicommand& each) { add(each); });
  }
}

void Blame::add(const typed::Command& command, Side side) {
  commands_.push_back(command.range);
  if (side == side_ && command.range == goal_.obligation.range) add_steps(command);
}

void Blame::add_steps(const typed::Command& command) {
  typed::for_each_evaluated(command, [&](const Expr& expr) { add_steps(expr); });
  // The element that is written has no range, which tells it from one that is read.
  if (const auto* write = std::get_if<typed::IndexAssign>(&command.form))
    steps_.push_back(typed::make(typed::IndexRead{write->object, write->index}, write->value->type));
}

void Blame::add(const typed::Bicommand& command) {
  commands_.push_back(command.range);
  std::visit(Overloaded{
                 [&](const typed::Split& form) {
                   for (const Side side : kSides)
                     typed::for_each_command(form.blocks[side], [&](const typed::Command& each) { add(each, side); });
                 },
                 [&](const typed::Sync& form) {
                   // Its goals stand at the brackets or within them, and it is one command all the same.
                   for (const Range range : {command.range, form.commands[side_].range}) {
                     if (range == goal_.obligation.range && steps_.empty()) add_steps(form.commands[side_]);
                   }
                 },
                 [&](const auto& form) {
                   if constexpr (requires { form.guards; }) {
                     if (command.range == goal_.obligation.range && form.guards[side_]) add_steps(form.guards[side_]);
                   }
                 },
             },
             command.form);
}

void Blame::add_steps(const Expr& expr) {
  typed::for_each_child(expr, [&](const Expr& part) { add_steps(part); });
  steps_.push_back(expr);
}

// Code can name only the innermost variable of a name, which is the last in a snapshot.
Value Blame::value_at(const Expr& expr, const Violation& violation) const {
  interpreter::Variables variables;
  typed::for_each_within(expr, [&](const Expr& part) {
    const auto* read = std::get_if<typed::SymbolRead>(&part->form);
    if (read == nullptr) return;
    for (const auto& [name, value] : violation.snapshot.variables[side_]) {
      if (name == read->symbol->name) variables[read->symbol] = value;
    }
  });
  const interpreter::Options options;
  return interpreter::Evaluator(program_, options).value(expr, {&violation.snapshot.state, &variables, side_});
}

// The range of a branch or a loop takes in its body, so two ranges may nest and yet belong to different commands.
bool Blame::is_the_command(Range range) const {
  const Range own = goal_.obligation.range;
  return nested(range, own) && std::ranges::all_of(commands_, [&](Range command) {
           const auto holds = [&](Range part) { return command.begin <= part.begin && part.end <= command.end; };
           return command.file != own.file || holds(range) == holds(own);
         });
}

// The violation shows the operand first. Of two that read alike, the later has no goal left to prove.
bool Blame::is_the_operand(const Violation& violation) const {
  return std::ranges::any_of(steps_, [&](const Expr& step) {
    return step->range == goal_.conjunct && typed::to_text(program_, step) == violation.values.at(0).text;
  });
}

// One index may serve several arrays. The run stopped at the first that has the length which the violation shows.
bool Blame::is_the_array(const Violation& violation) const {
  if (violation.values.size() < 2) return true;
  for (const Expr& step : steps_) {
    const auto use = indexing(program_.layout, step);
    if (!use || typed::to_text(program_, use->first) != violation.values[0].text) continue;
    const Truth fits = equal(value_at(use->second, violation), violation.values[1].value);
    if (use->first->range == goal_.conjunct) return fits != Truth::False;
    if (fits == Truth::True) return false;
  }
  return false;
}

// The reads of one field have their goals in order. A body that is lowered for several kinds of step repeats them.
bool Blame::is_the_read(const Violation& violation) const {
  if (violation.values.empty() || !goal_.obligation.aspect.callee.empty()) return true;
  std::vector<Expr> objects;
  for (const Expr& step : steps_) {
    if (std::holds_alternative<typed::Image>(step->form)) return true;
    const auto read = reading(program_.layout, step);
    if (read && read->second.index == violation.aspect.location.value().index) objects.push_back(read->first);
  }
  return objects.empty() ||
         equal(value_at(objects[twins_before_ % objects.size()], violation), violation.values[0].value) != Truth::False;
}

// So do the calls of one method or function.
bool Blame::is_the_call(const Violation& violation) const {
  const auto call = std::ranges::find_if(
      steps_, [&](const Expr& step) { return step->range == violation.range && callee(program_, step); });
  if (call == steps_.end()) return true;
  const std::optional<std::string> name = callee(program_, *call);
  const std::string& claimed = goal_.obligation.aspect.callee;
  if (!claimed.empty() && claimed != name) return false;
  const auto is_alike = [&](const Expr& step) { return callee(program_, step) == name; };
  const auto position = static_cast<std::size_t>(std::count_if(steps_.begin(), call, is_alike));
  if (twins_before_ % static_cast<std::size_t>(std::ranges::count_if(steps_, is_alike)) != position) return false;

  const auto* use = std::get_if<typed::Apply>(&(*call)->form);
  if (use == nullptr) return true;
  std::vector<Value> arguments;
  arguments.reserve(violation.values.size());
  for (const interpreter::Observation& argument : violation.values) arguments.push_back(argument.value);
  const interpreter::Options options;
  const ir::Function& function = program_.logic.functions[use->function];
  return includes(interpreter::Functions(program_, options).false_parts(function, function.precondition, arguments),
                  goal_.path);
}

bool Blame::is_the_goal(const Violation& violation) const {
  const ir::Obligation& obligation = goal_.obligation;
  if (violation.owner != subject_.name || violation.kind != obligation.kind ||
      (obligation.side && violation.side && obligation.side != violation.side) || !is_the_command(violation.range) ||
      !is_the_aspect(obligation.aspect, violation.aspect) || !is_false_part(goal_, violation)) {
    return false;
  }
  switch (obligation.kind) {
    case GoalKind::NullDereference:
    case GoalKind::ArraySize:
    case GoalKind::DivisionByZero:
      return is_the_operand(violation);
    case GoalKind::IndexInRange:
      return is_the_operand(violation) && is_the_array(violation);
    case GoalKind::ReadEffect:
      return is_the_read(violation);
    case GoalKind::NonNull:
    case GoalKind::Precondition:
    case GoalKind::Termination:
      return is_the_call(violation);
    default:
      return true;
  }
}

}  // namespace whyrel::explain
