// Uses of methods, predicates, externs and built-in functions. A user's name hides a built-in one.
#include <fmt/core.h>

#include <array>

#include "frontend/check/expressions.h"
#include "frontend/source/foreign_words.h"
#include "frontend/syntax/limits.h"

namespace whyrel::frontend::checking {
namespace {

struct ArrayFunction {
  const char* name;
  Op op;
  std::size_t arity;
};
constexpr std::array kArrayFunctions{ArrayFunction{"length", Op::Length, 1}, ArrayFunction{"get", Op::Get, 2},
                                     ArrayFunction{"set", Op::Set, 3}, ArrayFunction{"make", Op::Make, 2}};

std::string counted(std::size_t count) { return fmt::format("{} argument{}", count, count == 1 ? "" : "s"); }

std::size_t array_nesting(const Type& type) {
  return type.kind == Type::Kind::Array ? 1 + array_nesting(type.element()) : 0;
}

}  // namespace

typed::Expr Expressions::infer(const syntax::Call& call, Range range, const Place& place) {
  std::optional<Expr> result = place.code ? method_call(call, range, place) : predicate_use(call, range, place);
  if (!result) result = extern_call(call, range, place);
  if (!result) result = built_in_call(call, range, place);
  return result ? *result : unknown_callee(call.callee, place);
}

bool Expressions::has_arity(const syntax::Call& call, std::size_t count) {
  const syntax::Name& callee = call.callee;
  if (call.groups.size() > 1) {
    context_.error(callee.range, fmt::format("`{}` is not relational, so its arguments hold no `|`", callee.text));
    return false;
  }
  if (call.groups[0].size() == count) return true;
  context_.error(callee.range,
                 fmt::format("`{}` takes {}, but is given {}", callee.text, counted(count), call.groups[0].size()));
  return false;
}

std::optional<Expressions::Exprs> Expressions::arguments(const syntax::Call& call, const std::vector<Type>& types,
                                                         const Place& place) {
  if (!has_arity(call, types.size())) return std::nullopt;
  Exprs all;
  for (const Type& type : types) all.push_back(check(call.groups[0][all.size()], type, place));
  return complete(all) ? std::optional(std::move(all)) : std::nullopt;
}

std::optional<Expressions::Exprs> Expressions::sided_arguments(const syntax::Call& call,
                                                               const BySide<std::vector<Type>>& types,
                                                               const Place& place) {
  const bool none = call.groups.size() == 1 && call.groups[0].empty();
  if ((call.groups.size() != 2 && !none) || call.groups.front().size() != types.left.size() ||
      call.groups.back().size() != types.right.size()) {
    context_.error(call.callee.range, fmt::format("`{}` takes {}, then `|`, then {}", call.callee.text,
                                                  counted(types.left.size()), counted(types.right.size())));
    return std::nullopt;
  }
  Exprs all;
  for (const Side side : kSides) {
    const auto& written = side == Side::Left ? call.groups.front() : call.groups.back();
    for (std::size_t i = 0; i < written.size(); ++i) {
      const Expr value = check(written[i], types[side][i], place.on(side));
      all.push_back(value ? node(typed::OnSide{side, value}, value->type, value->range) : nullptr);
    }
  }
  return complete(all) ? std::optional(std::move(all)) : std::nullopt;
}

std::optional<typed::Expr> Expressions::method_call(const syntax::Call& call, Range range, const Place& place) {
  const typed::Program& program = context_.program;
  typed::MethodCall result{visibility_.method(call.callee, *place.side),
                           place.aligned ? visibility_.bimethod(call.callee) : std::nullopt};
  if (!result.method && !result.aligned) return std::nullopt;
  const typed::Signature& signature = result.aligned ? program.bimethods[*result.aligned].signatures[*place.side]
                                                     : program.methods[*result.method].signature;
  if (result.method && !same_types(signature, program.methods[*result.method].signature)) result.method.reset();
  std::vector<Type> types;
  types.reserve(signature.parameters.size());
  for (const typed::Symbol& parameter : signature.parameters) types.push_back(parameter->type);
  std::optional<Exprs> values = arguments(call, types, place);
  if (!values) return nullptr;
  result.arguments = std::move(*values);
  return node(std::move(result), signature.result->type, range);
}

std::optional<typed::Expr> Expressions::predicate_use(const syntax::Call& call, Range range, const Place& place) {
  const std::optional<PredicateId> id =
      place.side ? visibility_.predicate(call.callee, place.either_side ? std::nullopt : place.side)
                 : visibility_.relational_predicate(call.callee);
  if (!id) return std::nullopt;
  BySide<std::vector<Type>> types;
  for (const typed::Binding& parameter : context_.program.predicates[*id].parameters) {
    types[parameter.side.value_or(Side::Left)].push_back(parameter.symbol->type);
  }
  std::optional<Exprs> values = place.side ? arguments(call, types.left, place) : sided_arguments(call, types, place);
  return values ? node(typed::PredicateUse{*id, std::move(*values)}, Type::boolean(), range) : nullptr;
}

std::optional<typed::Expr> Expressions::extern_call(const syntax::Call& call, Range range, const Place& place) {
  const Extern* function = find(context_.externs, call.callee.text);
  if (function == nullptr) return std::nullopt;
  context_.note(call.callee, function->range);
  const std::vector<Type>& types = function->parameters;
  std::optional<Exprs> values;
  if (!function->left_count) {
    values = arguments(call, types, place);
  } else if (is_relational(place, range, fmt::format("the bipredicate `{}`", call.callee.text))) {
    const auto middle = types.begin() + static_cast<std::ptrdiff_t>(*function->left_count);
    values = sided_arguments(call, {{types.begin(), middle}, {middle, types.end()}}, place);
  }
  return values ? node(typed::Apply{function->id, std::move(*values)}, function->result, range) : nullptr;
}

std::optional<typed::Expr> Expressions::built_in_call(const syntax::Call& call, Range range, const Place& place) {
  const std::string& name = call.callee.text;
  for (const ArrayFunction& function : kArrayFunctions) {
    if (name != function.name) continue;
    return has_arity(call, function.arity) ? array_operation(function.op, call, range, place) : nullptr;
  }
  if (name == "Type") return type_test(call, range, place);
  if (name != "old" && name != "init" && name != "fresh") return std::nullopt;
  if (place.code) return needs_formula(range, "`" + name + "`");
  if (place.timeless != nullptr) {
    return context_.error(range, fmt::format("`{}` has no earlier state to refer to in {}", name, place.timeless));
  }
  if (name == "fresh") return fresh(call, range, place);
  const Expr value = has_arity(call, 1) ? infer(call.groups[0][0], place) : nullptr;
  return value ? node(typed::Old{value}, value->type, range) : nullptr;
}

// The object, or each object of the region, has been allocated since the method was entered.
typed::Expr Expressions::fresh(const syntax::Call& call, Range range, const Place& place) {
  if (!place.side) return needs_side(range, "`fresh`");
  const Expr value = has_arity(call, 1) ? infer(call.groups[0][0], place) : nullptr;
  if (!value) return nullptr;
  const auto region = [&](typed::Form form) { return node(std::move(form), Type::region(), range); };
  const Expr alloc = region(typed::Alloc{});
  const Expr objects = region(typed::Operation{Op::Difference, {alloc, region(typed::Old{alloc})}});
  if (value->type.is_reference()) return operation(Op::Member, {value, objects}, Type::boolean(), range);
  if (value->type != Type::region()) return mismatch(value, "a reference or a region");
  const Expr null = region(typed::Operation{Op::RegionOf, {node(typed::Null{}, Type::reference(), range)}});
  return operation(Op::Subset, {value, region(typed::Operation{Op::Union, {objects, null}})}, Type::boolean(), range);
}

typed::Expr Expressions::array_operation(Op op, const syntax::Call& call, Range range, const Place& place) {
  const std::vector<syntax::Expr>& written = call.groups[0];
  if (op == Op::Make) {
    const Exprs operands{check(written[0], Type::integer(), place), infer(written[1], place)};
    if (!complete(operands)) return nullptr;
    if (array_nesting(operands[1]->type) >= syntax::limits::kArrayNesting) {
      context_.diagnostics.error(
          "limit", range,
          fmt::format("arrays are nested too deeply: the limit is {} levels", syntax::limits::kArrayNesting));
      return nullptr;
    }
    return operation(op, operands, Type::array(operands[1]->type), range);
  }
  Exprs operands{infer(written[0], place)};
  if (op != Op::Length) operands.push_back(check(written[1], Type::integer(), place));
  if (op == Op::Set) operands.push_back(infer(written[2], place));
  if (!complete(operands)) return nullptr;
  Type type = operands[0]->type;
  if (type.kind != Type::Kind::Array) return mismatch(operands[0], "an array value");
  if (op == Op::Length) return operation(op, operands, Type::integer(), range);
  if (op == Op::Get) {
    // Out of range, the element need not be null, and then it could not be given any class.
    return lacks_class(type) ? mismatch(operands[0], "an array of some class")
                             : operation(op, operands, type.element(), range);
  }
  type = Type::array(common_type(type.element(), operands[2]->type).value_or(type.element()));
  return operation(op, {convert(operands[0], type), operands[1], convert(operands[2], type.element())}, type, range);
}

typed::Expr Expressions::type_test(const syntax::Call& call, Range range, const Place& place) {
  if (place.code) return needs_formula(range, "`Type`");
  if (!place.side) return needs_side(range, "`Type`");
  typed::TypeTest test;
  for (const std::vector<syntax::Expr>& group : call.groups) {
    const bool first = &group == &call.groups.front();
    const auto* name = group.size() == (first ? 2 : 1) ? std::get_if<syntax::Name>(&group.back()->form) : nullptr;
    if (name == nullptr) return context_.error(range, "expected a region and classes, as in `Type(G, K1 | K2)`");
    const std::optional<ClassId> id = context_.resolve(context_.classes, "class", *name);
    if (!id) return nullptr;
    test.classes.push_back(*id);
  }
  test.region = check(call.groups[0][0], Type::region(), place);
  return test.region ? node(test, Type::boolean(), range) : nullptr;
}

typed::Expr Expressions::unknown_callee(const syntax::Name& callee, const Place& place) {
  const std::string name = "`" + callee.text + "`";
  for (const Side side : kSides) {
    if (place.side == other(side) || !visibility_.predicate(callee, side)) continue;
    return place.code ? needs_formula(callee.range, "the predicate " + name) : needs_side(callee.range, name, false);
  }
  if (!place.code && visibility_.method(callee, place.side.value_or(Side::Left))) {
    return context_.error(callee.range,
                          fmt::format("the method {} may be called only in code, not in a formula", name));
  }
  if (visibility_.relational_predicate(callee)) {
    is_relational(place, callee.range, "the predicate " + name);
    return nullptr;
  }
  if (place.code && in_bimodule_ && visibility_.bimethod(callee)) {
    return context_.error(callee.range,
                          fmt::format("{} is only a bimethod, so it must be called on both sides at once, "
                                      "alone within `|_ _|`",
                                      name));
  }
  for (const UnitId unit : context_.program.units.ids()) {
    const Members& members = context_.members[unit];
    if (place.code ? !members.methods.contains(callee.text) : !members.predicates.contains(callee.text)) continue;
    context_.error(callee.range, fmt::format("{} is declared in `{}`, which is not imported here", name,
                                             context_.program.units[unit].name));
    // A client imports the interface if that declares the name too.
    const typed::Unit& home = context_.program.units[unit];
    const Members& published = context_.members[home.interface.value_or(unit)];
    const bool is_published =
        place.code ? published.methods.contains(callee.text) : published.predicates.contains(callee.text);
    context_.diagnostics.suggest(
        callee.range, {Remedy::Kind::Import, callee.range,
                       is_published ? context_.program.units[home.interface.value_or(unit)].name : home.name});
    return nullptr;
  }
  if (const std::string_view hint = foreign_word_hint(callee.text); place.code && !hint.empty())
    return context_.error(callee.range, fmt::format("{} is not a method: {}", name, hint));
  Suggestion suggestion(callee.text, context_.diagnostics);
  if (place.code) {
    visibility_.suggest_methods(*place.side, suggestion);
  } else {
    visibility_.suggest_predicates(place.side, suggestion);
    for (const char* word : {"old", "init", "fresh", "Type"}) suggestion.consider(word);
  }
  for (const ArrayFunction& function : kArrayFunctions) suggestion.consider(function.name);
  return context_.unknown(place.code ? "method or function" : "predicate or function", callee,
                          suggestion.consider_all(context_.externs));
}

}  // namespace whyrel::frontend::checking
