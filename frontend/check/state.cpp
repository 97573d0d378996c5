// Classes, fields and globals, which are program-wide.
#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "frontend/check/context.h"

namespace whyrel::frontend::checking {
namespace {

void redeclared(Context& context, const char* what, const syntax::Name& name, Range first) {
  context.error(name.range, fmt::format("the {} `{}` is declared again with another type", what, name.text),
                {{first, "first declared here"}});
}

void declare_field(Context& context, ClassId owner, const syntax::Variable& written) {
  Layout& layout = context.program.layout;
  DeclaredType declared = context.resolve(written.type);
  // The slots of an array of arrays start empty, so no element needs a default.
  if (written.type.arrays > 1) declared.extern_default.reset();
  if (written.name.text == "any")
    context.error(written.name.range, "`any` stands for every field, and cannot name one");
  const FieldId* earlier = find(context.fields, written.name.text);
  if (earlier == nullptr) {
    const FieldId id = layout.fields.add({written.name.text, owner, declared.type, written.name.range});
    context.fields.emplace(written.name.text, id);
    layout.classes[owner].fields.push_back(id);
    if (declared.extern_default) {
      (written.type.arrays == 0 ? context.program.field_defaults : context.program.element_defaults)
          .emplace(id, *declared.extern_default);
    }
    return;
  }
  const Field& first = layout.fields[*earlier];
  const auto& defaults = written.type.arrays == 0 ? context.program.field_defaults : context.program.element_defaults;
  const bool same_default =
      declared.extern_default == (defaults.contains(*earlier) ? std::optional(defaults.at(*earlier)) : std::nullopt);
  if (first.owner != owner) {
    context.error(written.name.range,
                  fmt::format("the field `{}` already belongs to the class `{}`, and a field name belongs to one class",
                              first.name, layout.classes[first.owner].name),
                  {{first.range, "first declared here"}});
  } else if (conflict(first.type, declared.type) || !same_default) {
    redeclared(context, "field", written.name, first.range);
  }
}

void declare_fields(Context& context, const syntax::Class& written) {
  Names<Range> seen;
  for (const syntax::Variable& field : written.fields) {
    if (context.is_new(seen, "the field", field.name))
      declare_field(context, context.classes.at(written.name.text), field);
  }
}

// The first field of `kind` whose name ends in `suffix`, unless one has just that name.
std::optional<FieldId> field_ending_in(const Layout& layout, const Class& owner, Type::Kind kind,
                                       std::string_view suffix) {
  std::optional<FieldId> found;
  for (const FieldId id : owner.fields) {
    std::string name = layout.fields[id].name;
    std::ranges::transform(name, name.begin(), [](char letter) { return static_cast<char>(std::tolower(letter)); });
    if (layout.fields[id].type.kind == kind && name.ends_with(suffix) && (!found || name == suffix)) found = id;
  }
  return found;
}

void declare_global(Context& context, const syntax::Variable& written) {
  auto& globals = context.program.layout.globals;
  const Type type = context.resolve(written.type).type;
  const Extern* constant = find(context.externs, written.name.text);
  if (const GlobalId* earlier = find(context.globals, written.name.text)) {
    const Global& first = globals[*earlier];
    if (conflict(first.type, type)) redeclared(context, "global", written.name, first.range);
  } else if (constant != nullptr && constant->parameters.empty()) {
    context.duplicate("the name", written.name, constant->range);
  } else {
    context.globals.emplace(written.name.text, globals.add({written.name.text, type, written.name.range}));
  }
}

}  // namespace

void declare_classes(Context& context) {
  for (const syntax::Unit& unit : context.sources) {
    Names<Range> seen;
    for (const syntax::Class& written : unit.classes) {
      const syntax::Name& name = written.name;
      if (context.is_new(seen, "the class", name) && !context.classes.contains(name.text)) {
        context.classes.emplace(name.text,
                                context.program.layout.classes.add({.name = name.text, .range = name.range}));
      }
    }
  }
}

void declare_state(Context& context) {
  for (const syntax::Unit& unit : context.sources) {
    for (const syntax::Class& written : unit.classes) declare_fields(context, written);
    Names<Range> seen;
    for (const syntax::Variable& global : unit.globals) {
      if (context.is_new(seen, "the global", global.name)) declare_global(context, global);
    }
  }
  Layout& layout = context.program.layout;
  for (const ClassId id : layout.classes.ids()) {
    const auto length = field_ending_in(layout, layout.classes[id], Type::Kind::Int, "length");
    const auto slots = field_ending_in(layout, layout.classes[id], Type::Kind::Array, "slots");
    if (!length || !slots) continue;
    layout.classes[id].array = {*length, *slots};
    // These two must fit each other from the start, whatever defaults their types have.
    context.program.field_defaults.erase(*length);
    context.program.field_defaults.erase(*slots);
  }
}

}  // namespace whyrel::frontend::checking
