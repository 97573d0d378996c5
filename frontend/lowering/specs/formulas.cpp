#include "frontend/lowering/specs/formulas.h"

#include <fmt/core.h>

#include <algorithm>
#include <ranges>
#include <stdexcept>

#include "vcgen/ir/build.h"
#include "vcgen/ir/reads.h"

namespace whyrel::frontend::lowering {
namespace {

using ir::Expr;

// Adds the classes that members of the region can have. Returns false if they can have any.
// It trusts the types of a singleton's member and of an image's field, and does not look into a `let`.
bool add_classes(const Layout& layout, const Expr& region, std::set<ClassId>& classes) {
  const auto add_type = [&](const Type* type) {
    while (type->kind == Type::Kind::Array) type = &type->element();
    if (type->kind == Type::Kind::Object) classes.insert(type->class_id());
    return type->kind == Type::Kind::Object || !type->holds_references();
  };
  if (const auto* at = std::get_if<ir::At>(&region->form)) return add_classes(layout, at->value, classes);
  if (const auto* image = std::get_if<ir::Image>(&region->form))
    return add_type(&layout.fields[FieldId{image->field.index}].type);
  if (const auto* of = std::get_if<ir::OfClass>(&region->form)) {
    classes.insert(of->id);
    return true;
  }
  const auto* operation = std::get_if<ir::Operation>(&region->form);
  if (operation == nullptr || operation->op == Op::Get) return false;
  if (operation->op == Op::Difference || operation->op == Op::Intersection) {
    return add_classes(layout, operation->operands[0], classes);
  }
  return std::ranges::all_of(operation->operands, [&](const Expr& operand) {
    if (operation->op == Op::Union) return add_classes(layout, operand, classes);
    return std::holds_alternative<ir::Null>(operand->form) || add_type(&operand->type);
  });
}

// A bracket lets references of the two sides meet. The unknown references outside an array are the same on both sides.
bool inspects_references(const typed::Expr& expr) {
  return expr->type.holds_references() &&
         (std::holds_alternative<typed::OnSide>(expr->form) || std::holds_alternative<typed::IndexRead>(expr->form) ||
          expr->type.kind == Type::Kind::Array);
}

Expr with_range(const Expr& expr, Range range) {
  return range.known() && expr->range != range ? ir::make(expr->form, expr->type, range) : expr;
}

ir::PredicateId lower_predicate(Context& context, typed::PredicateId id, Side side);

class Translator {
 public:
  Translator(Context& context, const Names& names) : context_(context), names_(names) {}

  void choose(typed::Target target, Expr value) {
    chosen_target_ = std::move(target);
    chosen_value_ = std::move(value);
  }

  ir::Binder bind(const typed::Symbol& symbol, bool well_formed = false) {
    ir::Binder binder = ir::make_binder(symbol->name, symbol->type);
    bound_[symbol.get()] = {ir::bound(binder), well_formed};
    return binder;
  }

  Expr operator()(const typed::Expr& expr, Side side) {
    if (inspects_references(expr)) context_.out.inspects_references = true;
    const auto visit = [&](const auto& form) { return translate(form, expr->type, side); };
    const Expr translated = std::visit(visit, expr->form);
    // The brackets of a side add nothing to what is underlined.
    return std::holds_alternative<typed::OnSide>(expr->form) ? translated : with_range(translated, expr->range);
  }

 private:
  struct Bound {
    Expr variable;
    bool well_formed = false;
  };

