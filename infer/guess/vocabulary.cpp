#include "infer/guess/vocabulary.h"

#include <algorithm>
#include <utility>

#include "frontend/typed/walk.h"
#include "infer/samples/pairing.h"
#include "infer/terms/rewrite.h"

namespace whyrel::infer {
namespace {

using Kind = Term::Kind;

constexpr std::size_t kLargestTerm = 14;
constexpr std::size_t kLargestLookahead = 60;
constexpr std::size_t kMostTerms = 70;  // Of one side, besides the variables.

bool is_sided(const Expr& part) {
  return as<typed::OnSide>(part) != nullptr || as<typed::Agree>(part) != nullptr || as<typed::AgreeOn>(part) != nullptr;
}

// Calls `visit` on each largest part that is about one side.
void for_each_unary(const Expr& formula, const std::function<void(const Expr&, Side)>& visit) {
  if (const auto* sided = as<typed::OnSide>(formula)) return visit(sided->value, sided->side);
  for (const Side side : kSides) {
    if (const auto* values = as<typed::Agree>(formula)) visit(values->values[side], side);
    if (const auto* fields = as<typed::AgreeOn>(formula))
      visit(typed::make(typed::Image{fields->regions[side], fields->field}, Type::region()), side);
  }
  if (const auto* quantifier = as<typed::Quantifier>(formula)) {
    for (const typed::Binding& binding : quantifier->bindings) {
      if (binding.value) visit(binding.value, *binding.side);
    }
    return for_each_unary(quantifier->body, visit);
  }
  if (const auto* let = as<typed::Let>(formula)) return for_each_unary(let->body, visit);
  if (!is_sided(formula)) typed::for_each_child(formula, [&](const Expr& child) { for_each_unary(child, visit); });
}

Kind kind_of(const Expr& expr) {
  if (is_variable(expr)) return Kind::Variable;
  if (const auto* earlier = as<typed::Old>(expr)) return std::max(Kind::Path, kind_of(earlier->value));
  if (as<typed::FieldRead>(expr) != nullptr || operands_of(expr, Op::Length) != nullptr) return Kind::Path;
  if (expr->type == Type::boolean()) return Kind::Test;
  const Exprs* factors = operands_of(expr, Op::Multiply);
  const bool is_sum = operands_of(expr, Op::Add) != nullptr || operands_of(expr, Op::Subtract) != nullptr ||
                      operands_of(expr, Op::Negate) != nullptr ||
                      (factors != nullptr && (constant_of(factors->front()) || constant_of(factors->back())));
  return is_sum ? Kind::Sum : Kind::Computed;
}

bool has_locals(const Expr& expr) {
  return std::ranges::any_of(free_symbols(expr),
                             [](const Symbol& symbol) { return symbol->kind != typed::SymbolInfo::Kind::Parameter; });
}

// In a postcondition the heap is the last one, so a value that was worked out from the first must say so.
Expr from_first_state(const Expr& value) {
  return rewrite(value, Side::Left, [](const Expr& part, Side) {
    const bool reads_state = as<typed::FieldRead>(part) != nullptr || as<typed::IndexRead>(part) != nullptr ||
                             as<typed::GlobalRead>(part) != nullptr;
    return reads_state ? old(part) : nullptr;
  });
}

}  // namespace

// A list with no term twice.
class Vocabulary::Terms {
 public:
  explicit Terms(const Vocabulary& vocabulary) : vocabulary_(vocabulary) {}

  void add(const Expr& written, Side side, std::optional<Kind> kind = std::nullopt) {
    const Expr expr = written ? vocabulary_.here(written, side) : nullptr;
    if (!expr || expr->type == Type::unit() || constant_of(expr) || as<typed::Null>(expr) != nullptr ||
        as<typed::Boolean>(expr) != nullptr)
      return;
    if (size_of(expr) > (kind == Kind::Lookahead ? kLargestLookahead : kLargestTerm)) return;
    Term term{expr, side, kind.value_or(kind_of(expr)), text_of(vocabulary_.program(), expr),
              vocabulary_.changes(expr, side)};
    const bool has_room =
        term.kind == Kind::Variable || term.kind == Kind::Lookahead || texts_[side].size() < kMostTerms;
    if (has_room && texts_[side].insert(term.text).second) all.push_back(std::move(term));
  }

  std::vector<Term> all;

