#include "interpreter/state.h"

#include <fmt/core.h>

namespace whyrel::interpreter {
namespace {

std::optional<std::string> object_defect(const Object& object, const Heap& heap, const Layout& layout) {
  const Class& declared = layout.classes[object.id];
  for (const auto& [id, value] : object.fields) {
    const Field& field = layout.fields[id];
    if (field.owner != object.id) return fmt::format("class `{}` has no field `{}`", declared.name, field.name);
    if (!has_type(value, field.type, heap)) {
      return fmt::format("a field `{}` holds a value of another type, or a dangling reference", field.name);
    }
  }
  if (!declared.array) return std::nullopt;
  const auto field_or = [&](FieldId id, const Value& absent) {
    return object.fields.contains(id) ? object.fields.at(id) : absent;
  };
  const Value length = operate(Op::Length, {field_or(declared.array->slots, {Array{}})});
  if (equal(length, field_or(declared.array->length, {Integer(0)})) != Truth::False) return std::nullopt;
  return fmt::format("the length of a `{}` is not the number of its slots", declared.name);
}

}  // namespace

const Value* Heap::field(const Value& reference, FieldId id) const {
  const auto* known = reference.as<Reference>();
  const auto object = known != nullptr ? objects.find(*known) : objects.end();
  if (object == objects.end()) return nullptr;
  const auto found = object->second.fields.find(id);
  return found == object->second.fields.end() ? nullptr : &found->second;
}

bool Heap::has_class(Reference reference, ClassId id) const {
  const auto object = objects.find(reference);
  return object != objects.end() && object->second.id == id;
}

Region Heap::allocated() const {
  Region region;
  for (const auto& entry : objects) region.insert(region.end(), entry.first);
  return region;
}

std::optional<Reference> State::partner(Side side, Reference reference) const {
  if (side == Side::Left) return refperm.contains(reference) ? std::optional(refperm.at(reference)) : std::nullopt;
  for (const auto& [left, right] : refperm) {
    if (right == reference) return left;
  }
  return std::nullopt;
}

Reference State::unused() const {
  Reference last = kNull;
  for (const Side side : kSides) {
    if (!heaps[side].objects.empty()) last = std::max(last, heaps[side].objects.rbegin()->first);
  }
  return {last.index + 1};
}

bool has_type(const Value& value, const Type& type, const Heap& heap) {
  using Kind = Type::Kind;
  const auto exists = [&](Reference reference) { return reference == kNull || heap.objects.contains(reference); };
  return std::visit(
      Overloaded{
          [](const Unknown&) { return true; },
          [&](const UnitValue&) { return type.kind == Kind::Unit; },
          [&](const bool&) { return type.kind == Kind::Bool; },
          [&](const Integer&) { return type.kind == Kind::Int; },
          [&](const Reference& reference) {
            if (type.kind == Kind::Reference) return exists(reference);
            return type.kind == Kind::Object && (reference == kNull || heap.has_class(reference, type.class_id()));
          },
          [&](const Region& region) { return type.kind == Kind::Region && std::ranges::all_of(region, exists); },
          [&](const Array& array) {
            const auto fits = [&](const Value& each) { return has_type(each, type.element(), heap); };
            return type.kind == Kind::Array && std::ranges::all_of(array, fits);
          },
          [&](const auto& named) { return type == Type::named(named.sort); },
      },
      value.form);
}

std::optional<std::string> defect(const State& state, const Layout& layout) {
  for (const Side side : kSides) {
    const Heap& heap = state.heaps[side];
    if (heap.objects.contains(kNull)) return "`null` is allocated";
    for (const auto& [id, value] : heap.globals) {
      if (has_type(value, layout.globals[id].type, heap)) continue;
      return fmt::format("`{}` holds a value of another type, or a dangling reference", layout.globals[id].name);
    }
    for (const auto& entry : heap.objects) {
      if (auto found = object_defect(entry.second, heap, layout)) return found;
    }
  }
  Region paired;
  for (const auto& [left, right] : state.refperm) {
    const auto object = state.heaps.left.objects.find(left);
    if (object == state.heaps.left.objects.end() || !state.heaps.right.has_class(right, object->second.id) ||
        !paired.insert(right).second) {
      return "the refperm does not pair allocated objects of the same class one to one";
    }
  }
  return std::nullopt;
}

Truth agree(const State& state, const Value& left, const Value& right) {
  if (left.form.index() != right.form.index()) return Truth::Unknown;
  const auto image = [&](Reference reference) {
    return reference == kNull ? std::optional(kNull) : state.partner(Side::Left, reference);
  };
  if (const auto* reference = left.as<Reference>()) return truth(image(*reference) == *right.as<Reference>());
  if (const auto* region = left.as<Region>()) {
    const Region& target = *right.as<Region>();
    const auto lands = [&](Reference member) { return image(member) && target.contains(*image(member)); };
    return truth(region->size() == target.size() && std::ranges::all_of(*region, lands));
  }
  if (const auto* array = left.as<Array>()) {
    const Array& target = *right.as<Array>();
    Truth related = truth(array->size() == target.size());
    for (std::size_t i = 0; related != Truth::False && i < array->size(); ++i) {
      related = both(related, agree(state, (*array)[i], target[i]));
    }
    return related;
  }
  return equal(left, right);
}

}  // namespace whyrel::interpreter