  // Whether each reference in the value is sure to be null, or allocated and of its declared class. That is so of the
  // state's variables and of quantified ones, and images keep it. It is not so of an extern's result, a field, an
  // element or a predicate's parameter, nor within `old` of a variable that may hold a later object.
  bool is_well_formed(const typed::Expr& expr, bool in_old) const {
    const auto is = [&](const typed::Expr& part) { return is_well_formed(part, in_old); };
    return std::visit(Overloaded{
                          [](const typed::Null&) { return true; },
                          [](const typed::Alloc&) { return true; },
                          [](const typed::GlobalRead&) { return true; },
                          [&](const typed::SymbolRead& form) {
                            const auto found = bound_.find(form.symbol.get());
                            if (found != bound_.end()) return !in_old && found->second.well_formed;
                            return !in_old || form.symbol->kind == typed::SymbolInfo::Kind::Parameter;
                          },
                          [&](const typed::Old& form) { return is_well_formed(form.value, true); },
                          [&](const typed::Image& form) { return is(form.region); },
                          [&](const typed::OfClass& form) { return is(form.region); },
                          [&](const typed::Operation& form) {
                            const bool of_regions = form.op >= Op::RegionOf && form.op <= Op::Difference;
                            return of_regions && std::ranges::all_of(form.operands, is);
                          },
                          [](const auto&) { return false; },
                      },
                      expr->form);
  }

  bool are_well_formed(const std::vector<typed::Expr>& exprs) const {
    return std::ranges::all_of(exprs,
                               [&](const typed::Expr& expr) { return is_well_formed(expr, current_ != nullptr); });
  }

  // The region that is made from `sources`. Unless they are well formed, a `let` hides its types from add_classes.
  Expr made_from(const std::vector<typed::Expr>& sources, const Expr& region) const {
    if (are_well_formed(sources)) return region;
    const ir::Binder binder = ir::make_binder("region", Type::region());
    return ir::let(binder, region, ir::bound(binder));
  }

  std::vector<Expr> all(const std::vector<typed::Expr>& exprs, Side side) {
    std::vector<Expr> translated;
    translated.reserve(exprs.size());
    for (const typed::Expr& expr : exprs) translated.push_back((*this)(expr, side));
    return translated;
  }

  template <typename Read>
  const Read* chosen() const {
    return chosen_target_ ? std::get_if<Read>(&chosen_target_->form) : nullptr;
  }

  static Expr translate(const typed::UnitValue&, const Type& type, Side) { return ir::make(ir::UnitValue{}, type); }
  static Expr translate(const typed::Null&, const Type& type, Side) { return ir::make(ir::Null{}, type); }
  static Expr translate(const typed::Boolean& form, const Type&, Side) { return ir::boolean(form.value); }
  static Expr translate(const typed::Integer& form, const Type& type, Side) {
    return ir::make(ir::Integer{form.digits}, type);
  }
  static Expr translate(const typed::Alloc&, const Type&, Side side) { return ir::alloc(side); }

  // A local has no value on entry, so within `old` it keeps the one that it has now.
  Expr translate(const typed::SymbolRead& form, const Type&, Side) {
    if (const auto found = bound_.find(form.symbol.get()); found != bound_.end()) return found->second.variable;
    const bool is_local = form.symbol->kind == typed::SymbolInfo::Kind::Local;
    const auto* target = chosen<typed::SymbolRead>();
    if (target != nullptr && target->symbol == form.symbol && (is_local || current_ == nullptr)) return chosen_value_;
    if (current_ != nullptr && form.symbol->kind == typed::SymbolInfo::Kind::Result) {
      return default_value(context_, form.symbol->type, form.symbol->extern_default);
    }
    const Expr& value = names_.symbols.at(form.symbol.get());
    if (current_ == nullptr || !is_local) return value;
    return ir::bound(current_->emplace_back(ir::make_binder(form.symbol->name, form.symbol->type), value).first);
  }

  Expr translate(const typed::GlobalRead& form, const Type& type, Side side) {
    const auto* target = chosen<typed::GlobalRead>();
    if (target != nullptr && target->global == form.global && side == Side::Right && current_ == nullptr)
      return chosen_value_;
    return ir::make(ir::Read{ir::Variable::global(form.global, side)}, type);
  }

  Expr translate(const typed::Old& form, const Type&, Side side) {
    if (current_ != nullptr) return (*this)(form.value, side);
    std::vector<std::pair<ir::Binder, Expr>> locals;
    current_ = &locals;
    Expr result = ir::at(names_.old.value(), (*this)(form.value, side));
    current_ = nullptr;
    for (const auto& [binder, value] : locals) result = ir::let(binder, value, result);
    return result;
  }

