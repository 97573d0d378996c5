// Variables, operators and reads of the heap.
#include "frontend/check/expressions.h"

#include <fmt/core.h>

#include "frontend/syntax/limits.h"
#include "frontend/typed/walk.h"

namespace whyrel::frontend::checking {
namespace {

// The type of all operands and of the result, for an operator that has just one such signature.
std::pair<Type, Type> signature_of(Op op) {
  switch (op) {
    case Op::Less:
    case Op::LessEqual:
    case Op::Greater:
    case Op::GreaterEqual:
      return {Type::integer(), Type::boolean()};
    case Op::Add:
    case Op::Subtract:
    case Op::Multiply:
    case Op::Divide:
    case Op::Modulo:
    case Op::Negate:
      return {Type::integer(), Type::integer()};
    case Op::Union:
    case Op::Intersection:
    case Op::Difference:
      return {Type::region(), Type::region()};
    case Op::Subset:
    case Op::Disjoint:
      return {Type::region(), Type::boolean()};
    default:
      return {Type::boolean(), Type::boolean()};
  }
}

// Only `null` and arrays built from it lack a class, so giving them one confuses no classes.
typed::Expr retyped(const typed::Expr& expr, const Type& type) {
  if (expr->type == type) return expr;
  typed::Form form = expr->form;
  if (auto* operation = std::get_if<typed::Operation>(&form)) {
    if (operation->op == Op::Get || operation->op == Op::Set) {
      operation->operands.front() =
          retyped(operation->operands.front(), operation->op == Op::Get ? Type::array(type) : type);
    }
    if (operation->op != Op::Get) operation->operands.back() = retyped(operation->operands.back(), type.element());
  } else if (auto* conditional = std::get_if<typed::Conditional>(&form)) {
    for (typed::Expr* arm : {&conditional->then, &conditional->otherwise}) *arm = retyped(*arm, type);
  } else if (auto* let = std::get_if<typed::Let>(&form)) {
    let->body = retyped(let->body, type);
  } else if (auto* old = std::get_if<typed::Old>(&form)) {
    old->value = retyped(old->value, type);
  } else if (auto* sided = std::get_if<typed::OnSide>(&form)) {
    sided->value = retyped(sided->value, type);
  }
  return typed::make(std::move(form), type, expr->range);
}

// In code, each operand's goals depend on all the operands before it.
void limit_short_circuits(std::size_t operands, const Place& place, Range range, Diagnostics& diagnostics) {
  if (!place.code || operands <= syntax::limits::kDepth) return;
  diagnostics.error(
      "limit", {range.file, range.begin, range.begin},
      fmt::format("this condition is too long: the limit in code is {} operands", syntax::limits::kDepth));
}

}  // namespace

Expressions::Expressions(Context& context, UnitId unit)
    : context_(context),
      in_bimodule_(context.program.units[unit].kind == UnitKind::Bimodule),
      visibility_(context, unit),
      scope_(context, in_bimodule_) {}

typed::Expr Expressions::infer(const syntax::Expr& expr, const Place& place) {
  const std::size_t count = ++inferred_;
  Expr result = std::visit([&](const auto& form) { return infer(form, expr->range, place); }, expr->form);
  if (!result && inferred_ == count) context_.explore(expr.get(), [&] { explore(expr, place); });
  return result;
}

void Expressions::explore(const syntax::Expr& expr, const Place& place) {
  if (const auto* call = std::get_if<syntax::Call>(&expr->form)) {
    for (const std::vector<syntax::Expr>& group : call->groups) {
      const Side side = &group == &call->groups.front() ? Side::Left : Side::Right;
      for (const syntax::Expr& argument : group) infer(argument, place.on(place.side.value_or(side)));
    }
    return;
  }
  const std::size_t count = inferred_;
  const auto is_read_at = [&](const Place& other) {
    return std::visit([&](const auto& form) { return infer(form, expr->range, other); }, expr->form) ||
           inferred_ != count;
  };
  if (is_read_at({place.side.value_or(Side::Left)})) return;
  // A variable of the other side, or a relational form.
  is_read_at(std::holds_alternative<syntax::Name>(expr->form) ? Place{other(place.side.value_or(Side::Left))}
                                                              : Place{});
}

typed::Expr Expressions::check(const syntax::Expr& expr, const Type& expected, const Place& place) {
  return convert(infer(expr, place), expected);
}

typed::Expr Expressions::formula(const syntax::Expr& expr, const Place& place, const Type& type) {
  Expr result = check(expr, type, place);
  if (result) context_.formulas.push_back(result);
  return result;
}

std::optional<Type> Expressions::common_type(const Type& first, const Type& second) {
  if (first == second || (first.is_reference() && second.kind == Type::Kind::Reference)) return first;
  if (first.kind == Type::Kind::Reference && second.is_reference()) return second;
  if (first.kind != Type::Kind::Array || second.kind != Type::Kind::Array) return std::nullopt;
  const std::optional<Type> element = common_type(first.element(), second.element());
  return element ? std::optional(Type::array(*element)) : std::nullopt;
}

typed::Expr Expressions::convert(const Expr& expr, const Type& expected) {
  if (!expr || expected == unknown_type()) return nullptr;
  if (common_type(expr->type, expected) == expected) return retyped(expr, expected);
  return mismatch(expr, "type " + context_.show(expected));
}

bool Expressions::unify(Expr& first, Expr& second, Range range) {
  if (!first || !second) return false;
  const std::optional<Type> type = common_type(first->type, second->type);
  if (!type) {
    context_.error(range, fmt::format("cannot compare type {} with type {}", context_.show(first->type),
                                      context_.show(second->type)));
    return false;
  }
  first = retyped(first, *type);
  second = retyped(second, *type);
  return true;
}

std::nullptr_t Expressions::mismatch(const Expr& found, const std::string& expected) {
  const bool unbraced = found->type.is_reference() && expected == "type `rgn`";
  context_.error(found->range, fmt::format("expected {}, but this has type {}{}", expected, context_.show(found->type),
                                           unbraced ? "; `{e}` is the region that holds just `e`" : ""));
  if (unbraced) context_.diagnostics.suggest(found->range, {Remedy::Kind::Enclose, found->range, "{", "}"});
  return nullptr;
}

std::nullptr_t Expressions::needs_side(Range range, const std::string& what, bool is_whole) {
  context_.error(range, fmt::format("{} belongs to one side, so a relational formula must say which: use "
                                    "`[< e <]`, `[> e >]`, `<| P <]`, `[> P |>`, `Both` or `=:=`",
                                    what));
  if (!is_whole) return nullptr;
  context_.diagnostics.suggest(range, {Remedy::Kind::Enclose, range, "[< ", " <]"});
  context_.diagnostics.suggest(range, {Remedy::Kind::Enclose, range, "[> ", " >]"});
  return nullptr;
}

std::nullptr_t Expressions::needs_formula(Range range, const std::string& what) {
  return context_.error(range, fmt::format("{} may stand only in a formula, not in code", what));
}

bool Expressions::complete(const Exprs& all) { return std::ranges::count(all, nullptr) == 0; }

typed::Expr Expressions::node(typed::Form form, const Type& type, Range range) {
  return type == unknown_type() ? nullptr : typed::make(std::move(form), type, range);
}

typed::Expr Expressions::operation(Op op, Exprs operands, const Type& type, Range range) {
  return complete(operands) ? node(typed::Operation{op, std::move(operands)}, type, range) : nullptr;
}

typed::Expr Expressions::infer(syntax::Literal literal, Range range, const Place& /*place*/) {
  if (literal == syntax::Literal::Unit) return node(typed::UnitValue{}, Type::unit(), range);
  if (literal == syntax::Literal::Null) return node(typed::Null{}, Type::reference(), range);
  return node(typed::Boolean{literal == syntax::Literal::True}, Type::boolean(), range);
}

typed::Expr Expressions::infer(const syntax::Integer& integer, Range range, const Place& /*place*/) {
  return node(typed::Integer{integer.digits}, Type::integer(), range);
}

typed::Expr Expressions::infer(const syntax::Name& name, Range /*range*/, const Place& place) {
  return variable(name, place);
}

typed::Expr Expressions::variable(const syntax::Name& name, const Place& place) {
  const std::string& text = name.text;
  const GlobalId* global = find(context_.globals, text);
  if (!place.side) {
    if (scope_.find(Side::Left, text) || scope_.find(Side::Right, text) || global != nullptr || text == "alloc") {
      return needs_side(name.range, "`" + text + "`");
    }
  } else if (const typed::Symbol symbol = scope_.find(*place.side, text)) {
    context_.note(name, symbol->range);
    if (symbol->kind == typed::SymbolInfo::Kind::Result && !place.has_result) {
      return context_.error(name.range, fmt::format("`result` has no value yet in {}", place.timeless));
    }
    return node(typed::SymbolRead{symbol}, symbol->type, name.range);
  } else if (global != nullptr) {
    context_.note(name, context_.program.layout.globals[*global].range);
    return node(typed::GlobalRead{*global}, context_.program.layout.globals[*global].type, name.range);
  }

  const syntax::Call bare{name, {{}}};
  const Extern* constant = find(context_.externs, text);
  if (constant != nullptr && constant->parameters.empty()) return *extern_call(bare, name.range, place);
  if (text == "alloc") return node(typed::Alloc{}, Type::region(), name.range);
  if (text == "True" || text == "False") return node(typed::Boolean{text == "True"}, Type::boolean(), name.range);
  if (const auto use = place.code ? std::nullopt : predicate_use(bare, name.range, place)) return *use;
  if (constant != nullptr) return *extern_call(bare, name.range, place);

  if (place.side && scope_.find(other(*place.side), text)) {
    return context_.error(name.range, fmt::format("`{}` is declared only on the {}, but is used on the {}", text,
                                                  name_of(other(*place.side)), name_of(*place.side)));
  }
  Suggestion suggestion(text, context_.diagnostics);
  scope_.suggest(place.side.value_or(Side::Left), suggestion);
  for (const char* word : {"alloc", "true", "false", "null"}) suggestion.consider(word);
  return context_.unknown("variable", name, suggestion.consider_all(context_.globals).consider_all(context_.externs));
}

typed::Expr Expressions::infer(const syntax::Select& select, Range range, const Place& place) {
  if (!place.side) return needs_side(range, "a field");
  const Layout& layout = context_.program.layout;
  const Expr object = infer(select.object, place);
  context_.note(select.object, object, select.field);
  const std::optional<FieldId> id = context_.resolve(context_.fields, "field", select.field);
  if (!object || !id) return nullptr;
  const Field& field = layout.fields[*id];
  if (object->type != Type::object(field.owner)) {
    context_.error(range,
                   fmt::format("`{}` is a field of the class `{}`, but the object here has type {}{}", field.name,
                               layout.classes[field.owner].name, context_.show(object->type),
                               object->type == Type::region() ? "; a region's image is written with a backquote" : ""));
    const Range dot{range.file, select.object->range.end, select.field.range.begin};
    if (object->type == Type::region() && dot.end == Position{dot.begin.line, dot.begin.column + 1})
      context_.diagnostics.suggest(range, {.range = dot, .text = "`"});
    return nullptr;
  }
  return node(typed::FieldRead{object, *id}, field.type, range);
}

typed::Expr Expressions::infer(const syntax::Index& index, Range range, const Place& place) {
  const Layout& layout = context_.program.layout;
  const Expr object = infer(index.object, place);
  const Expr position = check(index.index, Type::integer(), place);
  if (!object || !position) return nullptr;
  if (object->type.kind == Type::Kind::Array) {
    // Out of range, the element need not be null, and then it could not be given any class.
    return lacks_class(object->type) ? mismatch(object, "an array of some class")
                                     : operation(Op::Get, {object, position}, object->type.element(), range);
  }
  if (!place.side) return needs_side(range, "an array's element");
  if (object->type.kind != Type::Kind::Object || !layout.classes[object->type.class_id()].array) {
    return mismatch(object, "an array, or an object of an array class");
  }
  const FieldId slots = layout.classes[object->type.class_id()].array->slots;
  return node(typed::IndexRead{object, position}, layout.fields[slots].type.element(), range);
}

typed::Expr Expressions::infer(const syntax::Image& image, Range range, const Place& place) {
  if (!place.side) return needs_side(range, "an image");
  const Expr region = check(image.region, Type::region(), place);
  context_.note(image.region, region, image.field);
  const bool any = image.field.text == "any";
  const std::optional<FieldId> field = any ? std::nullopt : context_.resolve(context_.fields, "field", image.field);
  return region && (any || field) ? node(typed::Image{region, field}, Type::region(), range) : nullptr;
}

typed::Expr Expressions::infer(const syntax::OfClass& of, Range range, const Place& place) {
  if (!place.side) return needs_side(range, "`of`");
  const std::optional<ClassId> id = context_.resolve(context_.classes, "class", of.name);
  const Expr region = check(of.region, Type::region(), place);
  return id && region ? node(typed::OfClass{*id, region}, Type::region(), range) : nullptr;
}

typed::Expr Expressions::reference(const syntax::Expr& expr, const Place& place) {
  const Expr result = infer(expr, place);
  return !result || result->type.is_reference() ? result : mismatch(result, "a reference");
}

typed::Expr Expressions::infer(const syntax::Operation& written, Range range, const Place& place) {
  const Op op = written.op;
  Exprs operands;
  if (op == Op::Implies && place.code) return needs_formula(range, "`->`");
  if (op == Op::Equal || op == Op::NotEqual) {
    operands = {infer(written.operands[0], place), infer(written.operands[1], place)};
    return unify(operands[0], operands[1], range) ? operation(op, operands, Type::boolean(), range) : nullptr;
  }
  if (op == Op::Member) {
    operands = {reference(written.operands[0], place), check(written.operands[1], Type::region(), place)};
    return operation(op, operands, Type::boolean(), range);
  }
  if (op == Op::RegionOf) {
    for (const syntax::Expr& member : written.operands) operands.push_back(reference(member, place));
    return operation(op, operands, Type::region(), range);
  }
  limit_short_circuits(written.operands.size(), place, range, context_.diagnostics);
  const auto [operand_type, result_type] = signature_of(op);
  Place inner = place;
  for (const syntax::Expr& operand : written.operands) {
    operands.push_back(check(operand, operand_type, inner));
    // One side may skip a later operand that the other evaluates.
    if (op == Op::And || op == Op::Or) inner.aligned = false;
  }
  return operation(op, std::move(operands), result_type, range);
}

typed::Expr Expressions::infer(const syntax::Chain& chain, Range range, const Place& place) {
  limit_short_circuits(chain.operands.size(), place, range, context_.diagnostics);
  Exprs operands;
  Place inner = place;
  for (const syntax::Expr& operand : chain.operands) {
    operands.push_back(check(operand, Type::integer(), inner));
    if (operands.size() == 2) inner.aligned = false;
  }
  if (!complete(operands)) return nullptr;
  Exprs links;
  for (std::size_t i = 0; i < chain.ops.size(); ++i) {
    if (place.code && i > 0 && typed::calls_method(operands[i])) {
      return context_.error(operands[i]->range,
                            "a call between two comparisons would run twice; assign its result to a variable first");
    }
    const Range span{range.file, operands[i]->range.begin, operands[i + 1]->range.end};
    links.push_back(operation(chain.ops[i], {operands[i], operands[i + 1]}, Type::boolean(), span));
  }
  return operation(Op::And, std::move(links), Type::boolean(), range);
}

typed::Expr Expressions::infer(const syntax::Conditional& written, Range range, const Place& place) {
  const Expr condition = check(written.condition, Type::boolean(), place);
  // The two sides may take different arms.
  Place inner = place;
  inner.aligned = false;
  const Expr then = infer(written.then, inner);
  const Expr otherwise = infer(written.otherwise, inner);
  if (!complete({condition, then, otherwise})) return nullptr;
  const Type type = common_type(then->type, otherwise->type).value_or(then->type);
  const Expr second = convert(otherwise, type);
  return second ? node(typed::Conditional{condition, convert(then, type), second}, type, range) : nullptr;
}

}  // namespace whyrel::frontend::checking
