#include "frontend/loceq/local_equivalence.h"

#include <algorithm>
#include <map>
#include <span>
#include <utility>

namespace whyrel::frontend {
namespace {

using namespace typed;

// Copies unary expressions for one side, which has symbols of its own.
class Copier {
 public:
  Symbol fresh(const Symbol& symbol) { return symbols_[symbol] = std::make_shared<const SymbolInfo>(*symbol); }
  void alias(const Symbol& symbol, const Symbol& copy) { symbols_[symbol] = copy; }

  Expr copy(const Expr& expr) {
    if (!expr) return nullptr;
    Form form = expr->form;
    std::visit([&](auto& parts) { copy_parts(parts); }, form);
    return make(std::move(form), expr->type, expr->range);
  }

  Location copy(Location location) {
    if (auto* fields = std::get_if<FieldLocation>(&location.form)) fields->region = copy(fields->region);
    return location;
  }

 private:
  void replace(Expr& expr) { expr = copy(expr); }
  template <typename T>
  void replace(std::vector<T>& all) {
    for (T& each : all) replace(each);
  }
  void replace(Binding& binding) {
    replace(binding.value);
    binding.symbol = fresh(binding.symbol);
  }

  template <typename T>
  void copy_parts(T& form) {
    if constexpr (requires { form.symbol; }) form.symbol = symbols_.at(form.symbol);
    if constexpr (requires { form.object; }) replace(form.object);
    if constexpr (requires { form.index; }) replace(form.index);
    if constexpr (requires { form.region; }) replace(form.region);
    if constexpr (requires { form.condition; }) {
      for (Expr* part : {&form.condition, &form.then, &form.otherwise}) replace(*part);
    }
    if constexpr (requires { form.operands; }) replace(form.operands);
    if constexpr (requires { form.arguments; }) replace(form.arguments);
    if constexpr (requires { replace(form.value); }) replace(form.value);
    if constexpr (requires { form.bindings; }) replace(form.bindings);
    if constexpr (requires { form.body; }) replace(form.body);
    if constexpr (requires { form.triggers; }) replace(form.triggers);
  }

  std::map<Symbol, Symbol> symbols_;
};

Expr without(const Expr& region, const Expr& excluded) {
  return make(Operation{Op::Difference, {region, excluded}}, Type::region(), region->range);
}

// Whether the two are one global, or the same image of such regions.
bool same_region(const Expr& one, const Expr& another) {
  if (one->form.index() != another->form.index()) return false;
  if (const auto* global = std::get_if<GlobalRead>(&one->form))
    return global->global == std::get<GlobalRead>(another->form).global;
  const auto* image = std::get_if<Image>(&one->form);
  return image != nullptr && image->field == std::get<Image>(another->form).field &&
         same_region(image->region, std::get<Image>(another->form).region);
}

// Whether a well-formed state leaves the reference or region nothing but null and allocated objects. A field of null,
// an element out of range and an extern may give anything.
bool is_allocated(const Expr& expr) {
  return std::visit(
      Overloaded{
          [](const Null&) { return true; },
          [](const Alloc&) { return true; },
          [](const GlobalRead&) { return true; },
          [](const SymbolRead& form) { return form.symbol->kind == SymbolInfo::Kind::Parameter; },
          [](const FieldRead& form) {
            const auto* object = std::get_if<SymbolRead>(&form.object->form);
            return is_allocated(form.object) && object != nullptr && !object->symbol->nullable;
          },
          [](const Image& form) { return is_allocated(form.region); },
          [](const OfClass& form) { return is_allocated(form.region); },
          [](const Operation& form) { return form.op != Op::Get && std::ranges::all_of(form.operands, is_allocated); },
          [](const auto&) { return false; },
      },
      expr->form);
}

// Only allocated objects can be read or written, and only they can be paired: no two states would agree on any other.
Location allocated_part(Location location) {
  auto* fields = std::get_if<FieldLocation>(&location.form);
  if (fields == nullptr || is_allocated(fields->region)) return location;
  const Expr alloc = make(Alloc{}, Type::region(), location.range);
  fields->region = make(Operation{Op::Intersection, {fields->region, alloc}}, Type::region(), fields->region->range);
  return location;
}

Expr at_entry(const Expr& region) { return make(Old{region}, Type::region(), region->range); }

class Derivation {
 public:
  Derivation(const Program& program, BySide<MethodId> methods, const std::vector<Location>& boundaries)
      : program_(program), method_(program.methods[methods.left]), boundaries_(boundaries) {
    declare(method_);
    own_declarations_ = declarations_.size();
    if (methods.right != methods.left) declare(program.methods[methods.right]);
    spec_ = {
        .name = method_.name, .unit = method_.unit, .range = method_.range, .methods = {methods.left, methods.right}};
  }

