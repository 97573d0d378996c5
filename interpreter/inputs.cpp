#include "interpreter/inputs.h"

#include <array>
#include <utility>

namespace whyrel::interpreter {
namespace {

// The arguments, globals and fields of one side, in a fixed order.
std::vector<Value*> values_of(Input& input, Side side) {
  std::vector<Value*> all;
  for (Value& argument : input.arguments[side]) all.push_back(&argument);
  for (auto& entry : input.state.heaps[side].globals) all.push_back(&entry.second);
  for (auto& entry : input.state.heaps[side].objects) {
    for (auto& field : entry.second.fields) all.push_back(&field.second);
  }
  return all;
}

// Their types, in the same order.
std::vector<Type> types_of(const Layout& layout, const Heap& heap, const typed::Signature& signature) {
  std::vector<Type> all;
  all.reserve(signature.parameters.size());
  for (const typed::Symbol& parameter : signature.parameters) all.push_back(parameter->type);
  for (const auto& entry : heap.globals) all.push_back(layout.globals[entry.first].type);
  for (const auto& entry : heap.objects) {
    for (const auto& field : entry.second.fields) all.push_back(layout.fields[field.first].type);
  }
  return all;
}

std::vector<Value> simpler(const Value& value) {
  if (const auto* number = value.as<Integer>(); number != nullptr && *number != 0) {
    if (*number == 1) return {{Integer(0)}};
    return {{Integer(0)}, {Integer(1)}, {Integer(*number / 2)}, {Integer(*number - sgn(*number))}};
  }
  if (const auto* reference = value.as<Reference>(); reference != nullptr && *reference != kNull) return {{kNull}};
  std::vector<Value> found;
  if (const auto* region = value.as<Region>()) {
    for (const Reference member : *region) found.push_back(operate(Op::Difference, {value, {Region{member}}}));
  }
  if (const auto* array = value.as<Array>(); array != nullptr && !array->empty()) {
    found.push_back({Array(array->begin(), array->end() - 1)});
    for (std::size_t i = 0; i < array->size(); ++i) {
      const std::vector<Value> elements = simpler((*array)[i]);
      if (!elements.empty()) found.push_back(operate(Op::Set, {value, {Integer(i)}, elements.front()}));
    }
  }
  return found;
}

class Shrinker {
 public:
  Shrinker(const Layout& layout, Input input, const std::function<bool(const Input&)>& keeps)
      : layout_(layout), best_(std::move(input)), keeps_(keeps) {}

  Input run() && {
    do {
      progress_ = false;
      for (const Side side : kSides) simplify_values(side);
      for (const auto& entry : std::map(best_.state.refperm)) {
        attempt([&](Input& input) { input.state.refperm.erase(entry.first); });
      }
      for (const Side side : kSides) {
        for (const Reference object : best_.state.heaps[side].allocated()) {
          attempt([&](Input& input) { input.state.heaps[side].objects.erase(object); });
        }
      }
    } while (progress_);
    return std::move(best_);
  }

 private:
  static constexpr unsigned kMostAttempts = 300;

  bool attempt(const std::function<void(Input&)>& change) {
    if (++attempts_ > kMostAttempts) return false;
    Input candidate = best_;
    change(candidate);
    if (defect(candidate.state, layout_) || !keeps_(candidate)) return false;
    best_ = std::move(candidate);
    return progress_ = true;
  }

  // Values that the two sides share may have to change together.
  void simplify_values(Side side) {
    for (std::size_t i = 0; i < values_of(best_, side).size(); ++i) {
      const Value current = *values_of(best_, side)[i];
      const std::vector<Value*> opposite = values_of(best_, other(side));
      const bool shared = i < opposite.size() && equal(*opposite[i], current) == Truth::True;
      for (const Value& value : simpler(current)) {
        const auto set = [&](Input& input, Side where) {
          *values_of(input, where)[i] = value;
          if (value.as<Array>() != nullptr) fit_lengths(layout_, input.state.heaps[where]);
        };
        const auto set_both = [&](Input& input) {
          for (const Side where : kSides) set(input, where);
        };
        if ((shared && attempt(set_both)) || attempt([&](Input& input) { set(input, side); })) break;
      }
    }
  }

