// Declares every method and predicate before any is checked, so that each may use later ones.
#include <fmt/core.h>

#include "frontend/check/visibility.h"

namespace whyrel::frontend::checking {
namespace {

using Kind = typed::SymbolInfo::Kind;
using Role = typed::Predicate::Role;

std::vector<typed::Symbol> parameters(Context& context, const std::vector<syntax::Variable>& written, Kind kind) {
  std::vector<typed::Symbol> all;
  Names<Range> seen;
  for (const syntax::Variable& variable : written) {
    context.is_new(seen, "the parameter", variable.name);
    all.push_back(context.symbol(kind, variable, kind != Kind::Parameter));
  }
  return all;
}

typed::Signature signature(Context& context, const syntax::Method& method, Side side) {
  typed::Signature result{parameters(context, method.parameters[side], Kind::Parameter)};
  for (const typed::Symbol& parameter : result.parameters) {
    if (parameter->name == "result") context.error(parameter->range, "`result` names the result, not a parameter");
  }
  if (method.result) {
    const syntax::TypeName& type = (*method.result)[side];
    result.result = context.symbol(Kind::Result, {{"result", type.range}, type}, false);
  } else {
    result.result = std::make_shared<const typed::SymbolInfo>(
        typed::SymbolInfo{Kind::Result, "result", Type::unit(), true, method.name.range});
  }
  return result;
}

template <typename Compare>
bool same_by(const typed::Signature& first, const typed::Signature& second, const Compare& same) {
  return same(first.result, second.result) && std::ranges::equal(first.parameters, second.parameters, same);
}

bool same_type(const typed::Symbol& first, const typed::Symbol& second) { return !conflict(first->type, second->type); }

template <typename Key, typename Member>
Key add(Context& context, Table<Key, Member>& table, Names<Key>& names, std::string_view what, Member member) {
  const Key id = table.add(std::move(member));
  context.declaring_units[table[id].name].insert(table[id].unit);
  const auto [first, is_new] = names.emplace(table[id].name, id);
  if (!is_new) context.duplicate(what, {table[id].name, table[id].range}, table[first->second].range);
  return id;
}

void declare_method(Context& context, UnitId unit, const syntax::Method& written) {
  if (written.parameters.barred || (written.result && written.result->barred)) {
    context.error(written.name.range, "a signature with `|` declares a bimethod, which belongs in a bimodule");
  }
  context.program.units[unit].methods.push_back(
      add(context, context.program.methods, context.members[unit].methods, "the method",
          typed::Method{written.name.text, unit, written.name.range, signature(context, written, Side::Left)}));
}

void declare_bimethods(Context& context, UnitId unit) {
  Visibility visibility(context, unit);
  for (const syntax::Method& written : context.source(unit).methods) {
    typed::Bimethod bimethod{written.name.text, unit, written.name.range};
    for (const Side side : kSides) {
      bimethod.signatures[side] = signature(context, written, side);
      bimethod.methods[side] = visibility.counterpart(written.name, side);
    }
    context.program.units[unit].bimethods.push_back(
        add(context, context.program.bimethods, context.members[unit].bimethods, "the bimethod", std::move(bimethod)));
  }
}

// A client calls the interface's method and gets the module's, so the two must agree on what may be passed.
void match_interface(Context& context, UnitId id) {
  typed::Program& program = context.program;
  const typed::Unit& interface = program.units[*program.units[id].interface];
  for (const MethodId declared_id : interface.methods) {
    const typed::Method& declared = program.methods[declared_id];
    const MethodId* defined_id = find(context.members[id].methods, declared.name);
    if (defined_id == nullptr) {
      context.error(program.units[id].range,
                    fmt::format("the module `{}` does not define `{}`, a method of its interface `{}`",
                                program.units[id].name, declared.name, interface.name),
                    {{declared.range, "declared here"}});
      continue;
    }
    typed::Method& defined = program.methods[*defined_id];
    defined.implements = declared_id;
    const auto same = [](const typed::Symbol& first, const typed::Symbol& second) {
      return same_type(first, second) && (first->nullable == second->nullable || first->type != second->type);
    };
    if (!same_by(defined.signature, declared.signature, same)) {
      context.error(defined.range,
                    fmt::format("the signature of `{}` differs from that in the interface `{}`; the types must be the "
                                "same, `?` included",
                                defined.name, interface.name),
                    {{declared.range, "declared here"}});
    }
  }
}

Role role_of(Context& context, const syntax::Predicate& written, UnitKind unit) {
  const auto needs = [&](UnitKind kind, const char* what, const char* home, Role role) {
    if (unit != kind) context.error(written.name.range, fmt::format("{} belongs in {}", what, home));
    if (!written.parameters.left.empty() || !written.parameters.right.empty()) {
      context.error(written.name.range, fmt::format("{} has no parameters", what));
    }
    return role;
  };
  switch (written.role) {
    case syntax::Predicate::Role::Public:
      return needs(UnitKind::Interface, "a public invariant", "an interface", Role::PublicInvariant);
    case syntax::Predicate::Role::Private:
      return needs(UnitKind::Module, "a private invariant", "a module", Role::PrivateInvariant);
    case syntax::Predicate::Role::Coupling:
      return needs(UnitKind::Bimodule, "a coupling", "a bimodule", Role::Coupling);
    default:
      return Role::Plain;
  }
}

void declare_predicate(Context& context, UnitId unit, const syntax::Predicate& written) {
  const UnitKind kind = context.program.units[unit].kind;
  typed::Predicate predicate{written.name.text, unit, written.name.range, role_of(context, written, kind)};
  const bool may_relate = kind == UnitKind::Bimodule && written.body;
  if (written.parameters.barred && !may_relate) {
    context.error(written.name.range, written.body ? "a predicate with `|` is relational, and belongs in a bimodule"
                                                   : "an inductive predicate cannot be relational");
  }
  predicate.relational = written.parameters.barred || (may_relate && written.parameters.left.empty());
  for (const Side side : kSides) {
    const auto& half = side == Side::Left ? written.parameters.left : written.parameters.right;
    for (const typed::Symbol& symbol : parameters(context, half, Kind::Bound)) {
      predicate.parameters.push_back({symbol, predicate.relational ? std::optional(side) : std::nullopt});
    }
  }
  Members& members = context.members[unit];
  Names<PredicateId>& names = predicate.relational ? members.relational_predicates : members.predicates;
  context.program.units[unit].predicates.push_back(
      add(context, context.program.predicates, names, "the predicate", std::move(predicate)));
}

}  // namespace

bool same_types(const typed::Signature& first, const typed::Signature& second) {
  return same_by(first, second, same_type);
}

void declare_members(Context& context) {
  const auto& units = context.program.units;
  for (const UnitId unit : units.ids()) {
    for (const syntax::Predicate& written : context.source(unit).predicates) declare_predicate(context, unit, written);
    if (units[unit].kind == UnitKind::Bimodule) continue;
    for (const syntax::Method& written : context.source(unit).methods) declare_method(context, unit, written);
  }
  for (const UnitId unit : units.ids()) {
    if (units[unit].interface) match_interface(context, unit);
    if (units[unit].kind == UnitKind::Bimodule) declare_bimethods(context, unit);
  }
}

}  // namespace whyrel::frontend::checking
