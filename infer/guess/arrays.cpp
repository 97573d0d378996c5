// The quantified guesses that heaps.h declares.
#include <algorithm>
#include <set>
#include <utility>

#include "frontend/typed/walk.h"
#include "infer/guess/heaps.h"
#include "infer/terms/rewrite.h"

namespace whyrel::infer {
namespace {

constexpr int kQuantifierCost = 14;

class ArrayAtoms {
 public:
  ArrayAtoms(const Vocabulary& vocabulary, const Column& counter, const Exprs& starts, std::vector<Atom>& atoms)
      : vocabulary_(vocabulary),
        program_(vocabulary.program()),
        site_(vocabulary.site()),
        counter_(counter),
        side_(counter.side),
        starts_(starts),
        atoms_(atoms) {}

  void add_all() {
    typed::for_each_command(site_.body[side_], [&](const typed::Command& command) {
      const auto* copy = as<typed::Assign>(command);
      const Expr mark = copy != nullptr && is_counter(copy->value) ? vocabulary_.here(copy->target, side_) : nullptr;
      if (mark) marks_.push_back(mark);
    });
    collect(site_.body[side_], {});
    if (site_.guards[side_]) add_reads_and_tests(site_.guards[side_], {});
    for (const Expr& slot : slots_) add_slot(slot);
    if (slots_.empty()) return;
    for (const Expr& hint : vocabulary_.hints(Breadth::Full)) add_bounded(hint);
    for (const Expr& premise : vocabulary_.premises()) add_bounded(premise);
  }

 private:
  bool is_counter(const Expr& part) const { return is_variable(part) && text_of(program_, part) == counter_.text; }
  bool has_counter(const Expr& expr) const {
    return contains(expr, [&](const Expr& part) { return is_counter(part); });
  }

  // As it is at the loop's head, with the bound variable for the counter.
  Expr general(const Expr& expr, const typed::Block& before) const {
    const Expr at_head = value_before(program_, before, side_, expr);
    const Expr placed = at_head ? vocabulary_.here(at_head, side_) : nullptr;
    if (!placed) return nullptr;
    return rewrite(placed, side_,
                   [&](const Expr& part, Side) { return is_counter(part) ? variable(index_[side_]) : nullptr; });
  }

  bool is_general(const Expr& expr) const { return expr && free_symbols(expr).contains(index_[side_]); }

  static Expr from_first_arrays(const Expr& value) {
    return rewrite(value, Side::Left,
                   [](const Expr& part, Side) { return as<typed::IndexRead>(part) != nullptr ? old(part) : nullptr; });
  }

  void add_slot_once(const Expr& slot) {
    const auto same = [&](const Expr& it) { return text_of(program_, it) == text_of(program_, slot); };
    if (is_general(slot) && as<typed::IndexRead>(slot) != nullptr && std::ranges::none_of(slots_, same))
      slots_.push_back(slot);
  }

  void add_reads_and_tests(const Expr& expr, const typed::Block& before) {
    typed::for_each_within(expr, [&](const Expr& part) {
      if (as<typed::IndexRead>(part) != nullptr) add_slot_once(general(part, before));
      const Expr test = is_comparison(part) ? general(part, before) : nullptr;
      if (!is_general(test) || !contains(test, [](const Expr& it) { return as<typed::IndexRead>(it) != nullptr; }))
        return;
      for (const Expr& outcome : {test, negation(test)}) {
        add_ranges(on(side_, outcome), nullptr);
        for (const Expr& mark : marks_) {
          const Expr is_set = apply(Op::LessEqual, {number(0), mark});
          add(plus(mark, 1), counter_.expr, on(side_, outcome));
          atoms_.push_back({on(side_, implies(is_set, substitute(outcome, {{index_[side_], mark}}))), kQuantifierCost});
        }
      }
    });
  }

  void collect(const typed::Block& block, typed::Block before) {
    for (const typed::Command& command : block) {
      typed::for_each_evaluated(command, [&](const Expr& expr) { add_reads_and_tests(expr, before); });
      if (const auto* branch = as<typed::If>(command)) {
        for (const typed::Block* arm : {&branch->then, &branch->otherwise}) collect(*arm, before);
      }
      if (const auto* store = as<typed::IndexAssign>(command)) {
        const Expr index = general(store->index, before);
        const Expr object = general(store->object, before);
        if (is_general(index) && object) add_store(element(program_, object, index), general(store->value, before));
      }
      before.push_back(command);
    }
  }

  // The elements of the other side's arrays, at the same index.
  Exprs opposite_slots(const Expr& slot) const {
    Exprs all;
    if (site_.unary()) return all;
    for (const Term& term : vocabulary_.variables()) {
      if (term.side != side_ && term.expr->type == as<typed::IndexRead>(slot)->object->type)
        all.push_back(element(program_, term.expr, variable(index_[term.side])));
    }
    return all;
  }

  Expr across(const Expr& own, const Expr& opposite) const {
    return side_ == Side::Left ? agree(own, opposite) : agree(opposite, own);
  }

