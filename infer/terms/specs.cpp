#include "infer/terms/specs.h"

#include <algorithm>
#include <set>
#include <utility>

#include "frontend/loceq/local_equivalence.h"
#include "frontend/typed/walk.h"
#include "infer/terms/code.h"
#include "infer/terms/rewrite.h"
#include "interpreter/contracts.h"

namespace whyrel::infer {
namespace {

void add_invariant(Spec& spec, const typed::Program& program, const typed::Predicate& invariant, Side side) {
  const typed::PredicateId id{static_cast<std::uint32_t>(&invariant - &*program.predicates.begin())};
  const Expr use = typed::make(typed::PredicateUse{id, {}}, Type::boolean());
  const typed::Clause clause{invariant.relational ? use : on(side, use), invariant.range};
  spec.preconditions.push_back(clause);
  spec.postconditions.push_back(clause);
}

void add_regions(Exprs& regions, const typed::Effects& effects, const Bindings& names) {
  for (const Expr& region : regions_of(effects)) regions.push_back(substitute(region, names));
}

// What a method gives to its own spec and to that of its bimethods.
void add_method(Spec& spec, const typed::Program& program, typed::MethodId id, Side side) {
  for (const typed::Predicate* invariant : interpreter::invariants(program, id))
    add_invariant(spec, program, *invariant, side);
  const typed::Method& method = program.methods[id];
  if (!method.body) return;
  for (const typed::Method* declaration : interpreter::declarations(program, id)) {
    const Bindings names = renaming(declaration->signature, spec.signatures[side]);
    add_regions(spec.regions[side], declaration->effects, names);
    const auto own = [&](const typed::Clause& clause) {
      return typed::Clause{on(side, substitute(clause.formula, names)), clause.range};
    };
    if (spec.relational) continue;
    for (const typed::Clause& clause : declaration->preconditions) spec.preconditions.push_back(own(clause));
    for (const typed::Clause& clause : declaration->postconditions) spec.postconditions.push_back(own(clause));
  }
  const Bindings names = renaming(method.signature, spec.signatures[side]);
  spec.code[side] = map_block(
      *method.body, [&](const Expr& expr) { return substitute(expr, names); }, std::identity());
  typed::for_each_command(spec.code[side], [&](const typed::Command& command) {
    if (const auto* loop = as<typed::While>(command)) {
      for (const typed::Clause& clause : loop->invariants) spec.stated.push_back(on(side, clause.formula));
    }
  });
}

void add_bimethod(Spec& spec, const typed::Program& program, const typed::Bimethod& bimethod) {
  spec.relational = true;
  spec.range = bimethod.range;
  spec.signatures = bimethod.signatures;
  spec.preconditions = bimethod.preconditions;
  spec.postconditions = bimethod.postconditions;
  for (const typed::Predicate* coupling : interpreter::couplings(program, bimethod))
    add_invariant(spec, program, *coupling, Side::Left);
  for (const Side side : kSides) {
    if (bimethod.methods[side]) add_method(spec, program, *bimethod.methods[side], side);
    if (bimethod.effects) add_regions(spec.regions[side], (*bimethod.effects)[side], {});
    if (bimethod.body) spec.code[side] = project(*bimethod.body, side);
  }
}

std::vector<std::int64_t> constants_in(const typed::Program& program, const Spec& spec) {
  Exprs all = formulas_of(spec.preconditions);
  for (const typed::Clause& clause : spec.postconditions) all.push_back(clause.formula);
  for (const Side side : kSides) {
    typed::Block code = spec.code[side];
    for (const typed::MethodId id : callees_of(program, spec.code[side])) code = code + *program.methods[id].body;
    for (const Expr& expr : expressions_in(program, code)) all.push_back(expr);
  }
  std::set<std::int64_t> found{0, 1};
  for (const Expr& expr : all) {
    typed::for_each_within(expr, [&](const Expr& part) {
      if (const auto constant = constant_of(part)) found.insert(*constant);
    });
  }
  return {found.begin(), found.end()};
}

// With the definitions of its predicates put in, and each formula once.
std::vector<typed::Clause> plain_clauses(const typed::Program& program, const std::vector<typed::Clause>& clauses) {
  std::vector<typed::Clause> plain;
  std::set<std::string> texts;
  for (const typed::Clause& clause : clauses) {
    const Expr formula = unfold(program, clause.formula);
    if (texts.insert(text_of(program, formula)).second) plain.push_back({formula, clause.range});
  }
  return plain;
}

}  // namespace

Exprs regions_of(const typed::Effects& effects) {
  Exprs regions;
  for (const std::vector<typed::Location>* locations : {&effects.reads, &effects.writes}) {
    for (const typed::Location& location : *locations) {
      if (const auto* fields = std::get_if<typed::FieldLocation>(&location.form)) regions.push_back(fields->region);
    }
  }
  return regions;
}

std::string owner_of(const typed::Program& program, Member member) {
  const auto name = [&](const auto& it) { return program.units[it.unit].name + "." + it.name; };
  return std::visit(Overloaded{[&](typed::MethodId id) { return name(program.methods[id]); },
                               [&](typed::BimethodId id) { return name(program.bimethods[id]); }},
                    member);
}

Spec spec_of(const typed::Program& program, Member member) {
  Spec spec{.owner = owner_of(program, member)};
  if (const auto* id = std::get_if<typed::MethodId>(&member)) {
    spec.range = program.methods[*id].range;
    spec.signatures.left = program.methods[*id].signature;
    add_method(spec, program, *id, Side::Left);
  } else {
    add_bimethod(spec, program, program.bimethods[std::get<typed::BimethodId>(member)]);
  }
  spec.constants = constants_in(program, spec);
  return spec;
}

bool names_predicate(const Expr& formula) {
  return contains(formula, [](const Expr& part) { return as<typed::PredicateUse>(part) != nullptr; });
}

bool have_one_signature(const typed::Method& one, const typed::Method& another) {
  const auto alike = [](const Symbol& a, const Symbol& b) { return a->type == b->type && a->nullable == b->nullable; };
  return std::ranges::equal(one.signature.parameters, another.signature.parameters, alike) &&
         alike(one.signature.result, another.signature.result);
}

typed::Bimethod equivalence_of(const typed::Program& program, BySide<typed::MethodId> methods) {
  typed::Bimethod spec = frontend::mutual_equivalence(program, methods);
  // A predicate's name may mean another thing on the right, so only its definition can be asked of that side.
  for (typed::Clause& clause : spec.preconditions) {
    const Exprs* halves = operands_of(clause.formula, Op::And);
    if (halves != nullptr && names_predicate(unfold(program, clause.formula))) clause.formula = Expr(halves->front());
  }
  spec.preconditions = plain_clauses(program, spec.preconditions);
  spec.postconditions = plain_clauses(program, spec.postconditions);
  return spec;
}

}  // namespace whyrel::infer