  const Layout& layout_;
  Input best_;
  const std::function<bool(const Input&)>& keeps_;
  unsigned attempts_ = 0;
  bool progress_ = false;
};

}  // namespace

void fit_lengths(const Layout& layout, Heap& heap) {
  for (auto& [reference, object] : heap.objects) {
    const std::optional<ArrayFields>& array = layout.classes[object.id].array;
    if (array && object.fields.contains(array->slots)) {
      object.fields[array->length] = operate(Op::Length, {object.fields.at(array->slots)});
    }
  }
}

Value RandomInputs::value(const Type& type, const Heap& heap, unsigned depth) {
  static constexpr std::array kNumbers{0, 0, 1, 1, 2, 2, 3, 4, 5, -1, -2};
  switch (type.kind) {
    case Type::Kind::Unit:
      return {UnitValue{}};
    case Type::Kind::Bool:
      return {below(2) == 0};
    case Type::Kind::Int:
      return {Integer(kNumbers.at(below(kNumbers.size())))};
    case Type::Kind::Reference:
    case Type::Kind::Object: {
      std::vector<Reference> candidates{kNull};
      for (const auto& entry : heap.objects) {
        if (has_type({entry.first}, type, heap)) candidates.insert(candidates.end(), 2, entry.first);
      }
      return {candidates[below(candidates.size())]};
    }
    case Type::Kind::Region: {
      Region region = heap.allocated();
      std::erase_if(region, [&](Reference) { return below(2) == 0; });
      return {std::move(region)};
    }
    case Type::Kind::Array: {
      Array array(below(4));
      for (Value& each : array) each = value(type.element(), heap, depth);
      return {std::move(array)};
    }
    case Type::Kind::Named:
      break;
  }
  // An abstract sort has no values that are known to exist.
  const auto& constructors = program_.logic.sorts[type.sort_id()].constructors;
  if (constructors.empty()) return {};
  Data data{type.sort_id(), depth == 0 ? 0U : static_cast<std::uint32_t>(below(constructors.size()))};
  for (const Type& field : constructors[data.constructor].fields) {
    data.fields.push_back(depth == 0 ? Value{} : value(field, heap, depth - 1));
  }
  return {std::move(data)};
}

Heap RandomInputs::heap(const std::vector<Type>& needed) {
  const Layout& layout = program_.layout;
  Heap made;
  const auto add = [&](ClassId id) { made.objects[{static_cast<std::uint32_t>(made.objects.size() + 1)}].id = id; };
  for (const Type& type : needed) {
    if (type.kind == Type::Kind::Object) add(type.class_id());
  }
  for (std::size_t more = layout.classes.size() == 0 ? 0 : below(4); more > 0; --more) {
    add({static_cast<std::uint32_t>(below(layout.classes.size()))});
  }
  for (auto& [reference, object] : made.objects) {
    for (const FieldId id : layout.classes[object.id].fields) object.fields[id] = value(layout.fields[id].type, made);
  }
  for (const GlobalId id : layout.globals.ids()) made.globals[id] = value(layout.globals[id].type, made);
  fit_lengths(layout, made);
  return made;
}

Input RandomInputs::input(const BySide<const typed::Signature*>& signatures) {
  Input made;
  const std::vector<Type> left = types_of(program_.layout, {}, *signatures.left);
  made.state.heaps.left = heap(left);
  for (const Type& type : left) made.arguments.left.push_back(value(type, made.state.heaps.left));
  if (signatures.right == nullptr) return made;

  const std::vector<Type> right = types_of(program_.layout, {}, *signatures.right);
  const bool copies = below(4) != 0;
  made.state.heaps.right = copies ? made.state.heaps.left : heap(right);
  for (std::size_t i = 0; i < right.size(); ++i) {
    const bool same = copies && i < left.size() && left[i] == right[i];
    made.arguments.right.push_back(same ? made.arguments.left[i] : value(right[i], made.state.heaps.right));
  }
  if (!copies) return made;
  for (const Reference object : made.state.heaps.left.allocated()) made.state.refperm.emplace(object, object);
  return below(3) == 0 ? made : variation(std::move(made), signatures);
}

Input RandomInputs::variation(Input original, const BySide<const typed::Signature*>& signatures) {
  for (std::size_t changes = 1 + below(3); changes > 0; --changes) {
    const Side side = signatures.right != nullptr && below(2) == 0 ? Side::Right : Side::Left;
    const std::vector<Value*> values = values_of(original, side);
    if (values.empty()) continue;
    const std::size_t index = below(values.size());
    Heap& own = original.state.heaps[side];
    const Value changed = value(types_of(program_.layout, own, *signatures[side]).at(index), own);
    const std::vector<Value*> opposite = values_of(original, other(side));
    const bool shared = index < opposite.size() && equal(*opposite[index], *values[index]) == Truth::True;
    if (shared && changed.as<Integer>() != nullptr && below(2) == 0) *opposite[index] = changed;
    *values[index] = changed;
  }
  for (const Side side : kSides) fit_lengths(program_.layout, original.state.heaps[side]);
  return original;
}

Input shrink(const Layout& layout, Input input, const std::function<bool(const Input&)>& keeps) {
  return Shrinker(layout, std::move(input), keeps).run();
}

}  // namespace whyrel::interpreter
