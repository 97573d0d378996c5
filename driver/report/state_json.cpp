#include "driver/report/state_json.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include "driver/report/words.h"
#include "driver/system/files.h"
#include "frontend/typed/printer.h"
#include "interpreter/functions.h"

namespace whyrel::driver {
namespace {

using namespace interpreter;

class StateWriter {
 public:
  StateWriter(const explain::Notation& notation, const frontend::Sources& sources, bool relational)
      : notation_(notation), layout_(notation.program().layout), sources_(sources), relational_(relational) {}

  Json story(const explain::Story& story) const {
    Json out{{"relational", relational_}, {"input", state(story.input)}};
    for (const char* list : {"functions", "choices", "branches", "states", "values"}) out[list] = Json::array();
    for (const Observation& it : story.functions) out["functions"].push_back(observation(it));
    for (const auto& [choice, chosen] : story.choices) {
      out["choices"].push_back(event(choice.range, choice.side, "value", value(chosen, choice.side)));
    }
    for (const Branch& it : story.branches) out["branches"].push_back(event(it.range, it.side, "taken", it.taken));
    for (const explain::Scene& it : story.scenes)
      out["states"].push_back({{"title", it.title}, {"state", state(it.snapshot)}});
    for (const Observation& it : story.values) out["values"].push_back(observation(it));
    return out;
  }

 private:
  Json event(Range range, std::optional<Side> side, const char* key, Json content) const {
    Json out{{"file", file_of(range, sources_)}, {"line", range.begin.line}, {"text", excerpt(range, sources_)}};
    if (side && relational_) out["side"] = name_of(*side);
    out[key] = std::move(content);
    return out;
  }

  Json observation(const Observation& it) const {
    Json out{{"text", it.text}, {"value", value(it.value, it.side.value_or(Side::Left))}};
    if (it.side) out["side"] = name_of(*it.side);
    return out;
  }

  Json value(const Value& whole, Side side) const {
    const auto list = [&](const auto& items) {
      Json out = Json::array();
      for (const auto& item : items) out.push_back(value(Value{item}, side));
      return out;
    };
    // Readers that hold numbers as doubles would round a larger one.
    constexpr std::size_t kExactBits = 53;
    return std::visit(Overloaded{
                          [](const bool& truth) { return Json(truth); },
                          [](const Integer& number) {
                            const bool exact = mpz_sizeinbase(number.get_mpz_t(), 2) <= kExactBits;
                            return exact ? Json(number.get_si()) : Json(number.get_str());
                          },
                          [&](const Reference& it) { return it == kNull ? Json() : Json(notation_.name(it, side)); },
                          [&](const Region& region) { return list(region); },
                          [&](const Array& array) { return list(array); },
                          [&](const Data& data) {
                            return Json{{"constructor", notation_.constructor_name(data.sort, data.constructor)},
                                        {"fields", list(data.fields)}};
                          },
                          [&](const Closure& closure) {
                            return Json{{"closure", notation_.program().logic.functions[closure.maker].name},
                                        {"captured", list(closure.captured)}};
                          },
                          [&](const auto&) { return Json(notation_.text(whole, side)); },
                      },
                      whole.form);
  }

  Json half(const Snapshot& snapshot, Side side) const {
    Json out{{"variables", Json::object()}, {"globals", Json::object()}, {"objects", Json::object()}};
    const Heap& heap = snapshot.state.heaps[side];
    for (const Variable& variable : snapshot.variables[side])
      out["variables"][variable.name] = value(variable.value, side);
    for (const auto& [id, held] : heap.globals) out["globals"][layout_.globals[id].name] = value(held, side);
    for (const auto& [reference, object] : heap.objects) {
      Json fields = Json::object();
      for (const auto& [id, held] : object.fields) fields[layout_.fields[id].name] = value(held, side);
      out["objects"][notation_.name(reference, side)] = {{"class", layout_.classes[object.id].name},
                                                         {"fields", fields}};
    }
    return out;
  }

  Json state(const Snapshot& snapshot) const {
    Json out{{"left", half(snapshot, Side::Left)}};
    if (!relational_) return out;
    out["right"] = half(snapshot, Side::Right);
    out["refperm"] = Json::array();
    for (const auto& [left, right] : snapshot.state.refperm) {
      out["refperm"].push_back(Json::array({notation_.name(left, Side::Left), notation_.name(right, Side::Right)}));
    }
    return out;
  }

