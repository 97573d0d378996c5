// The declarations of .rl files.
#include <fmt/core.h>

#include <algorithm>

#include "driver/navigation/catalogue.h"

namespace whyrel::driver::navigation {
namespace {

// The declaration in which the name stands.
Range declaration_of(const syntax::Unit& unit, const syntax::Name& name) {
  const auto next = std::ranges::lower_bound(unit.declarations, name.range.begin, {}, &Range::begin);
  return next == unit.declarations.begin() ? name.range : *std::prev(next);
}

std::string owner_in(const syntax::Unit& unit, const syntax::Name& member) {
  return unit.name.text + "." + member.text;
}

std::string role_in(const syntax::Unit& unit, std::string_view noun) {
  return fmt::format("{} of `{}`", noun, unit.name.text);
}

const char* noun_for(syntax::Predicate::Role role) {
  using Role = syntax::Predicate::Role;
  if (role == Role::Plain) return "predicate";
  return role == Role::Coupling ? "coupling" : "invariant";
}

}  // namespace

void Cataloguer::add_unit(typed::UnitId id) {
  using Kind = syntax::Unit::Kind;
  const syntax::Unit& unit = survey_.units.at(id.index);
  const SymbolKind kind = unit.kind == Kind::Interface ? SymbolKind::Interface
                          : unit.kind == Kind::Module  ? SymbolKind::Module
                                                       : SymbolKind::Bimodule;
  const Text& source = text(unit.range);
  const std::size_t equals = std::min(source.code().find('=', source.offset(unit.range.begin)), source.code().size());
  const std::string_view last = source.token_before(equals);
  Range header = unit.range;
  header.end = std::min(source.position(source.offset(last) + last.size()),
                        unit.declarations.empty() ? unit.range.end : unit.declarations.front().begin);
  Entry top = declare(unit.name.text, unit.name.range, kind, unit.range, header, "", nullptr);
  out_.entities[top.id].unit = id;
  out_.units.push_back({unit.range, survey_.visible.at(id.index)});
  members_.push_back(header);
  members_.insert(members_.end(), unit.declarations.begin(), unit.declarations.end());
  add_state(unit, top);
  add_members(unit, top);
  add_externs(unit, top);
  publish(std::move(top));
}

void Cataloguer::add_state(const syntax::Unit& unit, Entry& top) {
  for (const auto& [name, fields] : unit.classes) {
    const Range whole = declaration_of(unit, name);
    Entry entry = declare(name.text, name.range, SymbolKind::Class, whole, whole, role_in(unit, "class"), &top);
    for (const syntax::Variable& field : fields) {
      const Text& source = text(whole);
      Range extent{whole.file, field.name.range.begin, field.type.range.end};
      for (std::string_view word = source.token_before(source.offset(extent.begin));
           word == "ghost" || word == "public" || word == "modscope"; word = source.token_before(source.offset(word)))
        extent.begin = source.position(source.offset(word));
      adopt(entry, declare(field.name.text, field.name.range, SymbolKind::Field, extent, extent,
                           fmt::format("field of `{}`", name.text), &entry));
    }
    adopt(top, std::move(entry));
  }
  for (const syntax::Variable& global : unit.globals) {
    const Range whole = declaration_of(unit, global.name);
    adopt(top, declare(global.name.text, global.name.range, SymbolKind::Global, whole, whole, role_in(unit, "global"),
                       &top));
  }
}

void Cataloguer::add_members(const syntax::Unit& unit, Entry& top) {
  for (const syntax::Method& method : unit.methods) {
    const Range whole = declaration_of(unit, method.name);
    Entry entry = declare(method.name.text, method.name.range, SymbolKind::Method, whole,
                          {whole.file, whole.begin, method.spec.opening.last.end},
                          role_in(unit, unit.kind == syntax::Unit::Kind::Bimodule ? "bimethod" : "method"), &top);
    Range signature{whole.file, method.name.range.end, method.spec.opening.last.end};
    for (const auto* clauses : {&method.spec.preconditions, &method.spec.postconditions, &method.spec.variants}) {
      if (!clauses->empty()) signature.end = std::min(signature.end, clauses->front().range.begin);
    }
    if (!method.spec.effects.empty()) signature.end = std::min(signature.end, method.spec.effects.front().range.begin);
    entry.symbol.detail = out_.entities[entry.id].detail = text(whole).summary(signature);
    entry.symbol.owner = owner_in(unit, method.name);
    adopt(top, std::move(entry));
  }
  for (const syntax::Predicate& predicate : unit.predicates) {
    const Range whole = declaration_of(unit, predicate.name);
    const bool is_plain = predicate.role == syntax::Predicate::Role::Plain;
    Entry entry =
        declare(predicate.name.text, predicate.name.range, is_plain ? SymbolKind::Predicate : SymbolKind::Invariant,
                whole, whole, role_in(unit, noun_for(predicate.role)), &top);
    const std::string rest = text(whole).summary({whole.file, predicate.name.range.end, whole.end});
    entry.symbol.detail = out_.entities[entry.id].detail = rest.substr(0, rest.starts_with('=') ? 0 : rest.find(" ="));
    if (!is_plain) entry.symbol.owner = owner_in(unit, predicate.name);
    for (const syntax::Rule& rule : predicate.rules) {
      adopt(entry, declare(rule.name.text, rule.name.range, SymbolKind::Lemma, rule.range, rule.range,
                           fmt::format("rule of `{}`", predicate.name.text), &entry));
    }
    adopt(top, std::move(entry));
  }
  for (const syntax::Lemma& lemma : unit.lemmas) {
    Entry entry = declare(lemma.name.text, lemma.name.range, SymbolKind::Lemma, lemma.range, lemma.range,
                          role_in(unit, lemma.axiom ? "axiom" : "lemma"), &top);
    if (!lemma.axiom) entry.symbol.owner = owner_in(unit, lemma.name);
    adopt(top, std::move(entry));
  }
}

void Cataloguer::add_externs(const syntax::Unit& unit, Entry& top) {
  const auto add_extern = [&](const syntax::Name& name, SymbolKind kind) {
    const Range whole = declaration_of(unit, name);
    adopt(top, declare(name.text, name.range, kind, whole, whole, role_in(unit, "extern"), &top));
  };
  for (const syntax::ExternType& type : unit.extern_types) {
    add_extern(type.name, SymbolKind::Type);
    if (type.initial) add_extern(*type.initial, SymbolKind::Function);
  }
  for (const syntax::ExternFunction& function : unit.extern_functions) add_extern(function.name, SymbolKind::Function);
  for (const syntax::Name& fact : unit.extern_facts) add_extern(fact, SymbolKind::Lemma);
}

}  // namespace whyrel::driver::navigation