  // On entry `result` is null and has no fields, so in a postcondition `old(result.f)` is about the object returned.
  Expr object(const typed::Expr& expr, Side side) {
    const auto* read = std::get_if<typed::SymbolRead>(&expr->form);
    const bool is_old_result =
        current_ != nullptr && read != nullptr && read->symbol->kind == typed::SymbolInfo::Kind::Result;
    return is_old_result ? names_.symbols.at(read->symbol.get()) : (*this)(expr, side);
  }

  Expr translate(const typed::FieldRead& form, const Type&, Side side) {
    return read_field(context_, form.field, side, object(form.object, side));
  }

  Expr translate(const typed::IndexRead& form, const Type&, Side side) {
    const FieldId slots = context_.layout.classes[form.object->type.class_id()].array.value().slots;
    return ir::operation(Op::Get,
                         {read_field(context_, slots, side, object(form.object, side)), (*this)(form.index, side)});
  }

  Expr translate(const typed::Image& form, const Type& type, Side side) {
    const auto unite = [&](const Expr& region, const std::vector<FieldId>& fields) {
      std::vector<Expr> images;
      for (const FieldId field : fields) {
        if (!context_.layout.fields[field].type.holds_references()) continue;
        images.push_back(ir::make(ir::Image{ir::Variable::field(field, side), region}, type));
      }
      return ir::union_of(images);
    };
    return made_from({form.region}, shared((*this)(form.region, side), form.field, unite));
  }

  // Names a region that `any` would otherwise repeat for each field.
  template <typename Use>
  Expr shared(const Expr& region, std::optional<FieldId> field, const Use& use) {
    const std::vector<FieldId> fields = fields_of(context_, region, field);
    if (field) return use(region, fields);
    const ir::Binder binder = ir::make_binder("region", Type::region());
    return ir::let(binder, region, use(ir::bound(binder), fields));
  }

  Expr translate(const typed::OfClass& form, const Type& type, Side side) {
    return ir::make(ir::OfClass{form.id, (*this)(form.region, side)}, type);
  }

  Expr translate(const typed::TypeTest& form, const Type&, Side side) {
    return type_test((*this)(form.region, side), form.classes, side);
  }

  Expr translate(const typed::Operation& form, const Type& type, Side side) {
    const Expr result = ir::make(ir::Operation{form.op, all(form.operands, side)}, type);
    return form.op == Op::RegionOf ? made_from(form.operands, result) : result;
  }

  Expr translate(const typed::Conditional& form, const Type& type, Side side) {
    return ir::make(
        ir::Conditional{(*this)(form.condition, side), (*this)(form.then, side), (*this)(form.otherwise, side)}, type);
  }

  Expr translate(const typed::Apply& form, const Type& type, Side side) {
    return ir::make(ir::Apply{form.function, all(form.arguments, side)}, type);
  }

  Expr translate(const typed::PredicateUse& form, const Type& type, Side side) {
    const ir::PredicateId lowered = lower_predicate(context_, form.predicate, side);
    std::vector<Expr> arguments;
    for (const typed::Expr& argument : form.arguments) {
      const auto* sided = std::get_if<typed::OnSide>(&argument->form);
      arguments.push_back(sided != nullptr ? (*this)(sided->value, sided->side) : (*this)(argument, side));
    }
    const auto* target = chosen<typed::GlobalRead>();
    if (target == nullptr || current_ != nullptr ||
        !ir::Reads(context_.out.logic).of(lowered).contains(ir::Variable::global(target->global, Side::Right))) {
      return ir::make(ir::PredicateUse{lowered, std::move(arguments)}, type);
    }
    // The predicate reads the global that is being chosen, so its body must see the choice.
    const typed::Predicate& predicate = context_.program.predicates[form.predicate];
    if (!predicate.body) {
      context_.diagnostics.error("unsupported", chosen_target_->range,
                                 fmt::format("`HavocR` cannot choose a global that the inductive predicate `{}` reads; "
                                             "choose a local and assign it",
                                             predicate.name));
      return ir::boolean(false);
    }
    std::vector<ir::Binder> binders;
    binders.reserve(predicate.parameters.size());
    for (const typed::Binding& parameter : predicate.parameters) binders.push_back(bind(parameter.symbol));
    Expr body = (*this)(predicate.body, side);
    for (std::size_t i = 0; i < binders.size(); ++i) body = ir::let(binders[i], arguments[i], body);
    return body;
  }

