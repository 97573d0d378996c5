// Extern types, functions and facts. They are program-wide, so each name has one meaning.
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "frontend/check/context.h"
#include "vcgen/ir/build.h"

namespace whyrel::frontend::checking {
namespace {

using theory::TheoryId;

class Externs {
 public:
  Externs(Context& context, theory::Library& library) : context_(context), library_(library) {}

  void run() {
    const std::vector<UnitId> units = context_.program.units.ids();
    for (const UnitId unit : units) import_theories(unit);
    for (const UnitId unit : units) {
      search_from(unit);
      for (const syntax::ExternType& type : context_.source(unit).extern_types) declare(type);
    }
    for (const UnitId unit : units) {
      for (const syntax::ExternType& type : context_.source(unit).extern_types) default_elements(type.name);
    }
    for (const UnitId unit : units) {
      search_from(unit);
      for (const syntax::ExternFunction& function : context_.source(unit).extern_functions) declare(function);
      for (const syntax::Name& fact : context_.source(unit).extern_facts) {
        if (library_.has_fact(search_, fact.text, fact.range) || theory_missing_) continue;
        context_.diagnostics.warning("type", fact.range,
                                     fmt::format("no imported theory has a lemma or axiom `{}`", fact.text));
      }
    }
  }

 private:
  void import_theories(UnitId unit) {
    std::vector<TheoryId> imported;
    for (const syntax::Name& name : context_.source(unit).theories) {
      const std::optional<TheoryId> theory = library_.import(name.text, name.range);
      theory_missing_ = theory_missing_ || !theory;
      if (!theory) continue;
      imported.push_back(*theory);
      all_.emplace(name.text, *theory);
    }
    imported_.add(std::move(imported));
  }

  // A unit's own theories come first, then its interface's, then the rest in an order that the files' order does not
  // affect.
  void search_from(UnitId unit) {
    search_.clear();
    std::set<TheoryId> seen;
    const auto add = [&](TheoryId theory) {
      if (seen.insert(theory).second) search_.push_back(theory);
    };
    std::ranges::for_each(imported_[unit], add);
    std::ranges::for_each(imported_[context_.program.units[unit].interface.value_or(unit)], add);
    for (const auto& [name, theory] : all_) add(theory);
  }

  void redeclared(const syntax::Name& name, Range first, std::string_view how) {
    context_.error(name.range, fmt::format("the extern `{}` is declared again {}", name.text, how),
                   {{first, "first declared here"}});
  }

  // No name of a theory holds a colon.
  static std::string logic_name(const std::string& name) { return "extern:" + name; }

  Type type_named(const syntax::Name& name) {
    const std::size_t errors = context_.diagnostics.error_count();
    const std::optional<Type> defined = library_.find_type(search_, name.text, name.range);
    if (context_.diagnostics.error_count() != errors) return unknown_type();
    if (defined && lacks_class(*defined)) {
      context_.error(name.range, fmt::format("`{}` stands for references of no class; use a class instead", name.text));
      return unknown_type();
    }
    if (defined) return *defined;
    if (const DeclaredType* earlier = find(context_.extern_types, name.text)) return earlier->type;
    return Type::named(context_.program.logic.sorts.add({logic_name(name.text)}));
  }

