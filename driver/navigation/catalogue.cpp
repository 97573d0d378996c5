#include "driver/navigation/catalogue.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace whyrel::driver::navigation {
namespace {

constexpr auto kBuiltIns = std::to_array<BuiltIn>({
    {"int", SymbolKind::Type, "int", "The integers, of any size."},
    {"bool", SymbolKind::Type, "bool", "`true` and `false`."},
    {"unit", SymbolKind::Type, "unit", "The type whose one value is `()`."},
    {"rgn", SymbolKind::Type, "rgn", "A region: a set of references."},
    {"alloc", SymbolKind::Global, "alloc: rgn", "The objects that are allocated."},
    {"old", SymbolKind::Function, "old (e: T) : T", "The value of `e` on entry to the method."},
    {"init", SymbolKind::Function, "init (e: T) : T", "The value of `e` on entry to the method."},
    {"fresh", SymbolKind::Function, "fresh (e) : bool",
     "The object, or each object of the region, was allocated since entry to the method."},
    {"Type", SymbolKind::Function, "Type (G: rgn, K1 | K2) : bool", "Each object of `G` is of one of the classes."},
    {"length", SymbolKind::Function, "length (a: T array) : int", "The number of elements."},
    {"get", SymbolKind::Function, "get (a: T array, i: int) : T", "The element at `i`."},
    {"set", SymbolKind::Function, "set (a: T array, i: int, e: T) : T array", "The array with `e` at `i`."},
    {"make", SymbolKind::Function, "make (n: int, e: T) : T array", "The array of `n` times `e`."},
});

// A scope's last command may be followed by commands that the syntax tree leaves out.
Position end_of_scope(const Text& text, Position last) {
  std::size_t at = text.skip_blanks(text.offset(last));
  for (;;) {
    const std::string_view word = text.word_at(at);
    if (word != "skip" && !text.code().substr(at).starts_with(';')) return text.position(at);
    at = text.skip_blanks(at + std::max<std::size_t>(word.size(), 1));
  }
}

}  // namespace

std::span<const BuiltIn> built_ins() { return kBuiltIns; }

const Text* Catalogue::text(FileId file) const {
  const auto found = texts.find(file);
  return found == texts.end() ? nullptr : &found->second;
}

EntityId Catalogue::root(EntityId id) const {
  while (entities[id].kin != id) id = entities[id].kin;
  return id;
}

std::vector<Occurrence> Catalogue::at(Place place) const {
  const auto start = [](const Occurrence& it) { return std::pair(it.range.file, it.range.begin); };
  auto next = std::ranges::upper_bound(occurrences, std::pair(place.file, place.position), {}, start);
  std::vector<Occurrence> found;
  for (; next != occurrences.begin(); --next) {
    const Range range = std::prev(next)->range;
    if (range.file != place.file || range.end < place.position || (!found.empty() && range != found[0].range)) break;
    found.insert(found.begin(), *std::prev(next));
  }
  return found;
}

Cataloguer::Cataloguer(const frontend::Survey& survey, const frontend::Sources& sources,
                       const std::vector<FileId>& files)
    : survey_(survey) {
  for (const FileId file : files) out_.texts.try_emplace(file, sources[file], file, false);
  for (const typed::UnitId id : survey.program.units.ids()) add_unit(id);
  for (const auto& theory : survey.names.theories) {
    const FileId file = theory.name.range.file;
    out_.texts.try_emplace(file, sources[file], file, true);
    if (sources[file].name.starts_with(frontend::kLibraryPrefix)) out_.library.insert(file);
    add_theory(theory);
  }
  std::ranges::sort(members_);
  add_variables();
  add_uses();
  relate_declarations();
  for (const auto& [gap, type] : survey.names.selections)
    out_.receivers.emplace(gap, type ? survey.program.layout.classes[*type].name : "");
  std::ranges::sort(out_.occurrences);
  out_.occurrences.erase(std::ranges::unique(out_.occurrences).begin(), out_.occurrences.end());
}

EntityId Cataloguer::add(Entity entity) {
  entity.kin = {out_.entities.size()};
  const auto [known, is_new] = declared_.try_emplace({entity.place, entity.name}, entity.kin);
  if (!is_new) return known->second;
  if (const Range written = text(entity.place).find(entity.name, entity.place); written == entity.place)
    out_.occurrences.push_back({written, entity.kin, true});
  return out_.entities.add(std::move(entity));
}