  void add_store(const Expr& slot, const Expr& value) {
    add_slot_once(slot);
    if (!value) return;
    for (const Expr& each : {value, from_first_arrays(value)})
      add_ranges(on(side_, apply(Op::Equal, {slot, each})), slot);
    for (const Expr& opposite : opposite_slots(slot)) add_ranges(across(value, opposite), slot);
  }

  void add_slot(const Expr& slot) {
    const Expr& object = as<typed::IndexRead>(slot)->object;
    const Expr plain = element(program_, object, variable(index_[side_]));
    if (vocabulary_.changes(plain, side_)) add_ranges(on(side_, apply(Op::Equal, {plain, old(plain)})), slot);
    for (const Expr& opposite : opposite_slots(slot)) add_ranges(across(plain, opposite), slot);
    for (const Expr& another : slots_) {
      if (another == slot) break;
      if (another->type == slot->type) add_ranges(on(side_, apply(Op::Equal, {another, slot})), nullptr);
    }
  }

  void add(const Expr& low, const Expr& high, const Expr& body) {
    const Expr index = variable(index_[side_]);
    const Expr range = on(side_, apply(Op::And, {apply(Op::LessEqual, {low, index}), apply(Op::Less, {index, high})}));
    Expr formula;
    if (const Expr own = within_side(body, side_)) {
      formula = on(side_, quantify(Quantity::Forall, {{index_[side_], std::nullopt, nullptr}},
                                   implies(within_side(range, side_), own)));
    } else {
      const Expr premise = all_of({agree(variable(index_.left), variable(index_.right)), range});
      formula = quantify(Quantity::Forall, {{index_.left, Side::Left, nullptr}, {index_.right, Side::Right, nullptr}},
                         implies(premise, body));
    }
    atoms_.push_back({formula, kQuantifierCost});
  }

  // With `slot`, the ranges also reach to the ends of its array.
  void add_ranges(const Expr& body, const Expr& slot) {
    const Expr& counter = counter_.expr;
    for (const Expr& start : starts_) {
      add(start, counter, body);
      add(start, plus(counter, -1), body);
      add(plus(counter, 1), plus(start, 1), body);
    }
    if (!slot) return;
    const auto& [object, index] = *as<typed::IndexRead>(slot);
    const Expr length = field(program_, object, program_.layout.classes[object->type.class_id()].array->length);
    const Expr cursor = substitute(index, {{index_[side_], counter}});
    for (const Expr& edge : {cursor, plus(cursor, 1)}) {
      add(number(0), edge, body);
      add(edge, length, body);
    }
  }

  // The quantified parts of a formula, with the counter in place of a bound. They may also be false.
  void add_bounded(const Expr& formula) {
    const auto add_part = [&](const Expr& part, Side side, bool is_relational) {
      std::set<std::string> bounds;
      typed::for_each_within(part, [&](const Expr& test) {
        if (!is_comparison(test)) return;
        for (const Expr& end : as<typed::Operation>(test)->operands) {
          const Expr placed = vocabulary_.here(end, side_);
          if (!placed || constant_of(end) || has_counter(end) || !bounds.insert(text_of(program_, end)).second)
            continue;
          const Expr bounded = rewrite(part, side, [&](const Expr& it, Side where) {
            return where == side_ && text_of(program_, it) == text_of(program_, end) ? counter_.expr : nullptr;
          });
          const Expr whole = vocabulary_.here(is_relational ? bounded : on(side, bounded));
          if (whole) atoms_.insert(atoms_.end(), {{whole, kQuantifierCost}, {negation(whole), kQuantifierCost + 2}});
        }
      });
    };
    const Expr plain = unfold(program_, formula);
    if (as<typed::Quantifier>(plain) != nullptr) return add_part(plain, Side::Left, true);
    rewrite(plain, Side::Left, [&](const Expr& part, Side side) -> Expr {
      const auto* quantifier = as<typed::Quantifier>(part);
      if (quantifier != nullptr && side == side_ && !quantifier->bindings.front().side) add_part(part, side, false);
      return quantifier != nullptr ? part : nullptr;
    });
  }

  const Vocabulary& vocabulary_;
  const typed::Program& program_;
  const Site& site_;
  const Column& counter_;
  Side side_;
  const Exprs& starts_;
  std::vector<Atom>& atoms_;
  BySide<Symbol> index_{bound_variable("ix", Type::integer()), bound_variable("ix", Type::integer())};
  Exprs marks_;  // The variables that remember a value of the counter.
  Exprs slots_;  // The elements that the loop reads or writes at an index that depends on the counter.
};

}  // namespace

std::vector<Atom> array_atoms(const Vocabulary& vocabulary,
                              const std::vector<std::pair<const Column*, Exprs>>& starts) {
  std::vector<Atom> atoms;
  for (const auto& [counter, firsts] : starts) ArrayAtoms(vocabulary, *counter, firsts, atoms).add_all();
  return atoms;
}

}  // namespace whyrel::infer
