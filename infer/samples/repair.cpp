// A local search. Each step makes one false part of a formula true, and may break another.
#include "infer/samples/repair.h"

#include <algorithm>
#include <utility>

#include "frontend/typed/walk.h"
#include "interpreter/inputs.h"

namespace whyrel::infer {
namespace {

using interpreter::kNull;
using interpreter::Region;

constexpr int kRounds = 14;
constexpr long kLongestArray = 40;

Reference partner_for(interpreter::State& state, Reference object, Side from) {
  if (object == kNull) return kNull;
  if (const auto partner = state.partner(from, object)) return *partner;
  const Reference copy = state.unused();
  const interpreter::Object original = state.heaps[from].objects.at(object);
  state.heaps[other(from)].objects[copy] = original;
  from == Side::Left ? state.refperm.emplace(object, copy) : state.refperm.emplace(copy, object);
  for (const auto& [id, held] : original.fields) {
    Value image = mirrored(state, held, from);
    state.heaps[other(from)].objects.at(copy).fields[id] = std::move(image);
  }
  return copy;
}

class Repair {
 public:
  Repair(const typed::Program& program, Values& values, interpreter::State& state, interpreter::Variables& variables)
      : program_(program),
        values_(values),
        dice_(values.dice()),
        state_(state),
        variables_(variables),
        judge_(program) {}

  Truth holds(const Expr& formula, Side side) { return truth_of(value({formula, side})); }

  bool is_stuck() const { return judge_.stalls() > 1 || instances_ > kMostInstances; }

  void make(const Expr& formula, bool wanted, Side side) {
    if (is_stuck() || holds(formula, side) == interpreter::truth(wanted)) return;
    std::visit(Overloaded{
                   [&](const typed::OnSide& form) { make(form.value, wanted, form.side); },
                   [&](const typed::Operation& form) { operation(form, wanted, side); },
                   [&](const typed::Quantifier& form) { quantified(form, 0, wanted, side); },
                   [&](const typed::Agree& form) {
                     equate({form.values.left, Side::Left}, {form.values.right, Side::Right}, wanted);
                   },
                   [&](const typed::AgreeOn& form) { agree_on(form); },
                   [&](const typed::TypeTest& form) { keep_classes(form, wanted, side); },
                   [&](const auto&) {
                     assign({formula, side}, {wanted});
                   },
               },
               formula->form);
  }

 private:
  struct Sided {
    Expr expr;
    Side side;
  };

  Value value(const Sided& it) { return judge_.value(it.expr, {&state_, &variables_, it.side}); }

  Region members(const Sided& region) {
    const Value found = value(region);
    return found.known() ? *found.as<Region>() : Region{};
  }

  Value* field_of(const Sided& object, FieldId id) {
    const Value reference = value(object);
    if (state_.heaps[object.side].field(reference, id) == nullptr) return nullptr;
    return &state_.heaps[object.side].objects.at(*reference.as<Reference>()).fields.at(id);
  }

  Value* location(const Sided& it) {
    const auto& [expr, side] = it;
    if (const auto* form = as<typed::OnSide>(expr)) return location({form->value, form->side});
    if (const auto* form = as<typed::GlobalRead>(expr)) return &state_.heaps[side].globals.at(form->global);
    if (const auto* form = as<typed::FieldRead>(expr)) return field_of({form->object, side}, form->field);
    if (const auto* form = as<typed::SymbolRead>(expr))
      return form->symbol->kind == typed::SymbolInfo::Kind::Parameter ? &variables_.at(form->symbol) : nullptr;
    Value* array = nullptr;
    Expr index;
    if (const auto* form = as<typed::IndexRead>(expr)) {
      array = field_of({form->object, side}, program_.layout.classes[form->object->type.class_id()].array->slots);
      index = form->index;
    } else if (const Exprs* operands = operands_of(expr, Op::Get)) {
      array = location({operands->front(), side});
      index = operands->back();
    }
    return array != nullptr ? const_cast<Value*>(interpreter::element(*array, value({index, side}))) : nullptr;
  }

  // The array that the expression is the length of, if it is one.
  Expr measured_by(const Expr& expr) const {
    if (const Exprs* operands = operands_of(expr, Op::Length)) return operands->front();
    const auto* read = as<typed::FieldRead>(expr);
    if (read == nullptr) return nullptr;
    const auto& array = program_.layout.classes[program_.layout.fields[read->field].owner].array;
    return array && array->length == read->field ? field(program_, read->object, array->slots) : nullptr;
  }

  bool assign(const Sided& target, Value wanted) {
    interpreter::Heap& heap = state_.heaps[target.side];
    const Expr array = measured_by(target.expr);
    Value* place = location(array ? Sided{array, target.side} : target);
    if (place == nullptr || !wanted.known() || !has_type(wanted, target.expr->type, heap)) return false;
    if (array) {
      const interpreter::Integer& length = *wanted.as<interpreter::Integer>();
      if (length < 0 || length > kLongestArray) return false;
      auto& elements = std::get<interpreter::Array>(place->form);
      while (elements.size() < length.get_ui()) elements.push_back(values_.item(array->type.element(), heap));
      elements.resize(length.get_ui());
    } else {
      *place = std::move(wanted);
    }
    fit_lengths(program_.layout, heap);
    return true;
  }

