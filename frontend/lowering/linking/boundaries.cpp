#include "frontend/lowering/linking/boundaries.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <map>

#include "frontend/lowering/procedures/encapsulation.h"
#include "vcgen/ir/build.h"

namespace whyrel::frontend::lowering {
namespace {

using ir::Expr;
using Subject = ir::Procedure::Subject;

Expr iff(const Expr& one, const Expr& another) { return ir::operation(Op::Iff, {one, another}); }

// A left and a right object of one class, and whether some field of each is hidden.
struct Pair {
  BySide<ir::Binder> binders;
  BySide<Expr> objects;
  BySide<Expr> hidden;
  Expr has_class;

  Expr for_all(std::vector<Expr> premises, const Expr& conclusion) const {
    premises.insert(premises.begin(), has_class);
    return ir::quantify(Quantity::Forall, {binders.left, binders.right},
                        ir::implies(ir::conjunction(std::move(premises)), conclusion));
  }
  Expr is_fresh(Side side, ir::LabelId before) const {
    return ir::negation(ir::member(objects[side], ir::at(before, ir::alloc(side))));
  }
  Expr is_paired() const { return ir::make(ir::Agree{objects}, Type::boolean()); }
};

BySide<Footprint> footprints_of(Context& context, const std::set<UnitId>& interfaces) {
  BySide<Footprint> hidden;
  for (const Side side : kSides) hidden[side].add(context, {}, locations_of(context, interfaces), side);
  return hidden;
}

Pair pair_for(const Context& context, const BySide<Footprint>& hidden, FieldId field) {
  const ClassId owner = context.layout.fields[field].owner;
  Pair pair;
  std::vector<Expr> classes;
  for (const Side side : kSides) {
    pair.objects[side] = ir::bound(pair.binders[side] = ir::make_binder(name_of(side), Type::object(owner)));
    pair.hidden[side] = ir::member(pair.objects[side], hidden[side].region(ir::Variable::field(field, side)));
    classes.push_back(ir::make(ir::HasClass{owner, pair.objects[side]}, Type::boolean()));
  }
  pair.has_class = ir::conjunction(std::move(classes));
  return pair;
}

// One pair for each field that `touched` holds, but only one for the fields of a class that are hidden together.
std::vector<Pair> pairs_for(const Context& context, const BySide<Footprint>& hidden, const Footprint& touched) {
  std::set<std::pair<ClassId, std::vector<Expr>>> done;
  std::vector<Pair> pairs;
  for (const FieldId id : context.layout.fields.ids()) {
    const auto field = ir::Variable::field(id, Side::Left);
    if (!touched.touches(field)) continue;
    const std::vector<Expr> regions = hidden.left.touches(field) ? hidden.left.parts.at(field) : std::vector<Expr>{};
    if (done.emplace(context.layout.fields[id].owner, regions).second) pairs.push_back(pair_for(context, hidden, id));
  }
  return pairs;
}

// Otherwise the goal that the union of the regions grows keeps every location hidden.
bool hides_fields_apart(const Context& context, UnitId interface) {
  return std::ranges::any_of(context.program.units[interface].boundary, [](const typed::Location& location) {
    const auto* objects = std::get_if<typed::FieldLocation>(&location.form);
    return objects != nullptr && objects->field;
  });
}

}  // namespace

std::vector<typed::Location> locations_of(const Context& context, const std::set<UnitId>& interfaces) {
  std::vector<typed::Location> all;
  for (const UnitId id : interfaces) std::ranges::copy(context.program.units[id].boundary, std::back_inserter(all));
  return all;
}

Expr stays_hidden(Context& context, UnitId interface, Side side, ir::LabelId before) {
  const Footprint boundary = boundary_of(context, interface, side);
  std::vector<Expr> parts;
  parts.reserve(boundary.parts.size());
  for (const auto& [variable, regions] : boundary.parts)
    parts.push_back(lies_within(context, boundary.at(before), boundary, variable));
  return ir::conjunction(parts);
}

Expr hidden_alike(Context& context, const std::set<UnitId>& seen, const std::set<UnitId>& unseen, ir::LabelId before) {
  const BySide<Footprint> hidden = footprints_of(context, seen);
  std::vector<Expr> claims;
  for (const Pair& pair : pairs_for(context, hidden, hidden.left)) {
    const Expr was_visible = ir::at(
        before, ir::conjunction({pair.is_paired(), ir::negation(pair.hidden.left), ir::negation(pair.hidden.right)}));
    for (const Side side : kSides) {
      const Expr visible = ir::negation(pair.hidden[side]);
      const Expr partner_is_visible = ir::negation(pair.hidden[other(side)]);
      claims.push_back(pair.for_all({was_visible, visible}, partner_is_visible));
      claims.push_back(pair.for_all({pair.is_paired(), pair.is_fresh(side, before), visible}, partner_is_visible));
    }
  }
  // A boundary that the call keeps out of hides two fresh objects alike.
  for (const Pair& pair : pairs_for(context, hidden, footprints_of(context, unseen).left)) {
    for (const Side side : kSides) {
      claims.push_back(pair.for_all({pair.is_paired(), pair.is_fresh(side, before), ir::negation(pair.hidden[side])},
                                    pair.is_fresh(other(side), before)));
    }
  }
  return ir::conjunction(claims);
}

void check_is_self_contained(Context& context, const Client& client, UnitId interface) {
  const BySide<Footprint> hidden = footprints_of(context, {interface});
  const std::vector<Pair> pairs = pairs_for(context, hidden, hidden.left);
  if (pairs.empty()) return;
  const Link* link = client.link_of(interface);
  Emitter out(context, client.unit, context.modules.owner(context.program.methods[client.main]), Subject::Other,
              (link != nullptr ? *link : client.links.front()).range, true);
  ir::Havoc step;
  std::vector<ir::Hint> hints;
  for (const Side side : kSides) add_client_step(context, interface, side, step, hints);
  const ir::LabelId before = out.mark();
  out.emit(std::move(step));
  std::vector<Expr> claims{stays_hidden(context, interface, Side::Left, before)};
  for (const Pair& pair : pairs) {
    claims.push_back(pair.for_all({ir::negation(pair.is_fresh(Side::Left, before)), pair.hidden.left},
                                  ir::at(before, pair.hidden.left)));
    std::vector<Expr> both_new;
    for (const Side side : kSides) {
      both_new.push_back(pair.is_fresh(side, before));
      both_new.push_back(ir::member(pair.objects[side], ir::alloc(side)));
    }
    claims.push_back(pair.for_all(both_new, iff(pair.hidden.left, pair.hidden.right)));
  }
  out.advise(
      ir::conjunction(claims), ir::Role::Proviso,
      fmt::format("equivalence is not shown: the regions in the boundary of `{}` depend on locations outside it, "
                  "so a client could change what it hides",
                  context.program.units[interface].name),
      ir::Assert::Mode::Grouped);
  out.finish();
}

std::set<MethodId> inner_entrances(Context& context, const Link& link) {
  std::set<MethodId> entrances;
  for (const MethodId method : context.program.units[link.interface].methods) {
    for (const MethodId definition : context.modules.definitions(method)) {
      const UnitId module = context.program.methods[definition].unit;
      if (module == link.modules.left || module == link.modules.right)
        entrances.merge(std::set(context.modules.reachable_from(definition)));
    }
  }
  std::erase_if(entrances, [&](MethodId id) {
    const typed::Method& method = context.program.methods[id];
    const UnitId interface = context.modules.component(method.unit);
    const bool is_exported =
        method.implements || context.modules.is_abstract(id) || context.modules.is_imported(method.unit);
    return interface == link.interface || !is_exported || !hides_fields_apart(context, interface);
  });
  return entrances;
}

void check_nothing_leaves(Entry& entry, UnitId module) {
  Emitter& out = entry.out;
  const UnitId interface = out.context.modules.component(module);
  if (!hides_fields_apart(out.context, interface)) return;
  for (const Side side : kSides) {
    if (side == Side::Right && !out.procedure.relational) break;
    out.advise(stays_hidden(out.context, interface, side, entry.span.first), ir::Role::Proviso,
               fmt::format("equivalence is not shown: a field of some object may leave the boundary of `{}` in `{}`",
                           out.context.program.units[interface].name, out.procedure.owner));
  }
}

}  // namespace whyrel::frontend::lowering
