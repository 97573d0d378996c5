#include "test/soundness/modules/states.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "interpreter/formulas.h"

namespace whyrel::test::soundness::modules {
namespace {

using namespace interpreter;

constexpr std::uint32_t kMostObjects = 2;

// The inputs that have a given number of objects, all of the first class.
struct Space {
  const Layout& layout;
  const typed::Signature& signature;
  bool relational;
  std::uint32_t objects;

  static Value default_of(const Type& type) {
    if (type.is_reference()) return {kNull};
    if (type == Type::boolean()) return {false};
    return type == Type::region() ? Value{Region{}} : Value{Integer(0)};
  }

  Value any_value(Dice& dice, const Type& type) const {
    if (type.is_reference()) return {Reference{static_cast<std::uint32_t>(dice.below(objects + 1))}};
    if (type == Type::boolean()) return {dice.percent(50)};
    if (type != Type::region()) return {Integer(static_cast<int>(dice.below(4)) - 1)};
    Region region;
    for (Reference object{1}; object.index <= objects; ++object.index) {
      if (dice.percent(50)) region.insert(object);
    }
    return {region};
  }

  Input plainest() const {
    Input input;
    Heap& heap = input.state.heaps.left;
    for (const GlobalId id : layout.globals.ids()) heap.globals[id] = default_of(layout.globals[id].type);
    for (Reference object{1}; object.index <= objects; ++object.index) {
      for (const FieldId id : layout.fields.ids()) heap.objects[object].fields[id] = default_of(layout.fields[id].type);
      if (relational) input.state.refperm[object] = object;
    }
    for (const typed::Symbol& parameter : signature.parameters) {
      input.arguments.left.push_back(parameter->type.is_reference() ? Value{Reference{1}}
                                                                    : default_of(parameter->type));
    }
    if (!relational) return input;
    input.state.heaps.right = heap;
    input.arguments.right = input.arguments.left;
    return input;
  }

  // Changes one value, mostly on both sides alike.
  void disturb(Dice& dice, Input& input) const {
    std::vector<std::pair<Type, std::function<Value&(Side)>>> places;
    places.reserve(places.size() + signature.parameters.size());
    for (std::size_t i = 0; i < signature.parameters.size(); ++i) {
      places.emplace_back(signature.parameters[i]->type,
                          [&, i](Side side) -> Value& { return input.arguments[side][i]; });
    }
    for (const GlobalId id : layout.globals.ids()) {
      places.emplace_back(layout.globals[id].type,
                          [&, id](Side side) -> Value& { return input.state.heaps[side].globals.at(id); });
    }
    if (objects != 0) {
      const Reference object{dice.percent(70) ? 1 : objects};
      const FieldId id{dice.percent(50) ? 0 : static_cast<std::uint32_t>(dice.below(layout.fields.size()))};
      places.emplace_back(layout.fields[id].type, [&, object, id](Side side) -> Value& {
        return input.state.heaps[side].objects.at(object).fields.at(id);
      });
    }
    if (places.empty()) return;
    const auto& [type, place] = places[dice.below(places.size())];
    const Value value = any_value(dice, type);
    const std::size_t spared = relational ? dice.below(5) : 1;
    if (spared != 0) place(Side::Left) = value;
    if (spared != 1) place(Side::Right) = value;
    if (relational && dice.percent(4)) input.state.refperm.erase({objects});
  }

