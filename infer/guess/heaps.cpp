#include "infer/guess/heaps.h"

#include <algorithm>
#include <utility>

namespace whyrel::infer {
namespace {

class HeapAtoms {
 public:
  HeapAtoms(const Vocabulary& vocabulary, const std::vector<Column>& columns)
      : vocabulary_(vocabulary), layout_(vocabulary.program().layout), columns_(columns) {}

  std::vector<Atom> all() && {
    for (const Column& column : columns_) {
      if (column.expr->type.kind == Type::Kind::Object && column.kind <= Term::Kind::Computed) add_reference(column);
      if (is_region(column)) add_region(column);
    }
    return std::move(atoms_);
  }

 private:
  static bool is_region(const Column& column) {
    return column.expr->type == Type::region() && column.kind != Term::Kind::Lookahead &&
           operands_of(column.expr, Op::Union) == nullptr;
  }

  bool is_fresh_region(const Column& column) const {
    return column.text == text_of(vocabulary_.program(), fresh_objects());
  }

  bool allocates(Side side) const {
    return std::ranges::any_of(columns_, [&](const Column& it) { return it.side == side && is_fresh_region(it); });
  }

  void add(Side side, const Expr& formula, int cost) { atoms_.push_back({on(side, formula), cost}); }

  void add_reference(const Column& column) {
    const Side side = column.side;
    const int cost = column.kind == Term::Kind::Variable ? 0 : 3;
    add(side, apply(Op::NotEqual, {column.expr, null()}), cost + 1);
    for (const Column& that : columns_) {
      if (that.side != side) continue;
      if (is_region(that)) {
        add(side, apply(Op::Member, {column.expr, that.expr}), cost + 1);
        const Expr is_fresh =
            apply(Op::Or, {apply(Op::Equal, {column.expr, null()}), apply(Op::Member, {column.expr, that.expr})});
        add(side, is_fresh_region(that) ? is_fresh : apply(Op::Member, {column.expr, with_null(that.expr)}), cost + 2);
        if (cost == 0 && column.changes && !is_fresh_region(that) && allocates(side))
          add(side, apply(Op::Member, {column.expr, apply(Op::Union, {that.expr, fresh_objects()})}), 7);
        if (cost == 0 && that.changes) add(side, negation(apply(Op::Member, {column.expr, that.expr})), 5);
      }
      if (&that < &column && that.expr->type == column.expr->type && that.kind == Term::Kind::Variable)
        add(side, apply(Op::NotEqual, {that.expr, column.expr}), cost + 5);
    }
    if (cost != 0 || vocabulary_.site().unary()) return;
    add_agreements(side, apply(Op::RegionOf, {column.expr}), column.expr->type.class_id(), 6);
    if (!vocabulary_.site().connects) return;
    const Symbol partner = bound_variable("x", column.expr->type);
    const Expr paired =
        side == Side::Left ? agree(column.expr, variable(partner)) : agree(variable(partner), column.expr);
    atoms_.push_back({quantify(Quantity::Forall, {{partner, other(side), nullptr}}, negation(paired)), 8});
  }

  // `Agree` spells its region once, so the region must mean something on both sides.
  void add_agreements(Side side, const Expr& region, std::optional<ClassId> only, int cost) {
    const Expr right =
        side == Side::Left && !vocabulary_.site().unary() ? vocabulary_.here(region, Side::Right) : nullptr;
    if (!right) return;
    atoms_.push_back({typed::make(typed::AgreeOn{{region, right}, std::nullopt}, Type::boolean()), cost});
    for (const FieldId id : layout_.fields.ids()) {
      if (layout_.fields[id].owner == only.value_or(layout_.fields[id].owner))
        atoms_.push_back({typed::make(typed::AgreeOn{{region, right}, id}, Type::boolean()), cost + 2});
    }
  }

  void add_region(const Column& column) {
    const Side side = column.side;
    add_agreements(side, column.expr, std::nullopt, 1);
    for (const FieldId id : layout_.fields.ids()) {
      if (!layout_.fields[id].type.holds_references()) continue;
      const Expr image = typed::make(typed::Image{column.expr, id}, Type::region());
      add(side, apply(Op::Subset, {image, with_null(column.expr)}), 4);
      for (const Column& that : columns_) {
        if (that.side == side && &that != &column && is_region(that) && column.changes)
          add(side, apply(Op::Subset, {image, with_null(apply(Op::Union, {column.expr, that.expr}))}), 9);
      }
    }
    for (const Column& that : columns_) {
      if (that.side != side || &that == &column || !is_region(that)) continue;
      add(side, apply(Op::Subset, {column.expr, with_null(that.expr)}), 6);
      if (&that < &column) add(side, apply(Op::Disjoint, {that.expr, column.expr}), 7);
    }
    if (!is_fresh_region(column) || layout_.classes.size() < 2) return;
    for (const ClassId id : layout_.classes.ids())
      add_agreements(side, typed::make(typed::OfClass{id, column.expr}, Type::region()), id, 5);
  }

  const Vocabulary& vocabulary_;
  const Layout& layout_;
  const std::vector<Column>& columns_;
  std::vector<Atom> atoms_;
};

}  // namespace

std::vector<Atom> heap_atoms(const Vocabulary& vocabulary, const std::vector<Column>& columns) {
  return HeapAtoms(vocabulary, columns).all();
}

}  // namespace whyrel::infer