  static Expr translate(const typed::MethodCall&, const Type&, Side) {
    throw std::logic_error("a formula calls a method");
  }

  // A quantifier ranges over well-formed values. The members of a global region need no test for allocation.
  static Expr within_range(const typed::Binding& binding, const Expr& variable, Side side) {
    const Type& type = binding.symbol->type;
    if (!type.holds_references()) return ir::boolean(true);
    if (type.kind != Type::Kind::Object || binding.symbol->nullable) {
      return ir::make(ir::WellFormed{side, variable}, Type::boolean());
    }
    const bool is_allocated = binding.value && std::holds_alternative<typed::GlobalRead>(binding.value->form);
    return ir::conjunction({is_allocated ? ir::boolean(true) : ir::member(variable, ir::alloc(side)),
                            ir::make(ir::HasClass{type.class_id(), variable}, Type::boolean())});
  }

  Expr translate(const typed::Quantifier& form, const Type& type, Side side) {
    ir::Quantifier quantifier{form.quantity};
    std::vector<Expr> guards;
    for (const typed::Binding& binding : form.bindings) {
      const Side own = binding.side.value_or(side);
      const Expr region = binding.value ? (*this)(binding.value, own) : nullptr;
      const Expr variable = ir::bound(quantifier.binders.emplace_back(bind(binding.symbol, true)));
      if (region) guards.push_back(ir::member(variable, region));
      guards.push_back(within_range(binding, variable, own));
    }
    const Expr body = (*this)(form.body, side);
    const Expr guard = ir::conjunction(guards);
    quantifier.body = form.quantity == Quantity::Forall ? ir::implies(guard, body) : ir::conjunction({guard, body});
    for (const std::vector<typed::Expr>& trigger : form.triggers) quantifier.triggers.push_back(all(trigger, side));
    return ir::make(std::move(quantifier), type);
  }

  Expr translate(const typed::Let& form, const Type&, Side side) {
    std::vector<std::pair<ir::Binder, Expr>> definitions;
    for (const typed::Binding& binding : form.bindings) {
      Expr value = (*this)(binding.value, binding.side.value_or(side));
      definitions.emplace_back(bind(binding.symbol, are_well_formed({binding.value})), std::move(value));
    }
    Expr body = (*this)(form.body, side);
    for (const auto& [binder, value] : definitions | std::views::reverse) body = ir::let(binder, value, body);
    return body;
  }

  Expr translate(const typed::OnSide& form, const Type&, Side) { return (*this)(form.value, form.side); }

  Expr translate(const typed::Agree& form, const Type& type, Side) {
    return ir::make(ir::Agree{{(*this)(form.values.left, Side::Left), (*this)(form.values.right, Side::Right)}}, type);
  }

  Expr translate(const typed::AgreeOn& form, const Type& type, Side) {
    const BySide<Expr> regions{(*this)(form.regions.left, Side::Left), (*this)(form.regions.right, Side::Right)};
    std::set<FieldId> fields;
    for (const Side side : kSides)
      std::ranges::copy(fields_of(context_, regions[side], form.field), std::inserter(fields, fields.end()));
    std::vector<Expr> parts;
    parts.reserve(fields.size());
    for (const FieldId field : fields) parts.push_back(ir::make(ir::AgreeOn{field, regions}, type));
    return ir::conjunction(parts);
  }

