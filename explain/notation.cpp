#include "explain/notation.h"

#include <fmt/core.h>

#include <deque>

#include "frontend/typed/printer.h"

namespace whyrel::explain {

using namespace interpreter;

void Notation::give_name(Side side, Reference reference, const std::string& name) {
  names_[side][reference] = name;
  references_[side][name] = reference;
  order_[side].push_back(reference);
}

void Notation::learn(const State& state, const BySide<std::vector<Variable>>& variables) {
  for (const Side side : kSides) {
    const Heap& heap = state.heaps[side];
    std::deque<Reference> pending;
    const auto reach = [&](const Value& value) {
      Region references;
      collect_references(value, references);
      pending.insert(pending.end(), references.begin(), references.end());
    };
    const auto name_pending = [&] {
      for (; !pending.empty(); pending.pop_front()) {
        const auto object = heap.objects.find(pending.front());
        if (object == heap.objects.end() || names_[side].contains(object->first)) continue;
        give_name(side, object->first, unused_name(side, object->second.id));
        for (const auto& field : object->second.fields) reach(field.second);
      }
    };
    for (const Variable& variable : variables[side]) reach(variable.value);
    for (const auto& global : heap.globals) reach(global.second);
    name_pending();
    reach({heap.allocated()});
    name_pending();
  }
}

void Notation::learn(const Story& story) {
  learn(story.input.state, story.input.variables);
  for (const Scene& scene : story.scenes) learn(scene.snapshot.state, scene.snapshot.variables);
}

std::string Notation::unused_name(Side side, ClassId id) {
  for (;;) {
    std::string name =
        fmt::format("{}{}{}", program_->layout.classes[id].name, ++counts_[side][id], side == Side::Left ? "" : "'");
    if (!find(side, name)) return name;
  }
}

std::vector<Reference> Notation::objects(const Heap& heap, Side side) const {
  std::vector<Reference> all = order_[side];
  std::erase_if(all, [&](Reference reference) { return !heap.objects.contains(reference); });
  return all;
}

std::optional<Reference> Notation::find(Side side, const std::string& name) const {
  const auto found = references_[side].find(name);
  return found == references_[side].end() ? std::nullopt : std::optional(found->second);
}

std::string Notation::name(Reference reference, Side side) const {
  if (reference == kNull) return "null";
  const auto found = names_[side].find(reference);
  return found == names_[side].end() ? fmt::format("unallocated{}", reference.index) : found->second;
}

std::string Notation::constructor_name(SortId sort, std::uint32_t constructor) const {
  return program_->logic.sorts[sort].constructors.at(constructor).name;
}

std::string Notation::text(const Value& value, Side side) const {
  const auto list = [&](const auto& items) {
    std::string out;
    for (const auto& item : items) out += (out.empty() ? "" : ", ") + text(Value{item}, side);
    return out;
  };
  return std::visit(Overloaded{
                        [](const Unknown&) { return std::string("?"); },
                        [](const UnitValue&) { return std::string("()"); },
                        [](const bool& truth) { return std::string(truth ? "true" : "false"); },
                        [](const Integer& number) { return number.get_str(); },
                        [&](const Reference& reference) { return name(reference, side); },
                        [&](const Region& region) { return "{" + list(region) + "}"; },
                        [&](const Array& array) { return "[" + list(array) + "]"; },
                        [&](const Data& data) {
                          const std::string head = constructor_name(data.sort, data.constructor);
                          return data.fields.empty() ? head : fmt::format("{}({})", head, list(data.fields));
                        },
                        [&](const Closure& closure) {
                          const std::string& head = program_->logic.functions[closure.maker].name;
                          return closure.captured.empty() ? head : fmt::format("{}({})", head, list(closure.captured));
                        },
                        [&](const Opaque& opaque) {
                          return fmt::format("{}#{}", typed::to_text(*program_, Type::named(opaque.sort)),
                                             opaque.number);
                        },
                    },
                    value.form);
}

}  // namespace whyrel::explain