  void declare(const syntax::ExternType& written) {
    const syntax::Name& name = written.name;
    if (const ClassId* id = find(context_.classes, name.text)) {
      context_.duplicate("the type", name, context_.program.layout.classes[*id].range);
      return;
    }
    const Type type = type_named(name);
    const syntax::Name initial = written.initial.value_or(syntax::Name{"default of " + name.text, name.range});
    const auto [first, is_new] = defaults_.emplace(name.text, syntax::Name{initial.text, name.range});
    if (!is_new) {
      if (first->second.text != initial.text) redeclared(name, first->second.range, "with another default");
      if (context_.extern_types.at(name.text).type != type)
        redeclared(name, first->second.range, "from another theory");
      return;
    }
    DeclaredType declared{.type = type, .range = name.range};
    const FunctionId value = declare(initial, {.result = type, .range = initial.range});
    typed::Program& program = context_.program;
    // A field or result starts at the default with no goal, so the default must not hold a reference that may dangle.
    if (const ir::Expr& body = program.logic.functions[value].body;
        type.holds_references() && !(body && ir::is_empty_region(body))) {
      context_.error(initial.range,
                     fmt::format("`{}` stands for {}, so its default must be defined as the empty region", name.text,
                                 context_.show(type)));
    }
    const bool named = type.kind == Type::Kind::Named;
    if (named) program.sort_names.emplace(type.sort_id(), name.text);
    // An alias of a built-in type, or of another extern type, has a default of its own.
    if (!named || program.defaults.emplace(type.sort_id(), value).first->second != value)
      declared.extern_default = value;
    context_.extern_types.emplace(name.text, std::move(declared));
  }

  // An alias of an array may have elements of a type that no extern names. Their default is some unknown value.
  void default_elements(const syntax::Name& name) {
    const DeclaredType* declared = find(context_.extern_types, name.text);
    if (declared == nullptr) return;
    const Type* element = &declared->type;
    while (element->kind == Type::Kind::Array) element = &element->element();
    typed::Program& program = context_.program;
    if (element->kind != Type::Kind::Named || *element == unknown_type()) return;
    if (program.defaults.contains(element->sort_id())) return;
    program.defaults[element->sort_id()] = uninterpreted({"element of " + name.text, name.range}, {.result = *element});
  }

  void declare(const syntax::ExternFunction& written) {
    Extern function{.result = written.result ? context_.resolve(*written.result).type : Type::boolean(),
                    .range = written.name.range};
    for (const auto* half : {&written.parameters.left, &written.parameters.right}) {
      for (const syntax::TypeName& type : *half) function.parameters.push_back(context_.resolve(type).type);
    }
    if (written.parameters.barred) function.left_count = written.parameters.left.size();
    declare(written.name, std::move(function));
  }

  FunctionId declare(const syntax::Name& name, Extern function) {
    library_.note_function(search_, name.text, name.range);
    const bool in_error =
        function.result == unknown_type() || std::ranges::count(function.parameters, unknown_type()) > 0;
    const Extern* earlier = find(context_.externs, name.text);
    if (earlier != nullptr && !in_error &&
        (earlier->parameters != function.parameters || earlier->result != function.result ||
         earlier->left_count != function.left_count)) {
      redeclared(name, earlier->range, "with another signature");
      return earlier->id;
    }
    const std::optional<FunctionId> defined =
        in_error || theory_missing_
            ? std::nullopt
            : library_.find_function(search_, name.text, function.parameters, function.result, name.range);
    if (earlier != nullptr) {
      if (defined && *defined != earlier->id) redeclared(name, earlier->range, "from another theory");
      return earlier->id;
    }
    function.id = defined ? *defined : uninterpreted(name, function);
    context_.program.function_names.emplace(function.id, name.text);
    return context_.externs.emplace(name.text, std::move(function)).first->second.id;
  }

  FunctionId uninterpreted(const syntax::Name& name, const Extern& signature) {
    ir::Function function{.name = logic_name(name.text), .result = signature.result, .range = name.range};
    for (const Type& type : signature.parameters) {
      function.parameters.push_back(ir::make_binder(fmt::format("x{}", function.parameters.size()), type));
    }
    return context_.program.logic.functions.add(std::move(function));
  }

  Context& context_;
  theory::Library& library_;
  Table<UnitId, std::vector<TheoryId>> imported_;
  std::map<std::string, TheoryId> all_;
  bool theory_missing_ = false;
  std::vector<TheoryId> search_;
  Names<syntax::Name> defaults_;  // For each extern type, the name of its default and its own place.
};

}  // namespace

void declare_externs(Context& context, theory::Library& library) { Externs(context, library).run(); }

}  // namespace whyrel::frontend::checking
