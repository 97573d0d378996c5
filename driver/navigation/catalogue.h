// Everything that a program declares, and where each is named.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "driver/navigation/navigation.h"
#include "driver/navigation/text.h"
#include "frontend/survey.h"

namespace whyrel::driver::navigation {

using EntityId = Id<struct EntityTag>;

struct Entity {
  std::string name;
  SymbolKind kind;
  Range place;         // Of the name, or of what implies it.
  Range shown;         // The text that declares it, less any code. Unknown for a variable.
  std::string detail;  // Its type or signature, on one line.
  std::string role;    // Such as "field of `Node`".
  std::optional<typed::UnitId> unit;
  std::optional<EntityId> parent;
  std::optional<EntityId> origin;  // The interface's method that it implements, or what defines an extern.
  EntityId kin;                    // Leads to one entity for all declarations of one thing.
};

struct Occurrence {
  Range range;
  EntityId entity;
  bool declares = false;
  auto operator<=>(const Occurrence&) const = default;
};

// Where a variable can be named.
struct Reach {
  Range range;
  EntityId variable;
};

struct UnitExtent {
  Range range;
  std::vector<typed::UnitId> visible;
};

struct BuiltIn {
  std::string_view name;
  SymbolKind kind;
  std::string_view detail;
  std::string_view meaning;
};
// The names that .rl files have without declaring them.
std::span<const BuiltIn> built_ins();

struct Catalogue {
  std::map<FileId, Text> texts;
  std::set<FileId> library;  // The files of the built-in theories.
  Table<EntityId, Entity> entities;
  std::vector<Occurrence> occurrences;  // In order.
  std::vector<Reach> reaches;
  std::vector<UnitExtent> units;
  std::map<FileId, std::vector<Symbol>> outlines;
  // From the gap at a `.` or a backquote to the receiver's class, which is empty if it is not known.
  std::multimap<Range, std::string> receivers;

  // Null for a file that is no part of the program.
  const Text* text(FileId file) const;
  EntityId root(EntityId id) const;
  // Those of the name at `place`. It has several where it means one thing on each side.
  std::vector<Occurrence> at(Place place) const;
};

// Fills a catalogue.
class Cataloguer {
 public:
  Cataloguer(const frontend::Survey& survey, const frontend::Sources& sources, const std::vector<FileId>& files);
  Catalogue finish() && { return std::move(out_); }

 private:
  // A declaration, and the symbol that the outline has for it.
  struct Entry {
    EntityId id;
    Symbol symbol;
  };

  // catalogue.cpp
  const Text& text(Range range) const { return out_.texts.at(range.file); }
  EntityId add(Entity entity);
  // `parent` may be null.
  Entry declare(const std::string& name, Range place, SymbolKind kind, Range whole, Range shown, std::string role,
                const Entry* parent);
  static void adopt(Entry& parent, Entry child);
  void publish(Entry top);
  std::optional<EntityId> find(const std::string& name, Range place) const;
  void relate(EntityId one, EntityId another);
  void add_variables();
  void add_uses();
  void relate_declarations();

  // units.cpp
  void add_unit(typed::UnitId id);
  void add_state(const syntax::Unit& unit, Entry& top);
  void add_members(const syntax::Unit& unit, Entry& top);
  void add_externs(const syntax::Unit& unit, Entry& top);

  // theories.cpp
  void add_theory(const frontend::theory::syntax::Theory& theory);
  void add_declarations(const std::vector<frontend::theory::syntax::Declaration>& declarations,
                        const std::string& theory, Entry& top);
  void add_type(const frontend::theory::syntax::TypeDefinition& type, Range whole, const std::string& theory,
                Entry& top);
  void add_definition(const frontend::theory::syntax::Definition& definition, Range whole, const std::string& theory,
                      Entry& top);

  const frontend::Survey& survey_;
  Catalogue out_;
  std::map<std::pair<Range, std::string>, EntityId> declared_;
  std::vector<Range> members_;  // The whole of each declaration in a unit or a theory.
};

}  // namespace whyrel::driver::navigation
