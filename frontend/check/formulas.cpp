// Binders and the relational forms.
#include <fmt/core.h>

#include <set>

#include "frontend/check/expressions.h"
#include "frontend/typed/walk.h"

namespace whyrel::frontend::checking {
namespace {

using Kind = typed::SymbolInfo::Kind;

std::vector<Side> sides_of(const Place& place) {
  return place.side ? std::vector{*place.side} : std::vector{Side::Left, Side::Right};
}

// A binding names its side only in a relational formula.
std::optional<Side> binding_side(Side side, const Place& place) {
  return place.side ? std::nullopt : std::optional(side);
}

// Whether a solver can match on it.
bool is_application(const typed::Expr& term) {
  return std::visit(
      Overloaded{[](const typed::OnSide& sided) { return is_application(sided.value); },
                 [](const typed::Old& old) { return is_application(old.value); },
                 [](const typed::Operation& operation) {
                   return operation.op == Op::Member || operation.op == Op::Get || operation.op == Op::Length;
                 },
                 [](const typed::Apply&) { return true; }, [](const typed::PredicateUse&) { return true; },
                 [](const typed::FieldRead&) { return true; }, [](const typed::IndexRead&) { return true; },
                 [](const typed::Agree& agree) { return agree.values.left->type.is_reference(); },
                 [](const auto&) { return false; }},
      term->form);
}

}  // namespace

bool Expressions::is_relational(const Place& place, Range range, const std::string& what) {
  if (!place.side) return true;
  if (place.code) {
    needs_formula(range, what);
  } else {
    context_.error(range, fmt::format("{} is relational, but {}", what,
                                      in_bimodule_ ? "this formula is about one side only" : "this is not a bimodule"));
  }
  return false;
}

bool Expressions::bind(const std::vector<syntax::Binder>& binders, Side side, const Place& place,
                       typed::Quantifier& into) {
  const std::size_t errors = context_.diagnostics.error_count();
  bool regions_known = true;
  Names<Range> seen;
  for (const auto& [variable, region] : binders) {
    context_.is_new(seen, "the variable", variable.name);
    typed::Binding binding{context_.symbol(Kind::Bound, variable, false), binding_side(side, place)};
    if (region) {
      binding.value = check(region, Type::region(), place.on(side));
      regions_known = regions_known && binding.value;
      if (const Type& type = binding.symbol->type; !type.is_reference() && type != unknown_type()) {
        context_.error(variable.type.range, fmt::format("a region holds references, not {}", context_.show(type)));
      }
    }
    scope_.bind(side, binding.symbol);
    into.bindings.push_back(std::move(binding));
  }
  return regions_known && context_.diagnostics.error_count() == errors;
}

bool Expressions::add_trigger(const std::vector<syntax::Expr>& terms, const Place& place, typed::Quantifier& into) {
  Exprs trigger;
  std::set<typed::Symbol> mentioned;
  for (const syntax::Expr& written : terms) {
    const Expr term = infer(written, place);
    if (!term) return false;
    if (!is_application(term)) {
      context_.error(term->range, "a trigger is a use of a function or predicate, a field or array read, or `in`");
      return false;
    }
    typed::for_each_within(term, [&](const Expr& part) {
      if (const auto* read = std::get_if<typed::SymbolRead>(&part->form)) mentioned.insert(read->symbol);
    });
    trigger.push_back(term);
  }
  for (const typed::Binding& binding : into.bindings) {
    if (mentioned.contains(binding.symbol)) continue;
    context_.error(terms.front()->range,
                   fmt::format("this trigger does not mention the bound variable `{}`", binding.symbol->name),
                   {{binding.symbol->range, "bound here"}});
    return false;
  }
  into.triggers.push_back(std::move(trigger));
  return true;
}

typed::Expr Expressions::infer(const syntax::Quantifier& quantifier, Range range, const Place& place) {
  if (place.code) return needs_formula(range, "a quantifier");
  if (quantifier.binders.barred && !is_relational(place, range, "a quantifier with `|`")) return nullptr;
  if (!quantifier.binders.barred && !place.side) {
    return context_.error(range,
                          "a relational quantifier says on which side each variable is: write "
                          "`forall x: T | y: T. R`, where either half may be empty");
  }
  const Scope::Frame frame(scope_, range.end);
  typed::Quantifier result{quantifier.quantity};
  bool good = true;
  for (const Side side : sides_of(place)) good = bind(quantifier.binders[side], side, place, result) && good;
  for (const auto& terms : quantifier.triggers) good = add_trigger(terms, place, result) && good;
  result.body = check(quantifier.body, Type::boolean(), place);
  return good && result.body ? node(std::move(result), Type::boolean(), range) : nullptr;
}

typed::Binding Expressions::define(const syntax::Definition& definition, Side side, const Place& place) {
  Expr value = infer(definition.value, place.on(side));
  if (definition.type) value = convert(value, context_.resolve(*definition.type).type);
  if (value && value->type.kind == Type::Kind::Array && lacks_class(value->type)) {
    value = mismatch(value, "an array of some class (name it: `let a: K array = ...`)");
  }
  const syntax::Name& name = definition.name;
  return {std::make_shared<const typed::SymbolInfo>(
              typed::SymbolInfo{Kind::Bound, name.text, value ? value->type : unknown_type(), true, name.range}),
          binding_side(side, place), value};
}

typed::Expr Expressions::infer(const syntax::Let& let, Range range, const Place& place) {
  if (place.code) return needs_formula(range, "`let`");
  if (let.definitions.barred && !is_relational(place, range, "`let` with `|`")) return nullptr;
  const Scope::Frame frame(scope_, range.end);
  typed::Let result;
  for (const Side side : sides_of(place)) {
    if (!let.definitions[side]) continue;
    result.bindings.push_back(define(*let.definitions[side], side, place));
    scope_.bind(side, result.bindings.back().symbol);
  }
  const Expr body = result.body = infer(let.body, place);
  const bool good = std::ranges::all_of(result.bindings, [](const auto& binding) { return binding.value != nullptr; });
  return good && body ? node(std::move(result), body->type, range) : nullptr;
}

typed::Expr Expressions::infer(const syntax::OnSide& sided, Range range, const Place& place) {
  if (!is_relational(place, range, "a bracket that picks a side")) return nullptr;
  Expr value = infer(sided.value, place.on(sided.side));
  if (sided.formula) value = convert(value, Type::boolean());
  return value ? node(typed::OnSide{sided.side, value}, value->type, range) : nullptr;
}

typed::Expr Expressions::infer(const syntax::Constant& constant, Range range, const Place& place) {
  if (!is_relational(place, range, "a constant in brackets")) return nullptr;
  const Expr value = infer(constant.value, place);
  return value ? node(value->form, value->type, range) : nullptr;
}

typed::Expr Expressions::infer(const syntax::Both& both, Range range, const Place& place) {
  if (!is_relational(place, range, "`Both`")) return nullptr;
  Exprs halves;
  for (const Side side : kSides) {
    const Expr half = check(both.formula, Type::boolean(), place.on(side));
    halves.push_back(half ? node(typed::OnSide{side, half}, Type::boolean(), range) : nullptr);
  }
  return operation(Op::And, std::move(halves), Type::boolean(), range);
}

typed::Expr Expressions::infer(const syntax::Agree& agree, Range range, const Place& place) {
  if (!is_relational(place, range, agree.values.barred ? "`=:=`" : "`Agree`")) return nullptr;
  BySide<Expr> values{infer(agree.values[Side::Left], place.on(Side::Left)),
                      infer(agree.values[Side::Right], place.on(Side::Right))};
  if (!unify(values.left, values.right, range)) return nullptr;
  if (agree.values.barred || !std::holds_alternative<syntax::Image>(agree.values.left->form)) {
    return node(typed::Agree{values}, Type::boolean(), range);
  }
  const auto& left = std::get<typed::Image>(values.left->form);
  const auto& right = std::get<typed::Image>(values.right->form);
  return node(typed::AgreeOn{{left.region, right.region}, left.field}, Type::boolean(), range);
}

}  // namespace whyrel::frontend::checking