  Context& context_;
  const Names& names_;
  std::unordered_map<const typed::SymbolInfo*, Bound> bound_;
  std::vector<std::pair<ir::Binder, Expr>>* current_ = nullptr;  // Within `old`: the locals that it reads.
  typed::Target chosen_target_;
  Expr chosen_value_;
};

ir::PredicateId lower_predicate(Context& context, typed::PredicateId id, Side side) {
  const typed::Predicate& predicate = context.program.predicates[id];
  if (predicate.relational) side = Side::Left;
  const auto [entry, is_new] = context.predicates.try_emplace({id, side});
  if (!is_new) return entry->second;
  // The entry comes first, as the rules of an inductive predicate use it.
  entry->second = context.out.logic.predicates.add({});
  const Names none;
  Translator translator(context, none);
  ir::Predicate lowered{.name = context.modules.owner(predicate), .range = predicate.range};
  for (const typed::Binding& parameter : predicate.parameters)
    lowered.parameters.push_back(translator.bind(parameter.symbol));
  if (predicate.body) lowered.body = translator(predicate.body, side);
  for (const typed::Rule& rule : predicate.rules) lowered.rules.push_back({rule.name, translator(rule.formula, side)});
  context.out.logic.predicates[entry->second] = std::move(lowered);
  // Rules that read no state define one predicate for both sides.
  if (!predicate.body && ir::Reads(context.out.logic).of(entry->second).empty())
    context.predicates.emplace(std::pair(id, other(side)), entry->second);
  return entry->second;
}

}  // namespace

Expr translate(Context& context, const Names& names, const typed::Expr& expr, Side side) {
  return Translator(context, names)(expr, side);
}

Expr translate_choosing(Context& context, const Names& names, const typed::Expr& formula, const typed::Target& target,
                        const Expr& value) {
  Translator translator(context, names);
  translator.choose(target, value);
  return translator(formula, Side::Left);
}

Expr use_of(Context& context, typed::PredicateId id, Side side) {
  return ir::make(ir::PredicateUse{lower_predicate(context, id, side), {}}, Type::boolean());
}

Expr default_value(const Context& context, const Type& type, std::optional<FunctionId> extern_default) {
  if (extern_default) return ir::make(ir::Apply{*extern_default, {}}, type);
  switch (type.kind) {
    case Type::Kind::Unit:
      return ir::make(ir::UnitValue{}, type);
    case Type::Kind::Bool:
      return ir::boolean(false);
    case Type::Kind::Int:
      return ir::integer(0);
    case Type::Kind::Reference:
    case Type::Kind::Object:
      return ir::make(ir::Null{}, type);
    case Type::Kind::Region:
      return ir::union_of({});
    case Type::Kind::Array:
      return ir::operation(Op::Make, {ir::integer(0), default_value(context, type.element())});
    case Type::Kind::Named:
      break;
  }
  return ir::make(ir::Apply{context.program.defaults.at(type.sort_id()), {}}, type);
}

Expr read_field(const Context& context, FieldId field, Side side, const Expr& object) {
  return ir::make(ir::FieldRead{ir::Variable::field(field, side), object}, context.layout.fields[field].type);
}

Expr type_test(const Expr& region, const std::vector<ClassId>& classes, Side side) {
  std::vector<Expr> allowed{ir::operation(Op::RegionOf, {ir::null()})};
  for (const ClassId id : classes) allowed.push_back(ir::make(ir::OfClass{id, ir::alloc(side)}, Type::region()));
  return ir::operation(Op::Subset, {region, ir::union_of(allowed)});
}

std::vector<FieldId> fields_of(const Context& context, const Expr& region, std::optional<FieldId> field) {
  std::vector<FieldId> fields = field ? std::vector{*field} : context.layout.fields.ids();
  std::set<ClassId> classes;
  if (add_classes(context.layout, region, classes)) {
    std::erase_if(fields, [&](FieldId each) { return !classes.contains(context.layout.fields[each].owner); });
  }
  return fields;
}

Expr for_objects_with(const Context& context, FieldId field, const Expr& region,
                      const std::function<Expr(const Expr&)>& body) {
  const ClassId owner = context.layout.fields[field].owner;
  const ir::Binder binder = ir::make_binder("object", Type::object(owner));
  const Expr object = ir::bound(binder);
  const Expr guard =
      ir::conjunction({ir::member(object, region), ir::make(ir::HasClass{owner, object}, Type::boolean())});
  return ir::quantify(Quantity::Forall, {binder}, ir::implies(guard, body(object)));
}

}  // namespace whyrel::frontend::lowering
