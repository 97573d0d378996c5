#include "frontend/lowering/code/access.h"

#include <fmt/core.h>

#include "vcgen/ir/build.h"

namespace whyrel::frontend::lowering {
namespace {

using ir::GoalKind;
using Kind = ir::Variable::Kind;

Footprint only(ir::Variable variable, const ir::Expr& region = nullptr) { return {{{variable, {region}}}}; }

ir::Expr singleton(const ir::Expr& object) { return ir::operation(Op::RegionOf, {object}, object->range); }

ir::Obligation about(ir::Obligation obligation, const Footprint& touched, ir::Variable variable) {
  for (const ir::Expr& region : touched.parts.at(variable)) {
    if (variable.kind == Kind::Field) obligation.subjects.push_back(region->range);
  }
  return obligation;
}

ir::Aspect access_to(ir::Variable variable, bool reads, const Callee* callee) {
  return {.part = reads ? ir::Aspect::Part::Read : ir::Aspect::Part::Write,
          .location = variable,
          .callee = callee != nullptr ? callee->name : ""};
}

}  // namespace

Access::Access(Emitter& out, UnitId unit, const Contract& contract, ir::LabelId entry)
    : out_(out),
      context_(out.context),
      entry_(entry),
      reads_(contract.reads.at(entry)),
      writes_(contract.writes.at(entry)),
      clauses_(contract.effects) {
  for (const Side side : kSides) {
    if (side == Side::Right && !out.procedure.relational) break;
    for (const UnitId interface : context_.modules.foreign_boundaries(unit, side)) {
      boundaries_.push_back({interface, side, boundary_of(context_, interface, side)});
    }
  }
  for (const UnitId bimodule : context_.modules.imported_bimodules(unit)) {
    const auto couplings = context_.modules.predicates(bimodule, typed::Predicate::Role::Coupling);
    if (couplings.empty() || !out.procedure.relational) continue;
    HiddenCoupling& hidden = couplings_.emplace_back(HiddenCoupling{bimodule, couplings.front()});
    for (const Side side : kSides) {
      const UnitId interface = context_.modules.component(context_.program.units[bimodule].sides[side]);
      hidden.locations.parts.merge(boundary_of(context_, interface, side).parts);
      hidden.is_own =
          hidden.is_own || interface == context_.modules.component(context_.program.units[unit].sides[side]);
    }
  }
}

// Effects are evaluated on entry, and an object allocated since then needs none.
ir::Expr Access::is_allowed(const Footprint& effects, ir::Variable field, const ir::Expr& object) const {
  return ir::disjunction({ir::member(object, effects.region(field)),
                          ir::negation(ir::member(object, ir::at(entry_, ir::alloc(field.side))))});
}

ir::Obligation Access::effect(GoalKind kind, ir::Variable variable, const Callee* callee) const {
  const bool reads = kind == GoalKind::ReadEffect;
  const std::string what = describe(context_, variable);
  const std::string act = callee != nullptr ? fmt::format("`{}` to {} {}", callee->name, reads ? "read" : "write", what)
                                            : fmt::format("this {} of {}", reads ? "read" : "write", what);
  ir::Obligation obligation =
      out_.obligation(kind, "the method's effects allow " + act, variable.side, access_to(variable, reads, callee));
  if (clauses_[variable.side].known()) {
    obligation.related.push_back({clauses_[variable.side], "the method's effects"});
  } else {
    obligation.related.push_back({out_.procedure.range, "the method declares no effects"});
  }
  if (callee != nullptr && callee->contract.effects[variable.side].known()) {
    obligation.related.push_back(
        {callee->contract.effects[variable.side], fmt::format("the effects of `{}`", callee->name)});
  }
  return obligation;
}

void Access::check_reads(const Footprint& reads, const Callee* callee) {
  if (out_.procedure.relational) return;
  for (const auto& [variable, regions] : reads.parts) {
    const auto allowed = [&, field = variable](const ir::Expr& object) { return is_allowed(reads_, field, object); };
    out_.check(variable.kind == Kind::Field ? for_locations(context_, reads, variable, allowed)
                                            : ir::boolean(reads_.touches(variable)),
               about(effect(GoalKind::ReadEffect, variable, callee), reads, variable), ir::Assert::Mode::Grouped);
  }
}

// A module's own methods may cross its boundary, and so may those of its clients, which have these goals themselves.
bool Access::may_cross(const Boundary& boundary, const Callee* callee) const {
  return callee != nullptr && context_.modules.owns_or_imports(callee->modules[boundary.side], boundary.interface);
}

// A boundary is evaluated in the current state.
void Access::respect_boundaries(const Footprint& touched, ir::Aspect::Part mode, const Callee* callee) {
  const bool reads = mode == ir::Aspect::Part::Read;
  const std::string verb = fmt::format(fmt::runtime(callee != nullptr ? "may {}" : "{}s"), reads ? "read" : "write");
  for (const Boundary& boundary : boundaries_) {
    if (!context_.options.check_encapsulation || may_cross(boundary, callee)) continue;
    const typed::Unit& interface = context_.program.units[boundary.interface];
    const std::vector<Related> declared{
        {interface.boundary.front().range, fmt::format("the boundary of `{}`", interface.name)}};
    const std::string subject = callee != nullptr ? fmt::format("`{}`", callee->name) : "this command";
    for (const auto& [variable, regions] : touched.parts) {
      if (!boundary.locations.touches(variable) || variable.kind == Kind::Alloc) continue;
      const std::string what = describe(context_, variable);
      if (variable.kind == Kind::Global) {
        context_.diagnostics.error(
            "encapsulation", out_.range,
            fmt::format("{} {} {}, which lies in the boundary of `{}`; use a method of `{}` instead", subject, verb,
                        what, interface.name, interface.name),
            declared);
        continue;
      }
      ir::Obligation obligation = out_.obligation(
          GoalKind::Encapsulation,
          fmt::format("{} {} {} only outside the boundary of `{}`", subject, verb, what, interface.name), boundary.side,
          access_to(variable, reads, callee));
      obligation.related = declared;
      out_.check(avoids(context_, touched, boundary.locations, variable),
                 about(std::move(obligation), touched, variable), ir::Assert::Mode::Grouped);
    }
  }
}

// A hidden coupling is kept by its own bimethods, by bimethods that are checked as this one is, and, being framed, by
// whatever leaves its boundaries alone.
void Access::respect_couplings(const Footprint& written, const Callee* callee) {
  for (const HiddenCoupling& hidden : couplings_) {
    if (callee == nullptr && !hidden.is_own) continue;
    if (callee != nullptr && callee->bimethod() != nullptr) {
      const typed::Bimethod& bimethod = context_.program.bimethods[*callee->bimethod()];
      if (bimethod.unit == hidden.bimodule
              ? has_coupling(context_, bimethod)
              : context_.modules.imported_bimodules(bimethod.unit).contains(hidden.bimodule)) {
        continue;
      }
    }
    if (!may_overlap(written, hidden.locations)) continue;
    const typed::Predicate& coupling = context_.program.predicates[hidden.coupling];
    ir::Obligation obligation = out_.obligation(
        GoalKind::AlignedCall,
        fmt::format("this {} is unreachable or writes nothing in the boundary: only a call on both sides "
                    "that uses a bimethod of `{}` keeps the hidden coupling `{}`",
                    callee != nullptr ? fmt::format("call of `{}`", callee->name) : "command",
                    context_.program.units[hidden.bimodule].name, coupling.name));
    obligation.related.push_back({coupling.range, "the coupling"});
    // One goal for the call: a double negation keeps it from being split by field.
    out_.check(ir::operation(Op::Not, {ir::operation(Op::Not, {avoids(context_, written, hidden.locations)})}),
               std::move(obligation));
  }
}

// Every write and every call comes through here.
void Access::change(const Footprint& written, ir::LabelId before, const Callee* callee) {
  respect_boundaries(written, ir::Aspect::Part::Write, callee);
  respect_couplings(written, callee);
  Step step{before, out_.range, written};
  for (const Boundary& boundary : boundaries_) {
    if (!may_cross(boundary, callee)) step.avoided.emplace(boundary.interface, boundary.side);
  }
  if (callee != nullptr) step.call = callee->call;
  steps_.push_back(std::move(step));
}

void Access::read(ir::Variable global) {
  check_reads(only(global));
  respect_boundaries(only(global), ir::Aspect::Part::Read);
}

void Access::write(ir::Variable global, const ir::Expr& value) {
  out_.check(writes_.touches(global) ? ir::boolean(true) : ir::equal(out_.read(global), value),
             effect(GoalKind::WriteEffect, global));
  change(only(global), out_.mark());
}

void Access::allocate(Side side) {
  const auto alloc = ir::Variable::alloc(side);
  ir::Obligation obligation = effect(GoalKind::WriteEffect, alloc);
  obligation.message = "the method's effects allow this allocation, which needs `wr alloc`";
  out_.check(ir::boolean(writes_.touches(alloc)), std::move(obligation));
}

void Access::read(ir::Variable field, const ir::Expr& object) {
  const Footprint location = only(field, singleton(object));
  if (!out_.procedure.relational)
    out_.check(is_allowed(reads_, field, object), about(effect(GoalKind::ReadEffect, field), location, field));
  respect_boundaries(location, ir::Aspect::Part::Read);
}

void Access::read_all(ir::Variable field, const ir::Expr& region) {
  check_reads(only(field, region));
  respect_boundaries(only(field, region), ir::Aspect::Part::Read);
}

void Access::write(ir::Variable field, const ir::Expr& object, const ir::Expr& value) {
  const Footprint location = only(field, singleton(object));
  const ir::Expr unchanged = ir::equal(read_field(context_, FieldId{field.index}, field.side, object), value);
  out_.check(ir::disjunction({is_allowed(writes_, field, object), unchanged}),
             about(effect(GoalKind::WriteEffect, field), location, field));
  change(location, out_.mark());
}

void Access::before_call(const Callee& callee, ir::LabelId before) {
  check_reads(callee.contract.reads, &callee);
  respect_boundaries(callee.contract.reads, ir::Aspect::Part::Read, &callee);
  change(callee.contract.writes, before, &callee);
}

void Access::after_call(const Callee& callee, ir::LabelId before) {
  const Footprint written = callee.contract.writes.at(before);
  const auto unchanged = [&](const ir::Expr& value) { return ir::equal(value, ir::at(before, value)); };
  for (const auto& [variable, regions] : written.parts) {
    ir::Expr allowed = ir::boolean(writes_.touches(variable));
    if (variable.kind == Kind::Global && !writes_.touches(variable)) allowed = unchanged(out_.read(variable));
    if (variable.kind == Kind::Field) {
      allowed = for_locations(context_, written, variable, [&, field = variable](const ir::Expr& object) {
        return ir::disjunction({is_allowed(writes_, field, object),
                                unchanged(read_field(context_, FieldId{field.index}, field.side, object))});
      });
    }
    out_.check(allowed, about(effect(GoalKind::WriteEffect, variable, &callee), callee.contract.writes, variable),
               ir::Assert::Mode::Grouped);
  }
}

std::vector<ir::Change> Access::frame() const {
  std::vector<ir::Change> kept;
  for (const Side side : kSides) {
    if (side == Side::Right && !out_.procedure.relational) break;
    for (const FieldId id : context_.layout.fields.ids()) {
      kept.push_back({ir::Variable::field(id, side), writes_.region(ir::Variable::field(id, side))});
    }
    for (const GlobalId id : context_.layout.globals.ids()) {
      const auto global = ir::Variable::global(id, side);
      if (!writes_.touches(global)) kept.push_back({global, ir::union_of({})});
    }
  }
  return kept;
}

}  // namespace whyrel::frontend::lowering
