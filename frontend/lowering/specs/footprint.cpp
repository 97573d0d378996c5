#include "frontend/lowering/specs/footprint.h"

#include <fmt/core.h>

#include <algorithm>
#include <ranges>

#include "vcgen/ir/build.h"

namespace whyrel::frontend::lowering {

using Kind = ir::Variable::Kind;

void Footprint::add(Context& context, const Names& names, const std::vector<typed::Location>& locations, Side side) {
  for (const typed::Location& location : locations) {
    std::visit(Overloaded{
                   [&](const typed::GlobalLocation& form) { parts[ir::Variable::global(form.global, side)]; },
                   [&](const typed::AllocLocation&) { parts[ir::Variable::alloc(side)]; },
                   [&](const typed::FieldLocation& form) {
                     const ir::Expr objects = translate(context, names, form.region, side);
                     for (const FieldId field : fields_of(context, objects, form.field)) {
                       parts[ir::Variable::field(field, side)].push_back(objects);
                     }
                   },
               },
               location.form);
  }
}

ir::Expr Footprint::region(ir::Variable field) const {
  return ir::union_of(touches(field) ? parts.at(field) : std::vector<ir::Expr>{});
}

Footprint Footprint::at(ir::LabelId label) const {
  Footprint fixed = *this;
  for (auto& [variable, regions] : fixed.parts) {
    for (ir::Expr& each : regions) each = ir::at(label, each);
  }
  return fixed;
}

std::vector<ir::Change> Footprint::changes() const {
  std::vector<ir::Change> all;
  all.reserve(parts.size());
  for (const auto& [variable, regions] : parts) {
    all.push_back({variable, variable.kind == Kind::Field ? ir::union_of(regions) : nullptr});
  }
  return all;
}

Footprint boundary_of(Context& context, UnitId unit, Side side) {
  Footprint boundary;
  boundary.add(context, {}, context.modules.boundary(unit), side);
  return boundary;
}

ir::Expr for_locations(const Context& context, const Footprint& footprint, ir::Variable field,
                       const std::function<ir::Expr(const ir::Expr&)>& condition) {
  return for_objects_with(context, FieldId{field.index}, footprint.region(field), condition);
}

bool may_overlap(const Footprint& one, const Footprint& another) {
  return std::ranges::any_of(one.parts | std::views::keys, [&](ir::Variable variable) {
    return variable.kind != Kind::Alloc && another.touches(variable);
  });
}

ir::Expr avoids(const Context& context, const Footprint& touched, const Footprint& hidden, ir::Variable variable) {
  if (variable.kind == Kind::Alloc || !hidden.touches(variable)) return ir::boolean(true);
  if (variable.kind != Kind::Field) return ir::boolean(false);
  return for_locations(context, touched, variable, [&](const ir::Expr& object) {
    return ir::negation(ir::member(object, hidden.region(variable)));
  });
}

ir::Expr avoids(const Context& context, const Footprint& touched, const Footprint& hidden) {
  std::vector<ir::Expr> parts;
  for (const ir::Variable variable : touched.parts | std::views::keys)
    parts.push_back(avoids(context, touched, hidden, variable));
  return ir::conjunction(std::move(parts));
}

std::string describe(const Context& context, ir::Variable variable) {
  if (variable.kind == Kind::Field)
    return fmt::format("the field `{}`", context.layout.fields[FieldId{variable.index}].name);
  return fmt::format("`{}`",
                     variable.kind == Kind::Global ? context.layout.globals[GlobalId{variable.index}].name : "alloc");
}

ir::Expr read(const Context& context, ir::Variable global) {
  if (global.kind == Kind::Alloc) return ir::alloc(global.side);
  return ir::make(ir::Read{global}, context.layout.globals[GlobalId{global.index}].type);
}

}  // namespace whyrel::frontend::lowering
