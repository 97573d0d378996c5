#include "infer/samples/pairing.h"

#include <algorithm>
#include <utility>

#include "infer/samples/values.h"

namespace whyrel::infer {
namespace {

using Refperm = std::map<Reference, Reference>;

class Matcher {
 public:
  Matcher(const typed::Program& program, const Exprs& formulas, const Row& last)
      : program_(program), formulas_(formulas), last_(last), state_(last.state()), judge_(program) {}

  Pairing run() {
    const bool is_consistent = force();
    const Refperm forced = state_.refperm;
    const auto is_hopeless = [&](const Expr& formula) {
      return !depends_on_pairs(program_, formula) && judge_.holds(formula, scope()) == Truth::False;
    };
    if (!is_consistent || std::ranges::any_of(formulas_, is_hopeless)) return {Truth::False, last_.paired_by(forced)};
    follow_fields();
    const Refperm followed = state_.refperm;
    pair_in_order();
    for (const Refperm& refperm : {Refperm(state_.refperm), followed, forced}) {
      state_.refperm = refperm;
      if (holds() == Truth::True) return {Truth::True, last_.paired_by(refperm)};
    }
    const Truth found = search(unpaired(Side::Left, Type::reference()));
    return {found, last_.paired_by(found == Truth::True ? state_.refperm : forced)};
  }

 private:
  Scope scope(Side side = Side::Left) const {
    Scope scope = last_.scope(side);
    scope.state = &state_;
    return scope;
  }

  Truth holds() {
    Truth all = Truth::True;
    for (const Expr& formula : formulas_) all = all == Truth::False ? all : both(all, judge_.holds(formula, scope()));
    return all;
  }

  std::vector<Reference> unpaired(Side side, const Type& type) const {
    std::vector<Reference> objects = objects_of(state_.heaps[side], type);
    std::erase_if(objects, [&](Reference object) { return state_.partner(side, object).has_value(); });
    return objects;
  }

  // Pairs what must be paired for the values to agree. False if they cannot.
  bool match(const Value& left, const Value& right) {
    if (!left.known() || !right.known() || left.as<interpreter::Region>() != nullptr) return true;
    if (const auto* elements = left.as<interpreter::Array>()) {
      return std::ranges::equal(*elements, *right.as<interpreter::Array>(),
                                [&](const Value& one, const Value& another) { return match(one, another); });
    }
    const auto* object = left.as<Reference>();
    if (object != nullptr && state_.heaps.left.objects.contains(*object) && !state_.partner(Side::Left, *object)) {
      const Reference partner = *right.as<Reference>();
      if (state_.heaps.right.has_class(partner, state_.heaps.left.objects.at(*object).id) &&
          !state_.partner(Side::Right, partner))
        state_.refperm.emplace(*object, partner);
    }
    return interpreter::agree(state_, left, right) != Truth::False;
  }

  bool match_fields(Reference left, Reference right, std::optional<FieldId> only) {
    bool matches = true;
    for (const auto& [id, held] : state_.heaps.left.objects.at(left).fields) {
      if (id == only.value_or(id)) matches = match(held, *state_.heaps.right.field({right}, id)) && matches;
    }
    return matches;
  }

  bool force(const Expr& formula) {
    if (const auto* agreement = as<typed::Agree>(formula)) {
      return match(judge_.value(agreement->values.left, scope(Side::Left)),
                   judge_.value(agreement->values.right, scope(Side::Right)));
    }
    if (const Exprs* parts = operands_of(formula, Op::Implies)) {
      if (depends_on_pairs(program_, parts->front()) || judge_.holds(parts->front(), scope()) != Truth::True)
        return true;
      return std::ranges::all_of(conjuncts_of(parts->back()), [&](const Expr& part) { return force(part); });
    }
    const auto* agreement = as<typed::AgreeOn>(formula);
    const Value region = agreement != nullptr ? judge_.value(agreement->regions.left, scope()) : Value{};
    return !region.known() || std::ranges::all_of(*region.as<interpreter::Region>(), [&](Reference member) {
      const std::optional<Reference> partner = state_.partner(Side::Left, member);
      return !partner || match_fields(member, *partner, agreement->field);
    });
  }

  bool force() {
    for (std::size_t pairs = SIZE_MAX; std::exchange(pairs, state_.refperm.size()) != pairs;) {
      if (!std::ranges::all_of(formulas_, [&](const Expr& formula) { return force(formula); })) return false;
    }
    return true;
  }

  void follow_fields() {
    for (std::size_t pairs = SIZE_MAX; std::exchange(pairs, state_.refperm.size()) != pairs;) {
      for (const auto& [left, right] : Refperm(state_.refperm)) {
        if (!last_.scope().entry->refperm.contains(left)) match_fields(left, right, std::nullopt);
      }
    }
  }

  // Fresh objects of a class are paired in the order of their allocation, if both sides have equally many left.
  void pair_in_order() {
    for (const ClassId id : program_.layout.classes.ids()) {
      BySide<std::vector<Reference>> fresh;
      for (const Side side : kSides) {
        fresh[side] = unpaired(side, Type::object(id));
        std::erase_if(fresh[side],
                      [&](Reference object) { return last_.scope().entry->heaps[side].objects.contains(object); });
      }
      if (fresh.left.size() != fresh.right.size()) continue;
      for (std::size_t i = 0; i < fresh.left.size(); ++i) state_.refperm.emplace(fresh.left[i], fresh.right[i]);
    }
  }

  // Tries every extension that pairs some of `open`, and leaves the one that works.
  Truth search(std::vector<Reference> open) {
    if (tries_ == 0) return Truth::Unknown;
    if (open.empty()) return --tries_ == 0 ? Truth::Unknown : holds();
    const Reference object = open.back();
    open.pop_back();
    Truth found = search(open);
    for (const Reference partner : unpaired(Side::Right, Type::object(state_.heaps.left.objects.at(object).id))) {
      if (found == Truth::True) break;
      state_.refperm.emplace(object, partner);
      found = either(found, search(open));
      if (found != Truth::True) state_.refperm.erase(object);
    }
    return found;
  }

  const typed::Program& program_;
  const Exprs& formulas_;
  const Row& last_;
  interpreter::State state_;
  Judge judge_;
  std::size_t tries_ = 250;
};

}  // namespace

Pairing pair_objects(const typed::Program& program, const Exprs& formulas, const Row& last) {
  return Matcher(program, formulas, last).run();
}

bool depends_on_pairs(const typed::Program& program, const Expr& formula) {
  return contains(formula, [&](const Expr& part) {
    const auto* values = as<typed::Agree>(part);
    const auto* use = as<typed::PredicateUse>(part);
    return as<typed::AgreeOn>(part) != nullptr || (values != nullptr && values->values.left->type.holds_references()) ||
           (use != nullptr && program.predicates[use->predicate].relational);
  });
}

}  // namespace whyrel::infer