Cataloguer::Entry Cataloguer::declare(const std::string& name, Range place, SymbolKind kind, Range whole, Range shown,
                                      std::string role, const Entry* parent) {
  Entity entity{name, kind, place, shown, text(place).summary(shown), std::move(role)};
  if (parent != nullptr) {
    entity.parent = parent->id;
    entity.unit = out_.entities[parent->id].unit;
  }
  Symbol symbol{name, entity.detail, kind, whole, place};
  return {add(std::move(entity)), std::move(symbol)};
}

// A name that the parser made up has no width.
void Cataloguer::adopt(Entry& parent, Entry child) {
  std::ranges::sort(child.symbol.children, {}, &Symbol::name_range);
  if (child.symbol.name_range.begin != child.symbol.name_range.end)
    parent.symbol.children.push_back(std::move(child.symbol));
}

void Cataloguer::publish(Entry top) {
  Entry file{};
  adopt(file, std::move(top));
  for (Symbol& symbol : file.symbol.children) out_.outlines[symbol.whole.file].push_back(std::move(symbol));
}

std::optional<EntityId> Cataloguer::find(const std::string& name, Range place) const {
  const auto found = declared_.find({place, name});
  return found == declared_.end() ? std::nullopt : std::optional(found->second);
}

void Cataloguer::relate(EntityId one, EntityId another) {
  const EntityId first = out_.root(one);
  const EntityId second = out_.root(another);
  out_.entities[std::max(first, second)].kin = std::min(first, second);
}

void Cataloguer::add_variables() {
  std::map<std::pair<Range, std::string>, std::optional<Side>> sides;
  for (const auto& variable : survey_.names.variables) {
    std::optional<Side>& side = sides.try_emplace({variable.range, variable.name}, variable.side).first->second;
    if (side != variable.side) side.reset();
  }
  for (const auto& [name, place, type, role, last_use, own_side] : survey_.names.variables) {
    if (find(name, place) || out_.text(place.file) == nullptr) continue;
    const std::optional<Side> side = sides.at({place, name});
    const EntityId id = add({name, SymbolKind::Variable, place, Range{}, fmt::format("{}: {}", name, type),
                             side ? fmt::format("{} on the {}", role, name_of(*side)) : role});
    if (name != "result" && text(place).find(name, place) != place) continue;
    // Without an end of its own, its scope reaches to the next declaration.
    const auto next = std::ranges::upper_bound(members_, place);
    const Position end = last_use.line != 0 ? end_of_scope(text(place), last_use)
                         : next != members_.end() && next->file == place.file
                             ? next->begin
                             : text(place).position(text(place).code().size());
    out_.reaches.push_back({{place.file, place.end, end}, id});
  }
}

void Cataloguer::add_uses() {
  for (const auto& [name, range, declaration] : survey_.names.uses) {
    const std::optional<EntityId> id = find(name, declaration);
    if (!id || out_.text(range.file) == nullptr) continue;
    // A bimethod's own name is looked up in the two modules. That makes them kin, and is no use.
    if (const Range written = text(range).find(name, range); written.known() && !find(name, written))
      out_.occurrences.push_back({written, *id});
  }
}

void Cataloguer::relate_declarations() {
  const auto derive = [&](const std::string& name, Range place, Range original) {
    const std::optional<EntityId> id = find(name, place);
    const std::optional<EntityId> origin = find(name, original);
    if (!id || !origin) return;
    out_.entities[*id].origin = origin;
    relate(*id, *origin);
  };
  const typed::Program& program = survey_.program;
  for (const auto& [name, range, declaration] : survey_.names.externs) derive(name, range, declaration);
  for (const typed::Method& method : program.methods) {
    if (method.implements) derive(method.name, method.range, program.methods[*method.implements].range);
  }
  for (const typed::Bimethod& bimethod : program.bimethods) {
    for (const Side side : kSides) {
      const std::optional<EntityId> own = find(bimethod.name, bimethod.range);
      const std::optional<EntityId> method =
          bimethod.methods[side] ? find(bimethod.name, program.methods[*bimethod.methods[side]].range) : std::nullopt;
      if (own && method) relate(*own, *method);
    }
  }
  // These are program-wide, and each unit may declare them again.
  std::map<std::pair<SymbolKind, std::string>, EntityId> first;
  for (const EntityId id : out_.entities.ids()) {
    const Entity& entity = out_.entities[id];
    const bool is_shared = entity.kind == SymbolKind::Class || entity.kind == SymbolKind::Field ||
                           entity.kind == SymbolKind::Global || entity.kind == SymbolKind::Type ||
                           entity.kind == SymbolKind::Function;
    if (is_shared && entity.unit) relate(id, first.try_emplace({entity.kind, entity.name}, id).first->second);
  }
}

}  // namespace whyrel::driver::navigation
