// Sets of locations on one side: what an effect clause or a boundary stands for.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "frontend/lowering/specs/formulas.h"

namespace whyrel::frontend::lowering {

struct Footprint {
  // Each global, alloc or field that it touches. A field has the regions in which it does.
  std::map<ir::Variable, std::vector<ir::Expr>> parts;

  void add(Context& context, const Names& names, const std::vector<typed::Location>& locations, Side side);
  bool touches(ir::Variable variable) const { return parts.contains(variable); }
  // The objects whose field it holds.
  ir::Expr region(ir::Variable field) const;
  // The same locations, with the regions evaluated at the label.
  Footprint at(ir::LabelId label) const;
  std::vector<ir::Change> changes() const;
};

// The unit's interface's boundary, in the current state.
Footprint boundary_of(Context& context, UnitId unit, Side side);

// The field's locations in `footprint` all meet `condition`.
ir::Expr for_locations(const Context& context, const Footprint& footprint, ir::Variable field,
                       const std::function<ir::Expr(const ir::Expr&)>& condition);

// Whether the two share a variable other than alloc, whose growth no boundary forbids.
bool may_overlap(const Footprint& one, const Footprint& another);

// The formula that no location of `touched`, for one variable or for all, is in `hidden`.
ir::Expr avoids(const Context& context, const Footprint& touched, const Footprint& hidden, ir::Variable variable);
ir::Expr avoids(const Context& context, const Footprint& touched, const Footprint& hidden);

// "`x`" or "the field `f`"
std::string describe(const Context& context, ir::Variable variable);

ir::Expr read(const Context& context, ir::Variable global);

}  // namespace whyrel::frontend::lowering
