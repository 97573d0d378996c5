#include "vcgen/ir/reads.h"

#include "vcgen/ir/build.h"

namespace whyrel::ir {

std::set<Variable> Reads::of(const Expr& expr) {
  std::set<Variable> out;
  collect(expr, out);
  return out;
}

const std::set<Variable>& Reads::of(PredicateId id) {
  // A recursive use finds the entry still empty, and adds nothing.
  const auto [entry, is_new] = predicates_.try_emplace(id);
  if (is_new) {
    const Predicate& predicate = logic_.predicates[id];
    std::set<Variable> out;
    if (predicate.body) collect(predicate.body, out);
    for (const Rule& rule : predicate.rules) collect(rule.formula, out);
    entry->second = std::move(out);
  }
  return entry->second;
}

void Reads::collect(const Expr& expr, std::set<Variable>& out) {
  std::visit(Overloaded{
                 [&](const Read& form) { out.insert(form.variable); },
                 [&](const FieldRead& form) { out.insert(form.field); },
                 [&](const Image& form) { out.insert(form.field); },
                 [&](const WellFormed& form) {
                   if (form.value->type.holds_references()) out.insert(Variable::alloc(form.side));
                 },
                 [&](const PredicateUse& form) { out.merge(std::set(of(form.predicate))); },
                 [&](const Agree& form) {
                   if (form.values.left->type.holds_references()) out.insert(Variable::refperm());
                 },
                 [&](const AgreeOn& form) {
                   out.insert(Variable::refperm());
                   for (const Side side : kSides) out.insert(Variable::field(form.field, side));
                 },
                 [&](const Paired&) { out.insert(Variable::refperm()); },
                 [](const auto&) {},
             },
             expr->form);
  for_each_child(expr, [&](const Expr& child) { collect(child, out); });
}

}  // namespace whyrel::ir
