// Reads and writes, checked against effects and boundaries.
#include <fmt/core.h>

#include <utility>

#include "interpreter/machine.h"

namespace whyrel::interpreter {

void Machine::add(Footprint& footprint, const typed::Location& location, const Scope& where) {
  std::visit(Overloaded{
                 [&](const typed::GlobalLocation& form) { footprint.globals.insert(form.global); },
                 [&](const typed::AllocLocation&) { footprint.alloc = true; },
                 [&](const typed::FieldLocation& form) {
                   footprint.fields.emplace_back(form.field, evaluator_.value(form.region, where));
                 },
             },
             location.form);
}

Truth Machine::covers(const Footprint& footprint, const Access& access) {
  if (const auto* global = std::get_if<GlobalId>(&access.location)) return truth(footprint.globals.contains(*global));
  const auto* slot = std::get_if<Access::Slot>(&access.location);
  if (slot == nullptr) return truth(footprint.alloc);
  Truth covered = Truth::False;
  for (const auto& [field, region] : footprint.fields) {
    if (field && *field != slot->second) continue;
    covered = either(covered, region.known() ? truth(region.as<Region>()->contains(slot->first)) : Truth::Unknown);
  }
  return covered;
}

ir::Aspect Machine::aspect_of(const Access& access, Side side) {
  return {access.mode == Access::Mode::Read ? Part::Read : Part::Write,
          std::visit(Overloaded{
                         [&](const typed::AllocLocation&) { return ir::Variable::alloc(side); },
                         [&](const GlobalId& global) { return ir::Variable::global(global, side); },
                         [&](const Access::Slot& slot) { return ir::Variable::field(slot.second, side); },
                     },
                     access.location)};
}

std::string Machine::describe(const Access& access) const {
  const std::string name =
      std::visit(Overloaded{
                     [](const typed::AllocLocation&) { return std::string("alloc"); },
                     [&](const GlobalId& global) { return program_.layout.globals[global].name; },
                     [&](const Access::Slot& slot) { return program_.layout.fields[slot.second].name; },
                 },
                 access.location);
  return fmt::format("the {} of `{}`", access.mode == Access::Mode::Read ? "read" : "write", name);
}

// A callee's access counts against the effects of each of its callers, but only against its own module's boundaries.
void Machine::perform(const Access& access, Side side) {
  const auto* slot = std::get_if<Access::Slot>(&access.location);
  const bool reads = access.mode == Access::Mode::Read;
  const auto judge = [&](const Activation& activation, Kind kind, Truth allowed, const char* complaint) {
    if (allowed == Truth::Unknown) note_undecided(activation.at);
    if (allowed != Truth::False) return;
    FalseConjunct conjunct;
    const std::optional<Side> named = stack_.front().relational ? std::optional(side) : std::nullopt;
    if (slot != nullptr) conjunct.values.push_back({"the object", named, {slot->first}});
    report(activation, {kind, activation.at, {}, side, aspect_of(access, side)}, describe(access) + complaint,
           std::move(conjunct));
  };
  for (const Activation& activation : stack_) {
    const std::optional<Footprint>& permitted = reads ? activation.may_read[side] : activation.may_write[side];
    if (!permitted || (slot != nullptr && !activation.entry.heaps[side].objects.contains(slot->first))) continue;
    judge(activation, reads ? Kind::ReadEffect : Kind::WriteEffect, covers(*permitted, access),
          " lies outside the effects");
  }
  if (slot == nullptr || top().boundaries[side].empty()) return;
  Footprint hidden;
  for (const typed::Location* location : top().boundaries[side]) add(hidden, *location, scope(side));
  judge(top(), Kind::Encapsulation, negation(covers(hidden, access)), " lies within an imported boundary");
}

// Every read that the callee's effects allow, and every write that has changed something.
void Machine::perform_all(const Activation& callee, Side side) {
  const auto perform_both = [&](const auto& location, const Value& before, const Value& after) {
    const Access read{Access::Mode::Read, location};
    if (callee.may_read[side] && covers(*callee.may_read[side], read) == Truth::True) perform(read, side);
    if (equal(before, after) == Truth::False) perform({Access::Mode::Write, location}, side);
  };
  const Heap& before = callee.entry.heaps[side];
  const Heap& after = state_.heaps[side];
  perform_both(typed::AllocLocation{}, {false}, {callee.may_write[side] && callee.may_write[side]->alloc});
  for (const auto& [global, value] : before.globals) perform_both(global, value, after.globals.at(global));
  for (const auto& [reference, object] : before.objects) {
    for (const auto& [field, value] : object.fields) {
      perform_both(Access::Slot{reference, field}, value, *after.field({reference}, field));
    }
  }
}

// A write of the value that is already there needs no effect.
void Machine::write(const Access& access, Side side, Value& location, Value value) {
  if (equal(location, value) == Truth::False) perform(access, side);
  location = std::move(value);
}

void Machine::perform_reads(const Expr& expr, const std::vector<Value>& parts, Side side) {
  const auto read = [&](auto location) { perform({Access::Mode::Read, location}, side); };
  std::visit(Overloaded{
                 [&](const typed::GlobalRead& form) { read(form.global); },
                 [&](const typed::Alloc&) { read(typed::AllocLocation{}); },
                 [&](const typed::FieldRead& form) {
                   read(Access::Slot{*parts[0].as<Reference>(), form.field});
                 },
                 [&](const typed::IndexRead& form) {
                   const FieldId slots = program_.layout.classes[form.object->type.class_id()].array->slots;
                   read(Access::Slot{*parts[0].as<Reference>(), slots});
                 },
                 [&](const typed::Image& form) {
                   if (!parts[0].known()) return;
                   for (const auto& [reference, object] : state_.heaps[side].objects) {
                     if (!parts[0].as<Region>()->contains(reference)) continue;
                     for (const auto& [field, held] : object.fields) {
                       const bool counts = program_.layout.fields[field].type.holds_references();
                       if (counts && field == form.field.value_or(field)) read(Access::Slot{reference, field});
                     }
                   }
                 },
                 [](const auto&) {},
             },
             expr->form);
}

// For each field that the clause names, objects outside its regions as they now evaluate have their entry values.
void Machine::check_loop_effects(const typed::Effects& effects, Kind kind, Side side) {
  Footprint footprint;
  for (const typed::Location& location : effects.writes) add(footprint, location, scope(side));
  if (footprint.fields.empty()) return;
  for (const auto& [reference, object] : top().entry.heaps[side].objects) {
    for (const auto& entry : object.fields) {
      const FieldId field = entry.first;
      const auto names = [&](const auto& location) { return location.first.value_or(field) == field; };
      if (std::ranges::none_of(footprint.fields, names)) continue;
      const Access access{Access::Mode::Write, Access::Slot{reference, field}};
      const Truth kept = equal(entry.second, *state_.heaps[side].field({reference}, field));
      if (kept == Truth::True) continue;
      check({kind, effects.range, describe(access) + " lies outside the loop's effects", side, aspect_of(access, side)},
            either(kept, covers(footprint, access)));
    }
  }
}

// The union of the regions in the boundary of the module's interface.
Value Machine::boundary_region(typed::UnitId module, const State& state, Side side) {
  Value all{Region{}};
  const std::optional<typed::UnitId> interface = program_.units[module].interface;
  if (!interface) return all;
  Variables variables;
  Footprint footprint;
  for (const typed::Location& location : program_.units[*interface].boundary) {
    add(footprint, location, {&state, &variables, side});
  }
  for (const auto& location : footprint.fields) all = operate(Op::Union, {all, location.second});
  return all;
}

}  // namespace whyrel::interpreter
