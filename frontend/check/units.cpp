// Units, and how they refer to one another.
#include <fmt/core.h>

#include <map>

#include "frontend/check/context.h"
#include "frontend/check/graph.h"

namespace whyrel::frontend::checking {
namespace {

UnitKind kind_of(const syntax::Unit& unit) {
  if (unit.kind == syntax::Unit::Kind::Interface) return UnitKind::Interface;
  return unit.kind == syntax::Unit::Kind::Module ? UnitKind::Module : UnitKind::Bimodule;
}

const char* describe(UnitKind kind) {
  if (kind == UnitKind::Interface) return "an interface";
  return kind == UnitKind::Module ? "a module" : "a bimodule";
}

std::optional<UnitId> resolve(Context& context, const syntax::Name& name, UnitKind kind) {
  const std::optional<UnitId> id = context.resolve(context.units, "unit", name);
  if (!id || context.program.units[*id].kind == kind) return id;
  context.error(name.range, fmt::format("expected {}, but `{}` is {}", describe(kind), name.text,
                                        describe(context.program.units[*id].kind)));
  return std::nullopt;
}

void resolve_header(Context& context, UnitId id) {
  const syntax::Unit& source = context.source(id);
  typed::Unit& unit = context.program.units[id];
  if (source.interface) unit.interface = resolve(context, *source.interface, UnitKind::Interface);
  if (unit.kind != UnitKind::Bimodule) return;
  for (const Side side : kSides) unit.sides[side] = resolve(context, source.sides[side], UnitKind::Module).value_or(id);
}

std::optional<typed::Import> resolve_import(Context& context, const typed::Unit& unit, const syntax::Import& import) {
  const auto& units = context.program.units;
  const std::optional<UnitId> imported = import.related_by ? resolve(context, import.unit, UnitKind::Interface)
                                                           : context.resolve(context.units, "unit", import.unit);
  if (!imported) return std::nullopt;
  if (units[*imported].kind == UnitKind::Bimodule && unit.kind != UnitKind::Bimodule) {
    context.error(import.unit.range, fmt::format("only a bimodule can import the bimodule `{0}`; a client of its "
                                                 "interface writes `import I related by {0}`",
                                                 import.unit.text));
    if (const std::optional<UnitId> interface = units[units[*imported].sides.left].interface) {
      context.diagnostics.suggest(
          import.unit.range,
          {.range = import.unit.range, .text = units[*interface].name + " related by " + import.unit.text});
    }
  }
  if (!import.related_by) return typed::Import{*imported, std::nullopt, import.range};
  const std::optional<UnitId> relation = resolve(context, *import.related_by, UnitKind::Bimodule);
  if (!relation) return std::nullopt;
  for (const Side side : kSides) {
    const typed::Unit& module = units[units[*relation].sides[side]];
    if (module.kind == UnitKind::Module && module.interface != imported) {
      context.error(import.related_by->range, fmt::format("`{}` relates the module `{}`, which does not implement `{}`",
                                                          import.related_by->text, module.name, import.unit.text));
    }
  }
  return typed::Import{*imported, relation, import.range};
}

void resolve_imports(Context& context, UnitId id) {
  typed::Unit& unit = context.program.units[id];
  std::map<UnitId, std::size_t> positions;
  for (const syntax::Import& written : context.source(id).imports) {
    const std::optional<typed::Import> import = resolve_import(context, unit, written);
    if (!import) continue;
    const auto [position, is_new] = positions.emplace(import->unit, unit.imports.size());
    if (is_new) {
      unit.imports.push_back(*import);
    } else if (const typed::Import& first = unit.imports[position->second]; first.related_by != import->related_by) {
      context.error(import->range, fmt::format("`{}` is imported twice, in different ways", written.unit.text),
                    {{first.range, "first imported here"}});
    }
  }
}

// A unit assumes the specs and lemmas of what it imports. An interface's specs are proved by its modules, so they count
// as one node: otherwise two modules could each rely on the other, or call back into one whose invariant is broken.
void reject_cycles(Context& context) {
  const auto& units = context.program.units;
  const auto node = [&](UnitId id) { return units[id].interface.value_or(id).index; };
  Graph graph(units.size());
  for (const UnitId id : units.ids()) {
    std::vector<Edge>& edges = graph[node(id)];
    for (const typed::Import& import : units[id].imports) {
      edges.push_back({node(import.unit), import.range});
      if (import.related_by) edges.push_back({node(*import.related_by), import.range});
    }
    if (units[id].kind != UnitKind::Bimodule) continue;
    const BySide<std::uint32_t> sides{node(units[id].sides.left), node(units[id].sides.right)};
    edges.push_back({sides.left, context.source(id).sides.left.range});
    if (sides.right != sides.left) edges.push_back({sides.right, context.source(id).sides.right.range});
  }
  dependency_order(graph, [&](std::uint32_t from, const Edge& edge) {
    const std::string through = from == edge.to ? "" : fmt::format(" through `{}`", units[{edge.to}].name);
    context.error(edge.range, fmt::format("imports form a cycle: `{}` depends on itself{} (an interface and its "
                                          "modules count as one)",
                                          units[{from}].name, through));
  });
}

}  // namespace

bool declare_units(Context& context) {
  const std::size_t errors = context.diagnostics.error_count();
  auto& units = context.program.units;
  for (const syntax::Unit& source : context.sources) {
    const UnitId id = units.add({kind_of(source), source.name.text, source.name.range});
    context.members.add({});
    const auto [first, is_new] = context.units.emplace(source.name.text, id);
    if (!is_new) context.duplicate("the unit", source.name, units[first->second].range);
  }
  for (const UnitId id : units.ids()) resolve_header(context, id);
  for (const UnitId id : units.ids()) resolve_imports(context, id);
  if (context.diagnostics.error_count() != errors) return false;
  reject_cycles(context);
  return true;
}

}  // namespace whyrel::frontend::checking
