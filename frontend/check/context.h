// What the stages of checking share: the program being built, and the names declared so far.
#pragma once

#include <limits>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "frontend/frontend.h"
#include "frontend/recorder.h"
#include "frontend/source/suggestion.h"
#include "frontend/syntax/ast.h"
#include "frontend/typed/program.h"

namespace whyrel::frontend::checking {

using typed::BimethodId;
using typed::MethodId;
using typed::PredicateId;
using typed::UnitId;
using UnitKind = typed::Unit::Kind;

template <typename T>
using Names = std::unordered_map<std::string, T>;

template <typename T>
const T* find(const Names<T>& names, const std::string& name) {
  const auto found = names.find(name);
  return found == names.end() ? nullptr : &found->second;
}

// The type of something whose own type was in error. Nothing more is reported about it.
inline Type unknown_type() { return Type::named({std::numeric_limits<std::uint32_t>::max()}); }

inline bool conflict(const Type& first, const Type& second) {
  return first != second && first != unknown_type() && second != unknown_type();
}

// Whether it is the type of `null`, or of arrays of it.
inline bool lacks_class(const Type& type) {
  return type.kind == Type::Kind::Array ? lacks_class(type.element()) : type.kind == Type::Kind::Reference;
}

struct DeclaredType {
  Type type;
  bool nullable = true;
  // The default of the extern type that was written, or of its elements, if Program::defaults does not give it.
  std::optional<FunctionId> extern_default;
  Range range;  // Of an extern type's name.
};

struct Extern {
  FunctionId id;
  std::vector<Type> parameters;
  Type result;
  std::optional<std::size_t> left_count;  // Set for a bipredicate.
  Range range;
};

struct Members {
  Names<MethodId> methods;
  Names<BimethodId> bimethods;
  Names<PredicateId> predicates;
  Names<PredicateId> relational_predicates;
};

struct Context {
  const Options& options;
  Diagnostics& diagnostics;
  const std::vector<syntax::Unit>& sources;  // By UnitId.
  Recorder* recorder = nullptr;
  typed::Program program;

  Names<UnitId> units;
  Names<ClassId> classes;
  Names<FieldId> fields;
  Names<GlobalId> globals;
  Names<DeclaredType> extern_types;
  Names<Extern> externs;
  Table<UnitId, Members> members;
  Names<std::set<UnitId>> declaring_units;  // Those with a member of any kind by that name.
  std::vector<typed::Expr> formulas;        // Every formula that is not part of another.
  std::set<const void*> explored;

  const syntax::Unit& source(UnitId unit) const { return sources.at(unit.index); }

  // Gives null, which stands for an expression in error.
  std::nullptr_t error(Range range, std::string message, std::vector<Related> related = {});
  void duplicate(std::string_view what, const syntax::Name& name, Range first);
  // Adds `name` to a list in which names must differ. Reports it if it is there already.
  bool is_new(Names<Range>& seen, std::string_view what, const syntax::Name& name);
  // Reports a name that `names` lacks.
  template <typename T>
  std::optional<T> resolve(const Names<T>& names, std::string_view what, const syntax::Name& name) {
    if (const T* found = find(names, name.text)) {
      note(name, place_of(*found));
      return *found;
    }
    unknown(what, name, Suggestion(name.text, diagnostics).consider_all(names));
    return std::nullopt;
  }
  std::nullptr_t unknown(std::string_view what, const syntax::Name& name, const Suggestion& suggestion);

  // These do nothing without a recorder.
  void note(const syntax::Name& use, Range declaration) const {
    if (recorder != nullptr) recorder->uses.push_back({use.text, use.range, declaration});
  }
  void note(const typed::Symbol& symbol, std::optional<Side> side, Position last_use) const;
  void note(const syntax::Expr& receiver, const typed::Expr& value, const syntax::Name& field) const;
  // Lets `work` find the names within `node`, which was rejected unread. It leaves no other trace, and runs once at
  // most.
  template <typename Work>
  void explore(const void* node, const Work& work) {
    if (recorder == nullptr || !explored.insert(node).second) return;
    Diagnostics reported = std::exchange(diagnostics, {});
    const std::size_t count = formulas.size();
    work();
    formulas.resize(count);
    diagnostics = std::move(reported);
  }
  Range place_of(UnitId id) const { return program.units[id].range; }
  Range place_of(ClassId id) const { return program.layout.classes[id].range; }
  Range place_of(FieldId id) const { return program.layout.fields[id].range; }

  DeclaredType resolve(const syntax::TypeName& written);
  typed::Symbol symbol(typed::SymbolInfo::Kind kind, const syntax::Variable& variable, bool always_nullable);
  // As the user would write it, in backquotes.
  std::string show(const Type& type) const;
};

// The stages, in order. declare_units says whether the others can run.
bool declare_units(Context& context);
void declare_classes(Context& context);
void declare_externs(Context& context, theory::Library& library);
void declare_state(Context& context);
void declare_members(Context& context);
void check_members(Context& context);
void check_predicates(Context& context);

bool same_types(const typed::Signature& first, const typed::Signature& second);

}  // namespace whyrel::frontend::checking