  const explain::Notation& notation_;
  const Layout& layout_;
  const frontend::Sources& sources_;
  bool relational_;
};

std::optional<Integer> read_integer(const Json& json) {
  const std::string text = json.is_string() ? json.get<std::string>() : json.is_number_integer() ? dump(json, -1) : "";
  const std::string_view digits = std::string_view(text).substr(text.starts_with('-') ? 1 : 0);
  if (digits.empty() || digits.find_first_not_of("0123456789") != std::string_view::npos) return std::nullopt;
  return Integer(text, 10);
}

std::optional<Value> read_closure(const Json& json, SortId sort, Side side, const explain::Notation& notation,
                                  const std::string& what) {
  const auto& functions = notation.program().logic.functions;
  const Json captured = json.value("captured", Json::array());
  for (const FunctionId id : functions.ids()) {
    const ir::Function& maker = functions[id];
    if (!maker.closure || maker.result != Type::named(sort) || json["closure"] != maker.name || !captured.is_array() ||
        captured.size() != maker.parameters.size()) {
      continue;
    }
    Closure closure{sort, id};
    for (const ir::Binder& parameter : maker.parameters)
      closure.captured.push_back(read_value(captured[closure.captured.size()], parameter->type, side, notation, what));
    return Value{std::move(closure)};
  }
  return std::nullopt;
}

std::optional<Value> read_named(const Json& json, SortId sort, Side side, const explain::Notation& notation,
                                const std::string& what) {
  if (json.contains("closure")) return read_closure(json, sort, side, notation, what);
  const auto& constructors = notation.program().logic.sorts[sort].constructors;
  if (constructors.empty() && json.is_string()) {
    const auto text = json.get<std::string>();
    Opaque opaque{sort};
    const char* const end = text.data() + text.size();
    const auto parsed = std::from_chars(text.data() + (text.rfind('#') + 1), end, opaque.number);
    if (parsed.ec == std::errc() && parsed.ptr == end) return Value{opaque};
  }
  for (std::uint32_t i = 0; json.is_object() && i < constructors.size(); ++i) {
    const Json fields = json.value("fields", Json::array());
    if (json.value("constructor", Json()) != notation.constructor_name(sort, i) || !fields.is_array() ||
        fields.size() != constructors[i].fields.size()) {
      continue;
    }
    Data data{sort, i};
    for (const Type& type : constructors[i].fields) {
      data.fields.push_back(read_value(fields[data.fields.size()], type, side, notation, what));
    }
    return Value{std::move(data)};
  }
  return std::nullopt;
}

// The member `key` of an object, which must be an object too, or else absent.
Json object_at(const Json& json, const std::string& key) {
  Json member = json.value(key, Json::object());
  if (!member.is_object()) throw UsageError(fmt::format("`{}` in the state must be a JSON object", key));
  return member;
}

void allow_only(const Json& json, std::initializer_list<std::string_view> keys) {
  if (!json.is_object()) throw UsageError("a state, each of its sides and each object must be a JSON object");
  for (const auto& member : json.items()) {
    if (std::ranges::find(keys, member.key()) == keys.end()) {
      throw UsageError(fmt::format("the state has a member `{}` where none is expected", member.key()));
    }
  }
}

template <typename Key, typename Entry>
Key id_of(const Table<Key, Entry>& table, const std::string& name, const char* noun) {
  for (const Key id : table.ids()) {
    if (table[id].name == name) return id;
  }
  throw UsageError(fmt::format("there is no {} `{}`", noun, name));
}

void read_objects(const Json& objects, Side side, explain::Notation& notation, State& state) {
  const Layout& layout = notation.program().layout;
  Heap& heap = state.heaps[side];
  for (const auto& entry : objects.items()) {
    allow_only(entry.value(), {"class", "fields"});
    const Json name = entry.value().value("class", Json());
    if (!name.is_string()) throw UsageError(fmt::format("the object `{}` needs a `class`", entry.key()));
    const Reference reference = state.unused();
    heap.objects[reference].id = id_of(layout.classes, name.get<std::string>(), "class");
    notation.give_name(side, reference, entry.key());
  }
  for (const auto& entry : objects.items()) {
    Object& object = heap.objects.at(*notation.find(side, entry.key()));
    const Json fields = object_at(entry.value(), "fields");
    for (const auto& field : fields.items()) {
      const FieldId id = id_of(layout.fields, field.key(), "field");
      object.fields[id] = read_value(field.value(), layout.fields[id].type, side, notation,
                                     fmt::format("{}.{}", entry.key(), field.key()));
    }
    if (const auto& array = layout.classes[object.id].array; array && object.fields.contains(array->slots)) {
      object.fields.try_emplace(array->length, operate(Op::Length, {object.fields.at(array->slots)}));
    }
  }
}

void read_side(const Json& half, const typed::Signature& signature, Side side, explain::Notation& notation,
               Input& input) {
  allow_only(half, {"variables", "globals", "objects"});
  read_objects(object_at(half, "objects"), side, notation, input.state);
  Json variables = object_at(half, "variables");
  const Options options;
  Functions functions(notation.program(), options);
  for (const typed::Symbol& parameter : signature.parameters) {
    const std::string& name = parameter->name;
    input.arguments[side].push_back(variables.contains(name)
                                        ? read_value(variables[name], parameter->type, side, notation, name)
                                        : functions.default_value(parameter->type));
    variables.erase(name);
  }
  Json globals = object_at(half, "globals");
  globals.update(variables);
  const Layout& layout = notation.program().layout;
  for (const auto& entry : globals.items()) {
    const GlobalId id = id_of(layout.globals, entry.key(), "parameter or global");
    input.state.heaps[side].globals[id] =
        read_value(entry.value(), layout.globals[id].type, side, notation, entry.key());
  }
}

}  // namespace

Json story_json(const explain::Story& story, const explain::Notation& notation, const frontend::Sources& sources) {
  return StateWriter(notation, sources, story.relational).story(story);
}

Json counterexample_json(const explain::Counterexample& counterexample, const frontend::Sources& sources) {
  static constexpr std::array kNames{"run", "weak-invariant", "weak-spec", "state", "unchecked"};
  explain::Notation notation(*counterexample.story.program);
  notation.learn(counterexample.story);
  Json out{{"kind", kNames.at(static_cast<std::size_t>(counterexample.kind))},
           {"explanation", counterexample.explanation}};
  out.update(story_json(counterexample.story, notation, sources));
  return out;
}

Value read_value(const Json& json, const Type& type, Side side, const explain::Notation& notation,
                 const std::string& what) {
  using Kind = Type::Kind;
  std::optional<Value> value;
  if (json == "?") return {};
  if (type.kind == Kind::Unit && json == "()") value = {UnitValue{}};
  if (type.kind == Kind::Bool && json.is_boolean()) value = {json.get<bool>()};
  if (const auto number = type.kind == Kind::Int ? read_integer(json) : std::nullopt) value = {*number};
  if (type.is_reference() && json.is_null()) value = {kNull};
  if (type.is_reference() && json.is_string()) {
    const auto reference = notation.find(side, json.get<std::string>());
    if (!reference) throw UsageError(fmt::format("`{}` names no object of the state: {}", what, dump(json, -1)));
    value = {*reference};
  }
  if ((type.kind == Kind::Region || type.kind == Kind::Array) && json.is_array()) {
    const bool region = type.kind == Kind::Region;
    Array items;
    for (const Json& item : json) {
      items.push_back(read_value(item, region ? Type::reference() : type.element(), side, notation, what));
    }
    value = region ? operate(Op::RegionOf, items) : Value{std::move(items)};
  }
  if (type.kind == Kind::Named) value = read_named(json, type.sort_id(), side, notation, what);
  if (value) return *std::move(value);
  throw UsageError(fmt::format("`{}` needs a value of type `{}`, not {}", what,
                               typed::to_text(notation.program(), type), dump(json, -1)));
}

Input read_input(const Json& state, const BySide<const typed::Signature*>& signatures, explain::Notation& notation) {
  allow_only(state, {"left", "right", "refperm"});
  if (signatures.right == nullptr && state.contains("right")) throw UsageError("a method has no right side");
  Input input;
  for (const Side side : kSides) {
    if (signatures[side] != nullptr)
      read_side(object_at(state, name_of(side)), *signatures[side], side, notation, input);
  }
  const Json pairs = state.value("refperm", Json::array());
  for (const Json& pair : pairs) {
    const auto end = [&](Side side) {
      const bool has_two = pair.is_array() && pair.size() == 2;
      const Json name = has_two ? pair[static_cast<std::size_t>(side)] : Json();
      const auto reference = name.is_string() ? notation.find(side, name.get<std::string>()) : std::nullopt;
      if (!reference)
        throw UsageError("`refperm` needs pairs of a left and a right object's name, not " + dump(pair, -1));
      return *reference;
    };
    if (!input.state.refperm.emplace(end(Side::Left), end(Side::Right)).second) {
      throw UsageError("`refperm` pairs an object twice: " + dump(pair, -1));
    }
  }
  return input;
}

}  // namespace whyrel::driver
