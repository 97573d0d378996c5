#include "driver/navigation/goal_site.h"

#include <algorithm>

#include "driver/report/words.h"
#include "frontend/typed/walk.h"
#include "infer/terms/rewrite.h"
#include "interpreter/contracts.h"

namespace whyrel::driver::navigation {
namespace {

using infer::as;

bool is_changed_by(const typed::Expr& part, const typed::Command& command) {
  const typed::Target* target = typed::target_of(command);
  const auto* assign = as<typed::FieldAssign>(command);
  const Overloaded cases{[&](const typed::SymbolRead& read) {
                           const auto* assigned = target != nullptr ? as<typed::SymbolRead>(*target) : nullptr;
                           return assigned != nullptr && assigned->symbol == read.symbol;
                         },
                         [&](const typed::GlobalRead& read) {
                           const auto* assigned = target != nullptr ? as<typed::GlobalRead>(*target) : nullptr;
                           return assigned != nullptr && assigned->global == read.global;
                         },
                         [&](const typed::FieldRead& read) { return assign != nullptr && assign->field == read.field; },
                         [&](const typed::Image& image) {
                           return assign != nullptr && image.field.value_or(assign->field) == assign->field;
                         },
                         [&](const typed::IndexRead&) { return as<typed::IndexAssign>(command) != nullptr; },
                         [](const auto&) { return false; }};
  return std::visit(cases, part->form);
}

}  // namespace

std::optional<GoalSite> GoalSite::of(const GoalResult& goal, const typed::Program& program) {
  const auto is_owner = [&](const auto& member) {
    return program.units[member.unit].name + "." + member.name == goal.owner;
  };
  if (const auto found = std::ranges::find_if(program.methods, is_owner); found != program.methods.end())
    return GoalSite(goal, program, &*found, nullptr);
  if (const auto found = std::ranges::find_if(program.bimethods, is_owner); found != program.bimethods.end())
    return GoalSite(goal, program, nullptr, &*found);
  return std::nullopt;
}

GoalSite::GoalSite(const GoalResult& goal, const typed::Program& program, const typed::Method* method,
                   const typed::Bimethod* bimethod)
    : obligation_(&goal.obligation),
      program_(&program),
      method_(method),
      bimethod_(bimethod),
      side_(method != nullptr ? Side::Left : goal.obligation.side.value_or(Side::Left)),
      code_(std::make_shared<const typed::Block>(
          method != nullptr ? method->body.value_or(typed::Block{})
                            : typed::commands_in(bimethod->body.value_or(typed::Biblock{}))[side_])) {
  typed::for_each_command(*code_, [&](const typed::Command& command) { commands_.push_back(&command); });
}

// The goal of an aligned command may stand at its brackets.
std::vector<const typed::Command*> GoalSite::own_commands() const {
  std::vector<const typed::Command*> exact;
  std::vector<const typed::Command*> within;
  for (const typed::Command* command : commands_) {
    if (command->range == obligation_->range) exact.push_back(command);
    if (contains(obligation_->range, command->range)) within.push_back(command);
  }
  return exact.empty() ? within : exact;
}

std::vector<typed::Expr> GoalSite::regions_of(const typed::MethodCall& call, bool reads, FieldId field) const {
  std::vector<typed::Expr> regions;
  const auto add = [&](const typed::Signature& signature, const typed::Effects& effects) {
    infer::Bindings arguments;
    for (std::size_t i = 0; i < call.arguments.size(); ++i) arguments[signature.parameters.at(i)] = call.arguments[i];
    for (const typed::Location& location : reads ? effects.reads : effects.writes) {
      const auto* objects = std::get_if<typed::FieldLocation>(&location.form);
      if (objects != nullptr && objects->field.value_or(field) == field)
        regions.push_back(infer::substitute(objects->region, arguments));
    }
  };
  const typed::Bimethod* aligned = call.aligned ? &program_->bimethods[*call.aligned] : nullptr;
  if (aligned != nullptr && aligned->effects) {
    add(aligned->signatures[side_], (*aligned->effects)[side_]);
  } else if (call.method) {
    for (const typed::Method* callee : interpreter::declarations(*program_, *call.method))
      add(callee->signature, callee->effects);
  }
  return regions;
}

std::vector<typed::Expr> GoalSite::regions() const {
  const FieldId field{obligation_->aspect.location.value().index};
  const bool reads = obligation_->kind == ir::GoalKind::ReadEffect;
  const Class& owner = program_->layout.classes[program_->layout.fields[field].owner];
  const bool is_slots = owner.array && owner.array->slots == field;
  const bool is_of_array = is_slots || (owner.array && owner.array->length == field);
  std::vector<typed::Expr> all;
  std::vector<typed::Expr> named;  // Those that the goal says it is about.
  const auto add = [&](const typed::Expr& subject) {
    all.push_back(subject->type.is_reference() ? typed::make(typed::Operation{Op::RegionOf, {subject}}, Type::region())
                                               : subject);
    if (std::ranges::count(obligation_->subjects, subject->range) != 0) named.push_back(all.back());
  };
  const auto look_at = [&](const typed::Expr& part) {
    if (const auto* call = as<typed::MethodCall>(part))
      std::ranges::copy(regions_of(*call, reads, field), std::back_inserter(all));
    if (!reads) return;
    if (const auto* read = as<typed::FieldRead>(part); read != nullptr && read->field == field) add(read->object);
    if (const auto* read = as<typed::IndexRead>(part); read != nullptr && is_of_array) add(read->object);
    if (const auto* image = as<typed::Image>(part); image != nullptr && image->field.value_or(field) == field)
      add(image->region);
  };
  for (const typed::Command* command : own_commands()) {
    typed::for_each_evaluated(*command, [&](const typed::Expr& expr) { typed::for_each_within(expr, look_at); });
    if (const auto* write = as<typed::FieldAssign>(*command); write != nullptr && !reads && write->field == field)
      add(write->object);
    if (const auto* write = as<typed::IndexAssign>(*command); write != nullptr && is_of_array) add(write->object);
  }
  return named.empty() ? all : named;
}

typed::Expr GoalSite::operand(Range range) const {
  typed::Expr found;
  for (const typed::Command* command : own_commands()) {
    typed::for_each_evaluated(*command, [&](const typed::Expr& expr) {
      typed::for_each_within(expr, [&](const typed::Expr& part) { found = part->range == range ? part : found; });
    });
  }
  return found;
}

// A command may run earlier if it stands earlier, or in the same loop.
std::vector<const typed::Command*> GoalSite::changes_before(const typed::Expr& part, Range place) const {
  Position end = place.begin;
  for (const typed::Command* command : commands_) {
    if (as<typed::While>(*command) != nullptr && contains(command->range, place))
      end = std::max(end, command->range.end);
  }
  std::vector<const typed::Command*> changes;
  for (const typed::Command* command : commands_) {
    if (command->range.end <= end && is_changed_by(part, *command)) changes.push_back(command);
  }
  return changes;
}

// A local that is assigned just once stands for its value.
typed::Expr GoalSite::on_entry(const typed::Expr& expr, Range place, std::size_t& steps) const {
  constexpr std::size_t kMostSteps = 200;
  bool is_known = true;
  const typed::Expr value = infer::rewrite(expr, side_, [&](const typed::Expr& part, Side) -> typed::Expr {
    is_known = is_known && ++steps <= kMostSteps && as<typed::MethodCall>(part) == nullptr;
    if (!is_known) return part;
    const std::vector<const typed::Command*> changes = changes_before(part, place);
    const auto* read = as<typed::SymbolRead>(part);
    if (read == nullptr || read->symbol->kind == typed::SymbolInfo::Kind::Parameter) {
      is_known = changes.empty();
      return nullptr;
    }
    const auto* assign =
        changes.size() == 1 && changes[0]->range.end <= place.begin ? as<typed::Assign>(*changes[0]) : nullptr;
    const typed::Expr assigned = assign != nullptr ? on_entry(assign->value, changes[0]->range, steps) : nullptr;
    is_known = assigned != nullptr;
    return is_known ? assigned : part;
  });
  return is_known ? value : nullptr;
}

typed::Expr GoalSite::on_entry(const typed::Expr& expr) const {
  std::size_t steps = 0;
  return expr ? on_entry(expr, obligation_->range, steps) : nullptr;
}

}  // namespace whyrel::driver::navigation