 private:
  const Vocabulary& vocabulary_;
  BySide<std::set<std::string>> texts_;
};

Vocabulary::Vocabulary(const typed::Program& program, const Site& site)
    : program_(program),
      site_(site),
      spec_(*site.spec),
      changes_{Changes(program, site.body.left), Changes(program, site.body.right)} {
  const auto add = [&](const Expr& expr, Side side) {
    typed::for_each_within(expr, [&](const Expr& part) {
      parts_[side].push_back(part);
      if (const auto* read = as<typed::FieldRead>(part)) fields_.insert(read->field);
      if (const auto* image = as<typed::Image>(part)) {
        for (const FieldId id : image->field ? std::vector{*image->field} : program.layout.fields.ids())
          fields_.insert(id);
      }
    });
  };
  for (const Side side : spec_.sides()) {
    for (const Expr& expr : expressions_in(program, site.body[side] + spec_.code[side])) add(expr, side);
    for (const Expr& region : spec_.regions[side]) add(region, side);
    // What a callee uses is known by name here too.
    for (const typed::MethodId callee : callees_of(program, spec_.code[side])) {
      for (const Expr& expr : expressions_in(program, *program.methods[callee].body)) {
        typed::for_each_within(expr, [&](const Expr& part) {
          if (as<typed::GlobalRead>(part) != nullptr) parts_[side].push_back(part);
          if (const auto* read = as<typed::FieldRead>(part)) fields_.insert(read->field);
        });
      }
    }
  }
  for (const Expr& formula : spec_formulas()) for_each_unary(unfold(program, formula), add);
}

Exprs Vocabulary::spec_formulas() const {
  Exprs all = spec_.stated;
  for (const auto* clauses : {&spec_.postconditions, &spec_.preconditions}) {
    for (const typed::Clause& clause : *clauses) all.push_back(clause.formula);
  }
  return all;
}

Expr Vocabulary::here(const Expr& expr, Side side) const {
  const std::set<Symbol> free = free_symbols(expr);
  bool fits = !typed::calls_method(expr);
  const Expr placed = rewrite(expr, side, [&](const Expr& part, Side where) -> Expr {
    const std::vector<Symbol>& scope = site_.scope[where];
    const auto named = [&](const std::string& name) {
      return std::ranges::find(scope, name, &typed::SymbolInfo::name);
    };
    if (const auto* global = as<typed::GlobalRead>(part))
      fits = fits && named(program_.layout.globals[global->global].name) == scope.end();
    if (as<typed::Old>(part) != nullptr) fits = fits && site_.point.kind != Point::Kind::Entry;
    const auto* read = as<typed::SymbolRead>(part);
    if (read == nullptr || !free.contains(read->symbol)) return nullptr;
    const auto found = named(read->symbol->name);
    // A local that is named after a `new` cannot be written.
    fits =
        fits && found != scope.end() && (*found)->type == part->type && (*found)->name.find(' ') == std::string::npos;
    return fits ? variable(*found) : part;
  });
  return fits ? placed : nullptr;
}

bool Vocabulary::changes(const Expr& expr, Side side) const {
  if (site_.point.kind == Point::Kind::Entry) return true;
  if (site_.point.kind != Point::Kind::Exit) return changes_[side].affect(expr);
  Bindings fixed;
  for (const Symbol& parameter : spec_.signatures[side].parameters)
    fixed[parameter] = variable(bound_variable("", parameter->type));
  return free_symbols(expr).contains(spec_.signatures[side].result) || changes_[side].affect(substitute(expr, fixed));
}

bool Vocabulary::changes(const Expr& formula) const {
  const Expr plain = unfold(program_, formula);
  bool found =
      site_.connects && !site_.unary() && as<typed::Quantifier>(plain) != nullptr && depends_on_pairs(program_, plain);
  for_each_unary(plain, [&](const Expr& part, Side side) { found = found || changes(part, side); });
  return found;
}

std::vector<Term> Vocabulary::variables() const {
  Terms terms(*this);
  for (const Side side : site_.sides()) {
    std::set<Symbol> at_end{spec_.signatures[side].result};
    typed::Block code = site_.after[side];
    if (site_.guards[side])
      code.insert(code.begin(), {typed::While{.guard = site_.guards[side], .body = site_.body[side]}});
    const std::set<Symbol> live = live_before(code, std::move(at_end));
    for (const Symbol& symbol : site_.scope[side]) {
      const bool is_spent =
          site_.point.kind == Point::Kind::Loop && !live.contains(symbol) && changes_[side].assigns(symbol);
      if (!is_spent) terms.add(variable(symbol), side);
    }
    for (const Expr& part : parts_[side]) {
      if (as<typed::GlobalRead>(part) != nullptr) terms.add(part, side);
    }
  }
  for (const Term& term : std::vector(terms.all)) {
    if (term.expr->type.kind != Type::Kind::Object) continue;
    if (const auto& array = program_.layout.classes[term.expr->type.class_id()].array)
      terms.add(field(program_, term.expr, array->slots), term.side);
  }
  return std::move(terms.all);
}

void Vocabulary::add_lookahead(Terms& terms) const {
  for (const Term& term : std::vector(terms.all)) {
    const Side side = term.side;
    if (term.kind > Kind::Path || as<typed::Old>(term.expr) != nullptr) continue;
    if (site_.point.kind == Point::Kind::Exit) {
      const typed::Command start{typed::Declare{spec_.signatures[side].result}};
      const Expr value =
          term.changes ? value_before(program_, typed::Block{start} + spec_.code[side], side, term.expr) : nullptr;
      if (value) terms.add(from_first_state(value), side, Kind::Lookahead);
    } else if (term.kind == Kind::Variable || term.expr->type.kind == Type::Kind::Array) {
      for (const typed::Block* code : {&site_.body[side], &site_.after[side]}) {
        const Expr value = value_before(program_, *code, side, term.expr);
        if (value && kind_of(value) != Kind::Sum) terms.add(value, side, Kind::Lookahead);
      }
    }
  }
}

std::vector<Term> Vocabulary::terms(Breadth breadth) const {
  Terms terms(*this);
  const std::vector<Term> roots = variables();
  for (const Term& term : roots) terms.add(term.expr, term.side);
  for (const Term& term : roots) {
    if (term.expr->type.kind == Type::Kind::Array && term.kind == Kind::Variable)
      terms.add(apply(Op::Length, {term.expr}), term.side);
    if (term.expr->type.kind != Type::Kind::Object) continue;
    const Class& declared = program_.layout.classes[term.expr->type.class_id()];
    for (const FieldId id : declared.fields) {
      if (declared.array || fields_.contains(id)) terms.add(field(program_, term.expr, id), term.side);
    }
    if (site_.point.kind == Point::Kind::Exit && term.changes) terms.add(apply(Op::RegionOf, {term.expr}), term.side);
  }
  for (const Side side : site_.sides()) {
    const Changes anywhere(program_, spec_.code[side]);
    if (anywhere.allocates()) terms.add(fresh_objects(), side);
    for (const Term& term : std::vector(terms.all)) {
      const bool has_first_value =
          term.side == side && term.kind <= Kind::Path && !has_locals(term.expr) && anywhere.affect(term.expr);
      if (has_first_value && (site_.point.kind == Point::Kind::Loop || term.changes)) terms.add(old(term.expr), side);
    }
    const auto is_spent = [&](const Expr& part) {
      return is_variable(part) && changes(part, side) && std::ranges::none_of(roots, [&](const Term& root) {
               return root.side == side && root.text == text_of(program_, part);
             });
    };
    for (const Expr& part : parts_[side]) {
      const Expr placed = here(part, side);
      const bool is_literal = operands_of(part, Op::RegionOf) != nullptr || as<typed::Image>(part) != nullptr ||
                              as<typed::Alloc>(part) != nullptr;
      if (!placed || contains(placed, is_spent) || is_literal) continue;
      if (part->type != Type::boolean() || (breadth != Breadth::Plain && is_comparison(part))) terms.add(placed, side);
      const auto* slot = as<typed::IndexRead>(placed);
      if (slot != nullptr && breadth != Breadth::Plain && changes(slot->index, side))
        terms.add(element(program_, slot->object, plus(slot->index, -1)), side);
    }
    // The other side's code shows what its variables are to this side's.
    for (const Expr& part : breadth != Breadth::Plain ? parts_[other(side)] : Exprs{}) {
      const Expr placed = kind_of(part) == Kind::Computed && part->type == Type::integer() ? here(part, side) : nullptr;
      if (placed && !contains(placed, is_spent)) terms.add(placed, side);
    }
  }
  if (breadth != Breadth::Plain) add_lookahead(terms);
  return std::move(terms.all);
}

Exprs Vocabulary::tests() const {
  Exprs all;
  std::set<std::string> texts;
  const std::function<void(const Expr&, Side)> add = [&](const Expr& test, Side side) {
    if (const Expr placed = here(test, side); placed && as<typed::Boolean>(placed) == nullptr) {
      if (texts.insert(text_of(program_, on(side, placed))).second) all.push_back(on(side, placed));
    }
    const auto* operation = as<typed::Operation>(test);
    if (operation == nullptr || operation->op > Op::Or) return;
    for (const Expr& operand : operation->operands) add(operand, side);
  };
  for (const Side side : site_.sides()) {
    if (site_.guards[side]) add(site_.guards[side], side);
    const Changes anywhere(program_, spec_.code[side]);
    for (const Expr& test : tests_in(site_.body[side] + spec_.code[side])) {
      add(test, side);
      if (site_.point.kind == Point::Kind::Loop && !has_locals(test) && anywhere.affect(test)) add(old(test), side);
    }
  }
  return all;
}

Exprs halves_of_implication(const Expr& formula) {
  const auto* sided = as<typed::OnSide>(formula);
  const Exprs* halves = operands_of(sided != nullptr ? sided->value : formula, Op::Implies);
  if (halves == nullptr) return {};
  return sided != nullptr ? Exprs{on(sided->side, halves->front()), on(sided->side, halves->back())} : *halves;
}

// One variable of each side gives way to another of its type that changes.
Exprs Vocabulary::variants_of(const Expr& hint) const {
  constexpr std::size_t kMost = 12;
  BySide<std::vector<Bindings>> swaps;
  for (const Term& term : variables()) {
    if (!term.changes || term.kind != Kind::Variable) continue;
    for (const Symbol& symbol : site_.scope[term.side]) {
      if (symbol->type == term.expr->type && symbol->name != term.text && free_symbols(hint).contains(symbol))
        swaps[term.side].push_back({{symbol, term.expr}});
    }
  }
  for (const Side side : kSides) {
    if (swaps[side].empty() || !swaps[other(side)].empty()) swaps[side].emplace_back();
  }
  Exprs all;
  for (const Bindings& left : swaps.left) {
    for (const Bindings& right : swaps.right) {
      if (all.size() < kMost && !(left.empty() && right.empty()))
        all.push_back(substitute(substitute(hint, left), right));
    }
  }
  return all;
}

Exprs Vocabulary::hints(Breadth breadth) const {
  Exprs all;
  const std::function<void(const Expr&)> add = [&](const Expr& formula) {
    for (const Expr& conjunct : conjuncts_of(formula)) {
      if (site_.unary() && !within_side(conjunct, *site_.unary())) continue;
      const Expr placed = here(conjunct);
      if (!placed) continue;
      all.push_back(placed);
      if (const Exprs halves = halves_of_implication(placed); !halves.empty()) add(halves.back());
      const bool spells_regions_once =
          contains(placed, [](const Expr& part) { return as<typed::AgreeOn>(part) != nullptr; });
      const bool names_predicate =
          contains(placed, [](const Expr& part) { return as<typed::PredicateUse>(part) != nullptr; });
      if (spells_regions_once || (!names_predicate && breadth == Breadth::Plain)) continue;
      for (const Expr& variant : variants_of(placed)) all.push_back(variant);
    }
  };
  for (const Expr& formula : spec_formulas()) {
    add(formula);
    if (breadth == Breadth::Full) add(unfold(program_, formula));
  }
  if (breadth == Breadth::Plain || site_.point.kind != Point::Kind::Loop) return all;
  for (const typed::Clause& clause : spec_.postconditions) {
    for (Expr goal : conjuncts_of(clause.formula)) {
      for (const Side side : spec_.sides()) goal = value_before(program_, site_.after[side], side, goal);
      if (goal && size_of(goal) <= 2 * kLargestLookahead) add(goal);
    }
  }
  return all;
}

Exprs Vocabulary::premises() const {
  Exprs all;
  for (const Expr& formula : spec_formulas()) {
    for (const Expr& conjunct : conjuncts_of(formula)) {
      const Exprs halves = halves_of_implication(conjunct);
      const Expr premise = halves.empty() ? nullptr : here(halves.front());
      if (premise && (!site_.unary() || within_side(premise, *site_.unary()))) all.push_back(premise);
    }
  }
  return all;
}

}  // namespace whyrel::infer
