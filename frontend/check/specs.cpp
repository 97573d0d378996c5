// The clauses of methods and loops.
#include <algorithm>
#include <iterator>

#include "frontend/check/commands.h"
#include "frontend/typed/walk.h"

namespace whyrel::frontend::checking {
namespace {

bool mentions_result(const typed::Expr& expr) {
  bool found = false;
  typed::for_each_within(expr, [&](const typed::Expr& part) {
    const auto* read = std::get_if<typed::SymbolRead>(&part->form);
    found = found || (read != nullptr && read->symbol->kind == typed::SymbolInfo::Kind::Result);
  });
  return found;
}

// A method's effects are evaluated on entry, where `result` leads to no object. A fresh one needs no effect.
typed::Expr without_result(const typed::Expr& region) {
  if (!mentions_result(region)) return region;
  if (const auto* image = std::get_if<typed::Image>(&region->form))
    return typed::make(typed::Image{without_result(image->region), image->field}, Type::region(), region->range);
  typed::Operation rest{Op::RegionOf};
  const auto* written = std::get_if<typed::Operation>(&region->form);
  if (written != nullptr && written->op == Op::Union)
    rest = {Op::Union, {without_result(written->operands[0]), without_result(written->operands[1])}};
  if (written != nullptr && written->op == Op::RegionOf)
    std::ranges::remove_copy_if(written->operands, std::back_inserter(rest.operands), mentions_result);
  return typed::make(std::move(rest), Type::region(), region->range);
}

}  // namespace

std::vector<typed::Clause> Commands::clauses(const std::vector<syntax::Clause>& written, const Place& place) {
  std::vector<typed::Clause> all;
  all.reserve(written.size());
  for (const syntax::Clause& clause : written)
    all.push_back({expressions_.formula(clause.formula, place), clause.range});
  return all;
}

std::optional<typed::Clause> Commands::variant(const syntax::Spec& spec, const Place& place) {
  if (spec.variants.empty()) return std::nullopt;
  const syntax::Clause& first = spec.variants.front();
  if (spec.variants.size() > 1) {
    context_.error(spec.variants[1].range, "there can be only one variant", {{first.range, "the first is here"}});
  }
  return typed::Clause{expressions_.formula(first.formula, place, Type::integer()), first.range};
}

std::optional<typed::Location> Commands::location(const syntax::Expr& written, const Place& place) {
  const auto* name = std::get_if<syntax::Name>(&written->form);
  if (const typed::Symbol symbol = name != nullptr ? expressions_.scope().find(*place.side, name->text) : nullptr) {
    context_.note(*name, symbol->range);
    return std::nullopt;
  }
  Place inner = place;
  inner.has_result = true;
  const typed::Expr expr = expressions_.infer(written, inner);
  if (!expr) return std::nullopt;
  if (const auto* global = std::get_if<typed::GlobalRead>(&expr->form)) {
    return typed::Location{typed::GlobalLocation{global->global}, expr->range};
  }
  if (std::holds_alternative<typed::Alloc>(expr->form)) return typed::Location{typed::AllocLocation{}, expr->range};
  const auto fields = [&](const typed::Expr& region, std::optional<FieldId> field) {
    context_.formulas.push_back(expr);
    return typed::Location{typed::FieldLocation{place.has_result ? region : without_result(region), field},
                           expr->range};
  };
  if (const auto* image = std::get_if<typed::Image>(&expr->form)) return fields(image->region, image->field);
  if (const auto* read = std::get_if<typed::FieldRead>(&expr->form)) {
    return fields(typed::make(typed::Operation{Op::RegionOf, {read->object}}, Type::region(), read->object->range),
                  read->field);
  }
  // An extern constant is not state, so naming it is as idle as naming a parameter.
  if (name == nullptr || !std::holds_alternative<typed::Apply>(expr->form)) {
    context_.error(expr->range,
                   "expected a location: a variable, a field such as x.f, or the image of a region such as {x}`f");
  }
  return std::nullopt;
}

typed::Effects Commands::effects(const syntax::Spec& spec, const Place& place, bool relational) {
  typed::Effects all;
  for (const syntax::EffectClause& clause : spec.effects) {
    if (!all.range.known()) all.range = clause.range;
    if (clause.effects.barred && !relational) {
      context_.error(clause.range, "these effects have two halves, but they describe the code of one side");
    }
    for (const syntax::Effect& effect : clause.effects[*place.side]) {
      const std::optional<typed::Location> found = location(effect.location, place);
      if (found && effect.reads) all.reads.push_back(*found);
      if (found && effect.writes) all.writes.push_back(*found);
    }
  }
  return all;
}

}  // namespace whyrel::frontend::checking