  // A location that only one side writes, or writes only at times, can end in agreement only if it starts so.
  Bimethod run_from_equal_states() && {
    copy_signatures();
    require_agreement();
    for (const Method* declaration : declarations_) {
      for (const Location& write : declaration->effects.writes)
        agree_on_location(spec_.preconditions, allocated_part(write));
    }
    ensure_agreement();
    return std::move(spec_);
  }

  Bimethod run() && {
    copy_signatures();
    spec_.effects.emplace();
    for (const Side side : kSides) copy_effects(side);
    require_agreement();
    ensure_agreement();
    return std::move(spec_);
  }

 private:
  void declare(const Method& method) {
    if (method.implements) declarations_.push_back(&program_.methods[*method.implements]);
    declarations_.push_back(&method);
  }

  void copy_signatures() {
    for (const Side side : kSides) copy_signature(side);
  }

  void copy_signature(Side side) {
    Signature& signature = spec_.signatures[side];
    for (const Symbol& parameter : method_.signature.parameters) {
      signature.parameters.push_back(copiers_[side].fresh(parameter));
    }
    signature.result = copiers_[side].fresh(method_.signature.result);
    for (const Method* declaration : declarations_) {
      for (std::size_t i = 0; i < signature.parameters.size(); ++i) {
        copiers_[side].alias(declaration->signature.parameters.at(i), signature.parameters[i]);
      }
      copiers_[side].alias(declaration->signature.result, signature.result);
    }
  }

  void copy_effects(Side side) {
    Effects& effects = (*spec_.effects)[side];
    for (const Method* declaration : declarations_) {
      for (const Location& read : declaration->effects.reads) effects.reads.push_back(copiers_[side].copy(read));
      for (const Location& write : declaration->effects.writes) effects.writes.push_back(copiers_[side].copy(write));
      if (!effects.range.known()) effects.range = declaration->effects.range;
    }
  }

  void require_agreement() {
    std::vector<Clause>& clauses = spec_.preconditions;
    for (const Method* declaration : std::span(declarations_).first(own_declarations_)) {
      for (const Clause& clause : declaration->preconditions) {
        const auto on = [&](Side side) {
          return make(OnSide{side, copiers_[side].copy(clause.formula)}, Type::boolean(), clause.formula->range);
        };
        add(clauses, Operation{Op::And, {on(Side::Left), on(Side::Right)}}, clause.range);
      }
    }
    for (const Symbol& parameter : method_.signature.parameters) agree_on_symbol(clauses, parameter);
    for (const Method* declaration : declarations_) {
      for (const Location& read : declaration->effects.reads) agree_on_location(clauses, allocated_part(read));
    }
  }

