#include "infer/samples/values.h"

#include <algorithm>
#include <utility>

#include "interpreter/inputs.h"

namespace whyrel::infer {

using interpreter::Heap;
using interpreter::kNull;

namespace {

// Unknown unless the program has a `fun` or a partial application of the type.
Value made_up_closure(const typed::Program& program, Values& values, const Type& type, const Heap& heap,
                      unsigned depth) {
  const auto& functions = program.logic.functions;
  const auto is_named = [](const ir::Binder& captured) { return captured->type.kind == Type::Kind::Named; };
  std::vector<FunctionId> makers = functions.ids();
  std::erase_if(makers, [&](FunctionId id) {
    const ir::Function& maker = functions[id];
    return !maker.closure || maker.result != type || (depth == 0 && std::ranges::any_of(maker.parameters, is_named));
  });
  if (makers.empty()) return {};
  interpreter::Closure made{type.sort_id(), values.dice().pick(makers)};
  for (const ir::Binder& captured : functions[made.maker].parameters) {
    const Type& held = captured->type;
    const bool is_function = is_named(captured) && program.logic.sorts[held.sort_id()].approximate;
    made.captured.push_back(is_function               ? made_up_closure(program, values, held, heap, depth - 1)
                            : held == Type::integer() ? Value{interpreter::Integer(values.dice().between(0, 2))}
                                                      : values.any(held, heap));
  }
  return {std::move(made)};
}

}  // namespace

std::vector<Reference> objects_of(const Heap& heap, const Type& type) {
  std::vector<Reference> found;
  for (const auto& entry : heap.objects) {
    if (has_type({entry.first}, type, heap)) found.push_back(entry.first);
  }
  return found;
}

Values::Values(const typed::Program& program, const std::vector<std::int64_t>& constants, std::uint64_t seed,
               std::int64_t size)
    : program_(program),
      constants_(constants),
      dice_(seed),
      size_(size),
      least_item_(dice_.one_in(2) ? 0 : -dice_.between(0, 9)),
      most_item_(dice_.pick<std::int64_t>({1, 2, 3, 6, 20})),
      length_(size + dice_.between(0, size)) {}

std::int64_t Values::integer() {
  const std::size_t style = dice_.below(20);
  if (style < 2) return dice_.pick(constants_) + dice_.between(-1, 1);
  if (style < 4) return dice_.between(-size_ - 1, 0);
  if (style < 7) return dice_.between(0, 2);
  const bool has_large_constant = std::max(-constants_.front(), constants_.back()) >= 8;
  if (style > (has_large_constant ? 10 : 7)) return dice_.between(0, size_ + 1);
  // Code with a large constant needs large inputs.
  constexpr std::int64_t kLarge = 30'000;
  const std::int64_t scale = std::min(kLarge, std::abs(dice_.pick(constants_)) + 2);
  return dice_.between(0, dice_.one_in(2) ? scale * scale : scale * scale * scale);
}

Value Values::any(const Type& type, const Heap& heap) {
  if (type == Type::integer()) return {interpreter::Integer(integer())};
  if (type.is_reference()) {
    const std::vector<Reference> objects = objects_of(heap, type);
    return {objects.empty() || dice_.one_in(8) ? kNull : dice_.one_in(5) ? dice_.pick(objects) : objects.front()};
  }
  if (type == Type::region()) {
    interpreter::Region region = heap.allocated();
    if (dice_.one_in(4)) std::erase_if(region, [&](Reference) { return dice_.one_in(3); });
    if (dice_.one_in(3)) region.insert(kNull);
    return {std::move(region)};
  }
  if (type.kind == Type::Kind::Array) {
    interpreter::Array array(static_cast<std::size_t>(dice_.one_in(3) ? dice_.between(0, 2 * size_) : length_));
    for (Value& each : array) each = item(type.element(), heap);
    return {std::move(array)};
  }
  if (type.kind == Type::Kind::Named) {
    constexpr unsigned kDeepestClosure = 3;
    const ir::Sort& sort = program_.logic.sorts[type.sort_id()];
    if (Value made = made_up_closure(program_, *this, type, heap, kDeepestClosure); made.known()) return made;
    if (sort.constructors.empty() && !sort.approximate)
      return {interpreter::Opaque{type.sort_id(), static_cast<std::uint32_t>(dice_.below(9))}};
  }
  return interpreter::RandomInputs(program_, static_cast<unsigned>(dice_.below(1000))).value(type, heap);
}

Value Values::item(const Type& type, const Heap& heap) {
  if (type == Type::integer()) return {interpreter::Integer(dice_.between(least_item_, most_item_))};
  if (!type.is_reference()) return any(type, heap);
  const std::vector<Reference> objects = objects_of(heap, type);
  return {objects.empty() || dice_.one_in(8) ? kNull : dice_.pick(objects)};
}

// A field that leads to its own class makes a list of all objects. Several such fields mostly make a tree.
void Values::link(Heap& heap, FieldId id, bool branches) {
  const std::vector<Reference> objects = objects_of(heap, program_.layout.fields[id].type);
  for (std::size_t i = 0; i < objects.size(); ++i) {
    const std::size_t next = i + 1 + (branches ? dice_.below(3) : 0);
    heap.objects.at(objects[i]).fields[id] = {next < objects.size() ? objects[next] : kNull};
  }
}

Heap Values::heap(const std::vector<Type>& needed) {
  const Layout& layout = program_.layout;
  Heap made;
  for (const ClassId id : layout.classes.ids()) {
    const auto is_link = [&](FieldId field) { return layout.fields[field].type == Type::object(id); };
    const std::int64_t least = std::ranges::count(needed, Type::object(id));
    const bool is_linked = std::ranges::any_of(layout.classes[id].fields, is_link);
    const bool is_element = std::ranges::count(layout.fields, Type::array(Type::object(id)), &Field::type) != 0;
    const std::int64_t count = is_linked || is_element ? dice_.between(size_ / 2, size_) : least + dice_.between(0, 1);
    for (std::int64_t i = 0; i < std::max(count, least); ++i)
      made.objects[{static_cast<std::uint32_t>(made.objects.size() + 1)}].id = id;
  }
  for (const FieldId id : layout.fields.ids()) {
    const Field& field = layout.fields[id];
    const auto is_link = [&](FieldId each) { return layout.fields[each].type == Type::object(field.owner); };
    if (is_link(id)) {
      link(made, id, std::ranges::count_if(layout.classes[field.owner].fields, is_link) > 1 || dice_.one_in(8));
      continue;
    }
    // Keys and ghost positions often rise along the links.
    const bool rises = field.type == Type::integer() && dice_.one_in(5);
    long position = 0;
    for (const Reference object : objects_of(made, Type::object(field.owner)))
      made.objects.at(object).fields[id] = rises ? Value{interpreter::Integer(position++)} : item(field.type, made);
  }
  for (const GlobalId id : layout.globals.ids()) made.globals[id] = any(layout.globals[id].type, made);
  fit_lengths(layout, made);
  return made;
}

}  // namespace whyrel::infer