  void add_leaves(const Sided& it, const Type& type, std::vector<Sided>& leaves) {
    if (const auto* sided = as<typed::OnSide>(it.expr)) return add_leaves({sided->value, sided->side}, type, leaves);
    if (it.expr->type != type) return;
    if (measured_by(it.expr) || location(it) != nullptr) return leaves.push_back(it);
    typed::for_each_child(it.expr, [&](const Expr& child) { add_leaves({child, it.side}, type, leaves); });
  }

  // Moves one leaf so that `first - second` becomes `gap`, as if the difference were linear in it.
  void move(const Sided& first, const Sided& second, long gap) {
    std::vector<Sided> leaves;
    add_leaves(first, Type::integer(), leaves);
    add_leaves(second, Type::integer(), leaves);
    // Changes flow from left to right, so that they settle. A length gives way before what must fit within it.
    const auto yields = [&](const Sided& leaf) {
      return first.side != second.side ? leaf.side == Side::Right : measured_by(leaf.expr) != nullptr;
    };
    if (std::ranges::any_of(leaves, yields) && !dice_.one_in(4)) std::erase_if(leaves, std::not_fn(yields));
    if (leaves.empty()) return;
    const Sided leaf = dice_.pick(leaves);
    const auto difference = [&] { return interpreter::operate(Op::Subtract, {value(first), value(second)}); };
    const Value start = value(leaf);
    const Value before = difference();
    if (!before.known() || !assign(leaf, interpreter::operate(Op::Add, {start, {interpreter::Integer(1)}}))) return;
    const Value after = difference();
    if (!after.known()) return;
    const interpreter::Integer slope = *after.as<interpreter::Integer>() - *before.as<interpreter::Integer>();
    if (slope == 0) return;
    const interpreter::Integer step = (gap - *before.as<interpreter::Integer>()) / slope;
    assign(leaf, {interpreter::Integer(*start.as<interpreter::Integer>() + step)});
  }

  void compare(Op op, const Sided& first, const Sided& second, bool wanted) {
    const bool ascends = (op == Op::Less || op == Op::LessEqual) == wanted;
    const bool strict = (op == Op::Less || op == Op::Greater) == wanted;
    const long gap = (strict ? 1 : 0) + (dice_.one_in(3) ? 0 : dice_.between(0, 5));
    move(first, second, ascends ? -gap : gap);
  }

  void equate(Sided first, Sided second, bool wanted) {
    if (first.expr->type == Type::integer())
      return move(first, second, wanted ? 0 : dice_.pick<std::int64_t>({-2, -1, 1, 2}));
    const auto copy = [&](const Sided& from, const Sided& to) {
      if (!wanted) return assign(to, values_.item(to.expr->type, state_.heaps[to.side]));
      return location(to) != nullptr &&
             assign(to, from.side == to.side ? value(from) : mirrored(state_, value(from), from.side));
    };
    if (first.side == second.side && dice_.one_in(2)) std::swap(first, second);
    if (copy(first, second) || copy(second, first) || first.expr->type != Type::boolean()) return;
    make(second.expr, (holds(first.expr, first.side) == Truth::True) == wanted, second.side);
  }

  void agree_on(const typed::AgreeOn& form) {
    for (const Side side : kSides) {
      for (const Reference member : members({form.regions[side], side})) {
        if (member == kNull) continue;
        const Reference partner = partner_for(state_, member, side);
        const BySide<Reference> pair =
            side == Side::Left ? BySide<Reference>{member, partner} : BySide<Reference>{partner, member};
        for (const auto& [id, held] : std::map(state_.heaps.left.objects.at(pair.left).fields)) {
          if (id != form.field.value_or(id)) continue;
          Value image = mirrored(state_, held, Side::Left);
          state_.heaps.right.objects.at(pair.right).fields[id] = std::move(image);
        }
      }
    }
    fit_lengths(program_.layout, state_.heaps.right);
  }

  // Puts the references into a part of the region, or takes them out of all its parts.
  bool update(const Sided& region, const Region& references, bool inserts) {
    std::vector<Sided> leaves;
    add_leaves(region, Type::region(), leaves);
    if (inserts && !leaves.empty()) leaves = {dice_.pick(leaves)};
    for (const Sided& leaf : leaves)
      assign(leaf, interpreter::operate(inserts ? Op::Union : Op::Difference, {value(leaf), {references}}));
    return !leaves.empty();
  }