  void ensure_agreement() {
    std::vector<Clause>& clauses = spec_.postconditions;
    agree_on_symbol(clauses, method_.signature.result);
    std::optional<Range> allocates;
    for (const Method* declaration : declarations_) {
      for (const Location& written : declaration->effects.writes) {
        Location write = allocated_part(written);
        if (auto* fields = std::get_if<FieldLocation>(&write.form)) fields->region = at_entry(fields->region);
        if (std::holds_alternative<AllocLocation>(write.form)) allocates = write.range;
        agree_on_location(clauses, write);
      }
    }
    if (allocates) {
      const Expr alloc = make(Alloc{}, Type::region(), *allocates);
      agree_on_fields(clauses, {without(alloc, at_entry(alloc)), std::nullopt}, *allocates);
    }
  }

  void agree_on_symbol(std::vector<Clause>& clauses, const Symbol& symbol) {
    if (symbol->type == Type::unit()) return;
    const Range range = symbol->range.known() ? symbol->range : method_.range;
    add(clauses, Agree{on_both(make(SymbolRead{symbol}, symbol->type, range))}, range);
  }

  void agree_on_location(std::vector<Clause>& clauses, const Location& location) {
    std::visit(Overloaded{
                   [&](const GlobalLocation& variable) {
                     if (is_hidden(variable.global)) return;
                     const Type& type = program_.layout.globals[variable.global].type;
                     add(clauses, Agree{on_both(make(GlobalRead{variable.global}, type, location.range))},
                         location.range);
                   },
                   [](const AllocLocation&) {},
                   [&](const FieldLocation& fields) { agree_on_fields(clauses, fields, location.range); },
               },
               location.form);
  }

  // A boundary's regions are evaluated where the clause is, so a fresh object that went into one need not agree.
  void agree_on_fields(std::vector<Clause>& clauses, const FieldLocation& location, Range range) {
    if (!location.field && std::ranges::any_of(boundaries_, names_one_field)) {
      for (const FieldId field : program_.layout.fields.ids())
        agree_on_fields(clauses, {location.region, field}, range);
      return;
    }
    Expr region = location.region;
    for (const Location& boundary : boundaries_) {
      const auto* hidden = std::get_if<FieldLocation>(&boundary.form);
      if (hidden != nullptr && (!hidden->field || hidden->field == location.field)) {
        if (is_all_of(hidden->region, location.region)) return;
        region = without(region, hidden->region);
      }
    }
    add(clauses, AgreeOn{on_both(region), location.field}, range);
  }

  // What a boundary hides on entry stays hidden, so `old(G)` less `G` is empty too.
  static bool is_all_of(const Expr& hidden, const Expr& region) {
    const auto* old = std::get_if<Old>(&region->form);
    return same_region(hidden, old != nullptr ? old->value : region);
  }

  static bool names_one_field(const Location& location) {
    const auto* fields = std::get_if<FieldLocation>(&location.form);
    return fields != nullptr && fields->field.has_value();
  }

  bool is_hidden(GlobalId global) const {
    return std::ranges::any_of(boundaries_, [&](const Location& boundary) {
      const auto* variable = std::get_if<GlobalLocation>(&boundary.form);
      return variable != nullptr && variable->global == global;
    });
  }

  BySide<Expr> on_both(const Expr& expr) { return {copiers_.left.copy(expr), copiers_.right.copy(expr)}; }

  static void add(std::vector<Clause>& clauses, Form form, Range range) {
    clauses.push_back({make(std::move(form), Type::boolean(), range), range});
  }

  const Program& program_;
  const Method& method_;
  const std::vector<Location>& boundaries_;
  std::vector<const Method*> declarations_;  // For each method the interface's, if any, and then its own.
  std::size_t own_declarations_ = 0;         // Those of the left method.
  BySide<Copier> copiers_;
  Bimethod spec_;
};

}  // namespace

Bimethod local_equivalence(const Program& program, MethodId method, const std::vector<Location>& boundaries) {
  return Derivation(program, {method, method}, boundaries).run();
}

Bimethod mutual_equivalence(const Program& program, BySide<MethodId> methods) {
  return Derivation(program, methods, {}).run_from_equal_states();
}

}  // namespace whyrel::frontend
