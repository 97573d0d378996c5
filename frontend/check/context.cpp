#include "frontend/check/context.h"

#include <fmt/core.h>

namespace whyrel::frontend::checking {
namespace {

const Names<Type>& built_in_types() {
  static const Names<Type> types{
      {"int", Type::integer()}, {"bool", Type::boolean()}, {"unit", Type::unit()}, {"rgn", Type::region()}};
  return types;
}

// The class of a reference, or of all that a region holds.
std::optional<ClassId> class_within(const Layout& layout, const typed::Expr& value) {
  const auto class_of = [](const Type& type) {
    return type.kind == Type::Kind::Object ? std::optional(type.class_id()) : std::nullopt;
  };
  if (!value) return std::nullopt;
  if (const auto* filter = std::get_if<typed::OfClass>(&value->form)) return filter->id;
  if (const auto* image = std::get_if<typed::Image>(&value->form); image != nullptr && image->field)
    return class_of(layout.fields[*image->field].type);
  const auto* braces = std::get_if<typed::Operation>(&value->form);
  if (braces == nullptr || braces->op != Op::RegionOf || braces->operands.empty()) return class_of(value->type);
  const Type& type = braces->operands.front()->type;
  const auto is_alike = [&](const typed::Expr& member) { return member->type == type; };
  return std::ranges::all_of(braces->operands, is_alike) ? class_of(type) : std::nullopt;
}

}  // namespace

void Context::note(const typed::Symbol& symbol, std::optional<Side> side, Position last_use) const {
  if (recorder == nullptr) return;
  using Kind = typed::SymbolInfo::Kind;
  std::string type = show(symbol->type);
  std::erase(type, '`');
  const bool is_passed = symbol->kind == Kind::Parameter || symbol->kind == Kind::Result;
  if (is_passed && symbol->nullable && symbol->type.is_reference()) type += '?';
  const char* role = symbol->kind == Kind::Result  ? "result"
                     : symbol->kind == Kind::Local ? "local variable"
                     : last_use.line == 0          ? "parameter"
                                                   : "bound variable";
  recorder->variables.push_back(
      {symbol->name, symbol->range, type, std::string(symbol->ghost ? "ghost " : "") + role, last_use, side});
}

void Context::note(const syntax::Expr& receiver, const typed::Expr& value, const syntax::Name& field) const {
  if (recorder == nullptr) return;
  recorder->selections.push_back(
      {{field.range.file, receiver->range.end, field.range.begin}, class_within(program.layout, value)});
}

std::nullptr_t Context::error(Range range, std::string message, std::vector<Related> related) {
  diagnostics.error("type", range, std::move(message), std::move(related));
  return nullptr;
}

void Context::duplicate(std::string_view what, const syntax::Name& name, Range first) {
  error(name.range, fmt::format("{} `{}` is declared twice", what, name.text), {{first, "first declared here"}});
}

bool Context::is_new(Names<Range>& seen, std::string_view what, const syntax::Name& name) {
  const auto [first, added] = seen.emplace(name.text, name.range);
  if (!added) duplicate(what, name, first->second);
  return added;
}

std::nullptr_t Context::unknown(std::string_view what, const syntax::Name& name, const Suggestion& suggestion) {
  error(name.range, fmt::format("unknown {} `{}`{}", what, name.text, suggestion.text()));
  if (!suggestion.best().empty()) diagnostics.suggest(name.range, {.range = name.range, .text = suggestion.best()});
  return nullptr;
}

DeclaredType Context::resolve(const syntax::TypeName& written) {
  DeclaredType declared;
  if (const ClassId* id = find(classes, written.base.text)) {
    declared = {Type::object(*id), written.nullable || written.arrays > 0};
    note(written.base, place_of(*id));
  } else if (const DeclaredType* external = find(extern_types, written.base.text)) {
    declared = *external;
    note(written.base, declared.range);
  } else if (const Type* built_in = find(built_in_types(), written.base.text)) {
    declared = {*built_in};
  } else {
    Suggestion suggestion(written.base.text, diagnostics);
    unknown("type", written.base,
            suggestion.consider_all(classes).consider_all(extern_types).consider_all(built_in_types()));
    declared = {unknown_type()};
  }
  if (declared.type == unknown_type()) return declared;
  if (written.nullable && !declared.type.is_reference()) {
    error(written.range, fmt::format("`?` marks a class that may be null, and {} is not a class", show(declared.type)));
  }
  for (std::size_t i = 0; i < written.arrays; ++i) declared.type = Type::array(declared.type);
  return declared;
}

typed::Symbol Context::symbol(typed::SymbolInfo::Kind kind, const syntax::Variable& variable, bool always_nullable) {
  const DeclaredType declared = resolve(variable.type);
  return std::make_shared<const typed::SymbolInfo>(typed::SymbolInfo{
      kind, variable.name.text, declared.type, always_nullable || declared.nullable, variable.name.range,
      variable.type.arrays == 0 ? declared.extern_default : std::nullopt, variable.ghost});
}

std::string Context::show(const Type& type) const {
  std::string suffix;
  const Type* base = &type;
  for (; base->kind == Type::Kind::Array; base = &base->element()) suffix += " array";
  std::string name = base->kind == Type::Kind::Reference ? "null" : "?";
  if (base->kind == Type::Kind::Object) name = program.layout.classes[base->class_id()].name;
  if (base->kind == Type::Kind::Named && program.sort_names.contains(base->sort_id())) {
    name = program.sort_names.at(base->sort_id());
  }
  for (const auto& [word, built_in] : built_in_types()) {
    if (built_in == *base) name = word;
  }
  return "`" + name + suffix + "`";
}

}  // namespace whyrel::frontend::checking