  void keep_classes(const typed::TypeTest& form, bool wanted, Side side) {
    if (!wanted) return;
    Region others = members({form.region, side});
    std::erase_if(others, [&](Reference member) {
      return member == kNull ||
             std::ranges::any_of(form.classes, [&](ClassId id) { return state_.heaps[side].has_class(member, id); });
    });
    update({form.region, side}, others, false);
  }

  void membership(const Sided& member, const Sided& region, bool wanted) {
    const Value reference = value(member);
    if (!dice_.one_in(3) && reference.known() && update(region, {*reference.as<Reference>()}, wanted)) return;
    const Region inside = members(region);
    std::vector<Reference> fitting = objects_of(state_.heaps[member.side], member.expr->type);
    fitting.push_back(kNull);
    std::erase_if(fitting, [&](Reference each) { return inside.contains(each) != wanted; });
    if (!fitting.empty()) assign(member, {dice_.pick(fitting)});
  }

  void operation(const typed::Operation& form, bool wanted, Side side) {
    const Exprs& operands = form.operands;
    if (operands.empty()) return;
    const Sided first{operands.front(), side};
    const Sided last{operands.back(), side};
    if (form.op == Op::Not) return make(first.expr, !wanted, side);
    if (form.op == (wanted ? Op::And : Op::Or)) {
      for (const Expr& operand : operands) make(operand, wanted, side);
    } else if (form.op == Op::And || form.op == Op::Or) {
      make(dice_.pick(operands), wanted, side);
    } else if (form.op == Op::Implies) {
      if (wanted && dice_.one_in(12)) return make(first.expr, false, side);
      if (!wanted) make(first.expr, true, side);
      make(last.expr, wanted, side);
    } else if (form.op == Op::Iff || form.op == Op::Equal || form.op == Op::NotEqual) {
      equate(first, last, wanted != (form.op == Op::NotEqual));
    } else if (form.op >= Op::Less && form.op <= Op::GreaterEqual) {
      compare(form.op, first, last, wanted);
    } else if (form.op == Op::Member) {
      membership(first, last, wanted);
    } else if (form.op == Op::Subset && wanted) {
      if (!update(last, members(first), true)) update(first, members({apply(Op::Difference, operands), side}), false);
    } else if (form.op == Op::Disjoint && wanted) {
      if (!update(last, members(first), false)) update(first, members(last), false);
    }
  }

  void quantified(const typed::Quantifier& form, std::size_t next, bool wanted, Side side) {
    if (next == form.bindings.size()) return make(form.body, wanted, side);
    const typed::Binding& binding = form.bindings[next];
    const Side own = binding.side.value_or(side);
    const Scope scope{&state_, &variables_, side};
    std::vector<Value> values =
        judge_.refuelled().candidates(binding.symbol, own, form.body, form.quantity == Quantity::Exists, scope).values;
    const Region within = binding.value ? members({binding.value, own}) : Region{};
    std::erase_if(values, [&](const Value& each) {
      const auto* object = each.as<Reference>();
      return object != nullptr &&
             ((*object == kNull && !binding.symbol->nullable) || (binding.value && !within.contains(*object)));
    });
    if ((form.quantity == Quantity::Forall) != wanted && !values.empty()) values = {dice_.pick(values)};
    for (Value& each : values) {
      if (++instances_ > kMostInstances) return;
      const interpreter::Binding bound(scope, binding.symbol, std::move(each));
      quantified(form, next + 1, wanted, side);
    }
  }

  static constexpr std::size_t kMostInstances = 1200;

  const typed::Program& program_;
  Values& values_;
  Dice& dice_;
  interpreter::State& state_;
  interpreter::Variables& variables_;
  Judge judge_;
  std::size_t instances_ = 0;
};

}  // namespace

Value mirrored(interpreter::State& state, Value original, Side from) {
  if (auto* elements = std::get_if<interpreter::Array>(&original.form)) {
    for (Value& each : *elements) each = mirrored(state, each, from);
  } else if (const auto* region = original.as<Region>()) {
    Region image;
    for (const Reference member : *region) image.insert(partner_for(state, member, from));
    return {std::move(image)};
  } else if (const auto* reference = original.as<Reference>()) {
    return {partner_for(state, *reference, from)};
  }
  return original;
}

bool repair(const typed::Program& program, const Exprs& formulas, Values& values, interpreter::State& state,
            interpreter::Variables& variables) {
  Repair repair(program, values, state, variables);
  // Values of some types cannot be made up. Whatever the runs compute from them is unknown too.
  const auto holds = [&](const Expr& formula) {
    const Truth truth = repair.holds(formula, Side::Left);
    const auto* agreement = as<typed::Agree>(formula);
    return truth == Truth::True ||
           (truth == Truth::Unknown && agreement != nullptr && agreement->values.left->type.kind == Type::Kind::Named);
  };
  for (int round = 0; round < kRounds && !repair.is_stuck(); ++round) {
    for (const Expr& formula : formulas) repair.make(formula, true, Side::Left);
    if (std::ranges::all_of(formulas, holds)) return true;
  }
  return false;
}

}  // namespace whyrel::infer
