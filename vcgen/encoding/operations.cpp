// The encoding of operators.
#include <stdexcept>

#include "vcgen/encoding/encoder.h"

namespace whyrel::vcgen {

using smt::Kind;
using smt::Store;

// SMT-LIB's division agrees with truncation on a dividend that is not negative, and truncation is odd in the dividend.
// Division by zero is some unknown value.
Term Encoder::division(Op op, Term dividend, Term divisor) {
  const Kind kind = op == Op::Divide ? Kind::Divide : Kind::Modulo;
  const Term zero = store.integer(0);
  const Term is_zero = store.equal(divisor, zero);
  const Term direct = store.arithmetic(kind, {dividend, divisor});
  const Term mirrored = store.arithmetic(kind, {store.arithmetic(Kind::Negate, {dividend}), divisor});
  const Term natural = store.arithmetic(Kind::LessEqual, {zero, dividend});
  const Term truncated = store.ite(natural, direct, store.arithmetic(Kind::Negate, {mirrored}));
  if (is_zero == Store::kFalse) return truncated;
  if (!by_zero_.contains(op)) {
    by_zero_.emplace(op, background.declare(op == Op::Divide ? "div.0" : "mod.0", {Store::kInt}, Store::kInt,
                                            {Traits::Role::Undefined}));
  }
  return store.ite(is_zero, store.apply(by_zero_.at(op), {dividend}), truncated);
}

Value Encoder::region_operation(const ir::Operation& form, const Scope& scope) {
  if (form.op == Op::RegionOf) return Region::of(store, packed(form.operands, scope));
  if (form.op == Op::Member) {
    const Term member = term(form.operands[0], scope);
    return region(form.operands[1], scope).contains(member);
  }
  const Region left = region(form.operands[0], scope);
  const Region right = region(form.operands[1], scope);
  const auto inside = [right](Term member) { return right.contains(member); };
  switch (form.op) {
    case Op::Union:
      return left.unite(store, right);
    case Op::Intersection:
      return left.filter(store, inside, right.weight() + 1);
    case Op::Difference:
      return left.filter(
          store, [this, inside](Term member) { return store.negation(inside(member)); }, right.weight() + 1);
    case Op::Subset:
      return left.all(inside);
    case Op::Disjoint:
      return left.all([&](Term member) {
        const Term shared = inside(member);
        return store.implies(shared, store.equal(member, values.null()));
      });
    default:
      throw std::logic_error("not an operator on regions");
  }
}

Value Encoder::operation(const ir::Operation& form, const Type& type, const Scope& scope) {
  if (form.op >= Op::RegionOf && form.op <= Op::Disjoint) return region_operation(form, scope);
  if (form.op == Op::Equal || form.op == Op::NotEqual) {
    const Value left = value(form.operands[0], scope);
    const Term equal = values.equal(form.operands[0]->type, left, value(form.operands[1], scope));
    return form.op == Op::Equal ? equal : store.negation(equal);
  }
  const Terms operands = packed(form.operands, scope);
  switch (form.op) {
    case Op::Not:
      return store.negation(operands[0]);
    case Op::And:
      return store.conjunction(operands);
    case Op::Or:
      return store.disjunction(operands);
    case Op::Implies:
      return store.implies(operands[0], operands[1]);
    case Op::Iff:
      return store.equal(operands[0], operands[1]);
    case Op::Less:
      return store.arithmetic(Kind::Less, operands);
    case Op::LessEqual:
      return store.arithmetic(Kind::LessEqual, operands);
    case Op::Greater:
      return store.arithmetic(Kind::Less, {operands[1], operands[0]});
    case Op::GreaterEqual:
      return store.arithmetic(Kind::LessEqual, {operands[1], operands[0]});
    case Op::Add:
      return store.arithmetic(Kind::Add, operands);
    case Op::Subtract:
      return store.arithmetic(Kind::Subtract, operands);
    case Op::Multiply:
      return store.arithmetic(Kind::Multiply, operands);
    case Op::Negate:
      return store.arithmetic(Kind::Negate, operands);
    case Op::Divide:
    case Op::Modulo:
      return division(form.op, operands[0], operands[1]);
    case Op::Length:
      return values.length(form.operands[0]->type, operands[0]);
    case Op::Get:
      return values.element(form.operands[0]->type, operands[0], operands[1]);
    case Op::Set:
      return store.apply(values.arrays(type).set, operands);
    case Op::Make:
      return store.apply(values.arrays(type).make, operands);
    default:
      throw std::logic_error("an operator has no encoding");
  }
}

}  // namespace whyrel::vcgen
