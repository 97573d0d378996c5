// The declarations of .mlw files.
#include <fmt/core.h>

#include "driver/navigation/catalogue.h"

namespace whyrel::driver::navigation {
namespace {

namespace mlw = frontend::theory::syntax;

// The part of a group that declares its member `i`. A `with` stands between two members.
template <typename Member>
Range share_of(const Text& text, Range group, const std::vector<Member>& members, std::size_t i) {
  const auto joint = [&](std::size_t later) {
    const Range between{group.file, members[later - 1].name.range.end, members[later].name.range.begin};
    const Range word = text.find("with", between);
    return word.known() ? word.begin : between.end;
  };
  if (i > 0) group.begin = joint(i);
  if (i + 1 < members.size()) {
    const std::string_view last = text.token_before(text.offset(joint(i + 1)));
    group.end = text.position(text.offset(last) + last.size());
  }
  return group;
}

}  // namespace

void Cataloguer::add_theory(const mlw::Theory& theory) {
  const Range place = theory.name.range;
  const Range whole = theory.range.known() ? theory.range : place;
  Entry top =
      declare(theory.name.last, place, SymbolKind::Theory, whole, {place.file, whole.begin, place.end}, "", nullptr);
  members_.push_back(out_.entities[top.id].shown);
  add_declarations(theory.declarations, theory.name.last, top);
  publish(std::move(top));
}

void Cataloguer::add_declarations(const std::vector<mlw::Declaration>& declarations, const std::string& theory,
                                  Entry& top) {
  for (const mlw::Declaration& declaration : declarations) {
    const Range whole = declaration.range;
    members_.push_back(whole);
    const Overloaded visitor{
        [&](const mlw::Scope& scope) {
          Entry entry = declare(scope.name.last, scope.name.range, SymbolKind::Theory, whole,
                                {whole.file, whole.begin, scope.name.range.end}, "", &top);
          add_declarations(scope.declarations, theory, entry);
          adopt(top, std::move(entry));
        },
        [&](const mlw::TypeGroup& group) {
          for (std::size_t i = 0; i < group.members.size(); ++i)
            add_type(group.members[i], share_of(text(whole), whole, group.members, i), theory, top);
        },
        [&](const mlw::DefinitionGroup& group) {
          for (std::size_t i = 0; i < group.members.size(); ++i)
            add_definition(group.members[i], share_of(text(whole), whole, group.members, i), theory, top);
        },
        [&](const mlw::Statement& statement) {
          const mlw::Name& name = statement.name;
          Entry entry = declare(name.last, name.range, SymbolKind::Lemma, whole, whole,
                                fmt::format("in the theory `{}`", theory), &top);
          if (statement.kind != mlw::Statement::Kind::Axiom) entry.symbol.owner = theory + "." + name.last;
          // A fact is known by the whole of its statement.
          declared_.try_emplace({whole, name.last}, entry.id);
          adopt(top, std::move(entry));
        },
        [](const auto&) {},
    };
    std::visit(visitor, declaration.form);
  }
}

void Cataloguer::add_type(const mlw::TypeDefinition& type, Range whole, const std::string& theory, Entry& top) {
  Entry entry = declare(type.name.last, type.name.range, SymbolKind::Type, whole, whole,
                        fmt::format("in the theory `{}`", theory), &top);
  const auto add_fields = [&](const std::vector<mlw::Binder>& fields) {
    for (const auto& [name, written] : fields) {
      if (name.last == "_" || !written) continue;
      const Range extent{whole.file, name.range.begin, written->range.end};
      adopt(entry, declare(name.last, name.range, SymbolKind::Field, extent, extent,
                           fmt::format("field of `{}`", type.name.last), &entry));
    }
  };
  for (const auto& [name, fields] : type.constructors) {
    Entry constructor = declare(name.last, name.range, SymbolKind::Constructor, name.range, whole,
                                fmt::format("constructor of `{}`", type.name.last), &entry);
    constructor.symbol.detail = out_.entities[constructor.id].detail = type.name.last;
    adopt(entry, std::move(constructor));
    if (type.constructors.size() == 1) add_fields(fields);
  }
  if (type.record) add_fields(type.record->fields);
  if (type.record && !type.record->invariants.empty()) entry.symbol.owner = theory + "." + type.name.last;
  adopt(top, std::move(entry));
}

void Cataloguer::add_definition(const mlw::Definition& definition, Range whole, const std::string& theory, Entry& top) {
  using Kind = mlw::Definition::Kind;
  const mlw::Name& name = definition.name;
  const SymbolKind kind = definition.kind == Kind::Lemma       ? SymbolKind::Lemma
                          : definition.kind == Kind::Predicate ? SymbolKind::Predicate
                                                               : SymbolKind::Function;
  Entry entry = declare(name.last, name.range, kind, whole, whole, fmt::format("in the theory `{}`", theory), &top);
  const std::string rest = text(whole).summary({whole.file, name.range.end, whole.end});
  std::size_t length = rest.starts_with('=') ? 0 : rest.size();
  for (const char* word : {" =", " requires", " ensures", " variant", " returns"})
    length = std::min(length, rest.find(word));
  entry.symbol.detail = out_.entities[entry.id].detail = rest.substr(0, length);
  if (definition.body) entry.symbol.owner = theory + "." + name.last;
  for (const mlw::Statement& rule : definition.rules) {
    const Range extent{whole.file, rule.name.range.begin, rule.formula.range.end};
    adopt(entry, declare(rule.name.last, rule.name.range, SymbolKind::Lemma, extent, extent,
                         fmt::format("rule of `{}`", name.last), &entry));
  }
  adopt(top, std::move(entry));
}

}  // namespace whyrel::driver::navigation
