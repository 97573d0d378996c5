#include "frontend/theory/typing/names.h"

#include "frontend/recorder.h"
#include "frontend/theory/rejection.h"
#include "frontend/theory/typing/model.h"

namespace whyrel::frontend::theory {
namespace {

template <typename Meaning>
void overlay(const Meanings<Meaning>& from, Meanings<Meaning>& into) {
  for (const auto& [name, meaning] : from) into.insert_or_assign(name, meaning);
}

// All but the scopes.
void overlay(const Namespace& from, Namespace& into) {
  overlay(from.types, into.types);
  overlay(from.values, into.values);
  overlay(from.fields, into.fields);
  overlay(from.programs, into.programs);
  overlay(from.facts, into.facts);
  for (const Symbol* equality : std::vector(from.equalities)) {
    std::erase(into.equalities, equality);
    into.equalities.push_back(equality);
  }
}

template <typename Meaning>
const Meaning& required(const Meaning* meaning, const char* sort, const syntax::Name& name) {
  if (meaning == nullptr) reject("type", name.range, "unknown {} `{}`", sort, name.text());
  return *meaning;
}

}  // namespace

void note_use(Recorder* recorder, const syntax::Name& name, Range declaration) {
  if (recorder != nullptr) recorder->uses.push_back({name.last, name.range, declaration});
}

template <typename Meaning>
void Names::declare(Meanings<Meaning> Namespace::*table, const std::string& name, const Meaning& meaning) {
  (frames_.back().visible.*table).insert_or_assign(name, &meaning);
  (frames_.back().exported.*table).insert_or_assign(name, &meaning);
}

const Namespace& Names::home(const syntax::Name& name) const {
  const Namespace* scope = &frames_.back().visible;
  for (const std::string& qualifier : name.qualifiers) {
    const auto inner = scope->scopes.find(qualifier);
    if (inner == scope->scopes.end()) reject("type", name.range, "no theory or scope `{}` is in use here", qualifier);
    scope = inner->second;
  }
  return *scope;
}

template <typename Meaning>
const Meaning* Names::find(Meanings<Meaning> Namespace::*table, const syntax::Name& name) const {
  const Meanings<Meaning>& meanings = home(name).*table;
  const auto found = meanings.find(name.last);
  return found == meanings.end() ? nullptr : found->second;
}

void Names::claim(const char* sort, const syntax::Name& name, Realm realm) {
  const auto [earlier, added] = frames_.back().declared.try_emplace({sort, realm, name.last}, name.range);
  if (added) return;
  throw Rejection({Severity::Error,
                   "type",
                   name.range,
                   fmt::format("the {} `{}` is declared twice", sort, name.last),
                   {{earlier->second, "first declared here"}}});
}

void Names::declare_type(const syntax::Name& name, const TypeSymbol& type) {
  claim("type", name);
  declare(&Namespace::types, name.last, type);
}

void Names::declare_value(const syntax::Name& name, const Symbol& symbol, Realm realm) {
  claim("name", name, realm);
  declare(realm == Realm::Logic ? &Namespace::values : &Namespace::programs, name.last, symbol);
  if (name.last != "(=)") {
    // It hides an imported name in the other realm too. Only a twin in this scope keeps its meaning.
    const Realm opposite = realm == Realm::Logic ? Realm::Program : Realm::Logic;
    if (!frames_.back().declared.contains({"name", opposite, name.last}))
      declare(opposite == Realm::Logic ? &Namespace::values : &Namespace::programs, name.last, symbol);
    return;
  }
  if (realm == Realm::Logic) reject("type", name.range, "`(=)` can be declared only by a plain `let` or `val`");
  frames_.back().visible.equalities.push_back(&symbol);
  frames_.back().exported.equalities.push_back(&symbol);
}

void Names::declare_value(const syntax::Name& name, const Symbol& symbol) {
  declare_value(name, symbol, Realm::Logic);
  declare_value(name, symbol, Realm::Program);
}

void Names::declare_field(const syntax::Name& name, const Symbol& symbol) {
  declare_value(name, symbol);
  declare(&Namespace::fields, name.last, symbol);
}

void Names::declare_fact(const syntax::Name& name, const Fact* fact) {
  claim("statement", name);
  frames_.back().exported.facts.insert_or_assign(name.last, fact);
}

void Names::merge_scope(const std::string& name, const Namespace& scope, Namespace& into) {
  const Namespace*& entry = into.scopes.try_emplace(name, &scope).first->second;
  if (entry == &scope) return;
  Namespace& both = storage_.emplace_back(*entry);
  overlay(scope, both);
  overlay(scope.scopes, both.scopes);
  entry = &both;
}

void Names::merge(const Namespace& from, Namespace& into) {
  overlay(from, into);
  for (const auto& [name, scope] : from.scopes) merge_scope(name, *scope, into);
}

void Names::add_scope(const std::string& name, const Namespace& scope) {
  merge_scope(name, scope, frames_.back().visible);
  merge_scope(name, scope, frames_.back().exported);
}

void Names::reexport(const Namespace& names) {
  import(names);
  merge(names, frames_.back().exported);
}

void Names::open() { frames_.push_back({frames_.back().visible}); }

Namespace Names::close() {
  Namespace exported = std::move(frames_.back().exported);
  frames_.pop_back();
  return exported;
}

const Symbol* Names::find_field(const syntax::Name& name) const {
  const Symbol* found = find(&Namespace::fields, name);
  if (found != nullptr) note_use(recorder_, name, found->range);
  return found;
}

const TypeSymbol& Names::type(const syntax::Name& name) const {
  const TypeSymbol* found = find(&Namespace::types, name);
  if (found == nullptr && (name.last == "real" || name.last == "string" || name.last == "ref")) {
    reject_unsupported(name.range, "the type `" + name.last + "`");
  }
  if (found != nullptr) note_use(recorder_, name, found->range);
  return required(found, "type", name);
}

const Symbol& Names::value(const syntax::Name& name, Realm realm) const {
  const Symbol* found = find(&Namespace::values, name);
  const Symbol* program = find(&Namespace::programs, name);
  if (program != nullptr && (realm == Realm::Program || found == nullptr)) found = program;
  if (found == nullptr && (name.last == "ref" || name.last == "(!_)")) {
    reject_unsupported(name.range, "mutable references (`ref` and `!`)");
  }
  if (found != nullptr) note_use(recorder_, name, found->range);
  return required(found, name.last.front() == '(' ? "operator" : "name", name);
}

const Symbol& Names::field(const syntax::Name& name) const { return required(find_field(name), "field", name); }

const Fact* Names::fact(const syntax::Name& name) const {
  if (!home(name).facts.contains(name.last)) reject("type", name.range, "unknown statement `{}`", name.text());
  const Fact* found = find(&Namespace::facts, name);
  if (found != nullptr) note_use(recorder_, name, found->range);
  return found;
}

const Namespace& Names::scope(const syntax::Name& name) const {
  return required(find(&Namespace::scopes, name), "scope", name);
}

}  // namespace whyrel::frontend::theory
