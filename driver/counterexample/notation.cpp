#include "driver/counterexample/notation.h"

#include <fmt/core.h>

#include "frontend/typed/printer.h"

namespace whyrel::driver {

using namespace interpreter;

void Notation::give_name(Side side, Reference reference, const std::string& name) {
  names_[side][reference] = name;
  references_[side][name] = reference;
}

void Notation::learn(const State& state) {
  for (const Side side : kSides) {
    for (const auto& [reference, object] : state.heaps[side].objects) {
      while (!names_[side].contains(reference)) {
        const std::string name = fmt::format("{}{}{}", program_->layout.classes[object.id].name,
                                             ++counts_[side][object.id], side == Side::Left ? "" : "'");
        if (!find(side, name)) give_name(side, reference, name);
      }
    }
  }
}

void Notation::learn(const Story& story) {
  learn(story.input.state);
  for (const Scene& scene : story.scenes) learn(scene.snapshot.state);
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
                        [&](const Opaque& opaque) {
                          return fmt::format("{}#{}", typed::to_text(*program_, Type::named(opaque.sort)),
                                             opaque.number);
                        },
                    },
                    value.form);
}

}  // namespace whyrel::driver
