// The clauses of methods and loops.
#include "frontend/check/commands.h"

namespace whyrel::frontend::checking {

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
  if (name != nullptr && expressions_.scope().find(*place.side, name->text)) return std::nullopt;
  const typed::Expr expr = expressions_.infer(written, place);
  if (!expr) return std::nullopt;
  if (const auto* global = std::get_if<typed::GlobalRead>(&expr->form)) {
    return typed::Location{typed::GlobalLocation{global->global}, expr->range};
  }
  if (std::holds_alternative<typed::Alloc>(expr->form)) return typed::Location{typed::AllocLocation{}, expr->range};
  if (const auto* image = std::get_if<typed::Image>(&expr->form)) {
    context_.formulas.push_back(expr);
    return typed::Location{typed::FieldLocation{image->region, image->field}, expr->range};
  }
  // An extern constant is not state, so naming it is as idle as naming a parameter.
  if (name == nullptr || !std::holds_alternative<typed::Apply>(expr->form)) {
    context_.error(expr->range, "expected a location: a variable, or the image of a region such as {x}`f");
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