  void walk(Dice& dice, std::size_t steps, const std::function<bool(const Input&)>& admits) const {
    Input current = plainest();
    for (bool within = admits(current); steps > 0; --steps) {
      Input next = current;
      do {
        disturb(dice, next);
      } while (dice.percent(45));
      const bool admitted = admits(next);
      if (admitted || (!within && dice.percent(30))) current = std::move(next);
      within = within || admitted;
    }
  }
};

using Renaming = std::map<Reference, Reference>;

std::string text_of(const Value& value, const Renaming& renaming = {}) {
  const auto name = [&](Reference reference) {
    const auto renamed = renaming.find(reference);
    return reference == kNull ? "null"
                              : fmt::format("K{}", (renamed == renaming.end() ? reference : renamed->second).index);
  };
  if (const auto* number = value.as<Integer>()) return number->get_str();
  if (const auto* flag = value.as<bool>()) return *flag ? "true" : "false";
  if (const auto* reference = value.as<Reference>()) return name(*reference);
  if (value.as<Region>() == nullptr) return "hidden";
  std::set<std::string> members;
  for (const Reference member : *value.as<Region>()) members.insert(name(member));
  return fmt::format("{{{}}}", fmt::join(members, ", "));
}

// An unknown value stands for a hidden one.
std::string text_of(const Layout& layout, const Heap& heap, const std::vector<Variable>& variables,
                    const Renaming& renaming = {}) {
  std::set<std::string> parts;
  for (const Variable& variable : variables) parts.insert(variable.name + " = " + text_of(variable.value, renaming));
  for (const auto& [id, value] : heap.globals) parts.insert(layout.globals[id].name + " = " + text_of(value, renaming));
  for (const auto& [reference, object] : heap.objects) {
    for (const auto& [id, value] : object.fields) {
      parts.insert(text_of({reference}, renaming) + "." + layout.fields[id].name + " = " + text_of(value, renaming));
    }
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

Heap without(const typed::Program& program, const std::vector<typed::Location>& boundaries, const State& state) {
  Heap heap = state.heaps.left;
  const Options options;
  Evaluator evaluator(program, options);
  Variables none;
  for (const typed::Location& location : boundaries) {
    if (const auto* global = std::get_if<typed::GlobalLocation>(&location.form)) heap.globals.at(global->global) = {};
    const auto* fields = std::get_if<typed::FieldLocation>(&location.form);
    if (fields == nullptr) continue;
    const Value region = evaluator.value(fields->region, {&state, &none});
    for (const Reference member : *region.as<Region>()) {
      if (member == kNull) continue;
      for (auto& [id, value] : heap.objects.at(member).fields) {
        if (fields->field.value_or(id) == id) value = {};
      }
    }
  }
  return heap;
}

}  // namespace

void explore(Dice& dice, const Layout& layout, const BySide<const typed::Signature*>& signatures, std::size_t steps,
             const std::function<bool(const Input&)>& admits) {
  Space space{layout, *signatures.left, signatures.right != nullptr, layout.fields.size() == 0 ? 0 : kMostObjects};
  space.walk(dice, steps, admits);
  if (space.objects == 0) return;
  const auto is_object = [](const typed::Symbol& parameter) { return parameter->type.is_reference(); };
  space.objects = std::ranges::any_of(space.signature.parameters, is_object) ? 1 : 0;
  space.walk(dice, steps / 3, admits);
}

std::string describe(const Layout& layout, const Snapshot& snapshot, bool relational) {
  std::string left = text_of(layout, snapshot.state.heaps.left, snapshot.variables.left);
  if (!relational) return left;
  Region paired;
  for (const auto& pair : snapshot.state.refperm) paired.insert(pair.first);
  return fmt::format("{} | {} | paired with their namesakes: {}", left,
                     text_of(layout, snapshot.state.heaps.right, snapshot.variables.right), text_of({paired}));
}

std::string observe(const typed::Program& program, const std::vector<typed::Location>& boundaries,
                    const Outcome& outcome) {
  Heap heap = without(program, boundaries, outcome.last.state);
  std::vector<Variable> result = outcome.last.variables.left;
  std::erase_if(result, [](const Variable& variable) { return variable.name != "result"; });

  const Region given = outcome.initial.state.heaps.left.allocated();
  Region seen = given;
  for (const Variable& variable : result) collect_references(variable.value, seen);
  for (const auto& global : heap.globals) collect_references(global.second, seen);
  for (Region done; done != seen;) {
    done = seen;
    for (const auto& [reference, object] : heap.objects) {
      if (!done.contains(reference)) continue;
      for (const auto& field : object.fields) collect_references(field.second, seen);
    }
  }
  std::erase_if(heap.objects, [&](const auto& object) { return !seen.contains(object.first); });

  std::vector<Reference> fresh;
  for (const auto& object : heap.objects) {
    if (!given.contains(object.first)) fresh.push_back(object.first);
  }
  std::string least;
  do {
    Renaming renaming;
    Reference next{kMostObjects + 1};
    for (const Reference object : fresh) renaming[object] = {next.index++};
    const std::string text = text_of(program.layout, heap, result, renaming);
    if (least.empty() || text < least) least = text;
  } while (std::ranges::next_permutation(fresh).found);
  return least;
}

}  // namespace whyrel::test::soundness::modules
