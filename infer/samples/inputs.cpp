#include "infer/samples/inputs.h"

#include <algorithm>
#include <utility>

#include "infer/samples/repair.h"
#include "infer/terms/rewrite.h"

namespace whyrel::infer {
namespace {

using interpreter::Heap;
using interpreter::kNull;

std::vector<Type> parameter_types(const typed::Signature& signature) {
  std::vector<Type> types;
  types.reserve(signature.parameters.size());
  for (const Symbol& parameter : signature.parameters) types.push_back(parameter->type);
  return types;
}

// Parameters of one class are mostly different objects.
void make_arguments(const typed::Signature& signature, const Heap& heap, Values& values,
                    interpreter::Variables& variables) {
  std::set<Reference> taken;
  for (const Symbol& parameter : signature.parameters) {
    Value& argument = variables[parameter] = values.any(parameter->type, heap);
    if (parameter->type.kind != Type::Kind::Object) continue;
    std::vector<Reference> unused = objects_of(heap, parameter->type);
    std::erase_if(unused, [&](Reference object) { return taken.contains(object); });
    const Reference drawn = *argument.as<Reference>();
    const bool is_redrawn = drawn == kNull ? !parameter->nullable : taken.contains(drawn) && !values.dice().one_in(6);
    if (is_redrawn && !unused.empty()) argument = {values.dice().pick(unused)};
    if (*argument.as<Reference>() != kNull) taken.insert(*argument.as<Reference>());
  }
}

// Gives other values to what holds no references. The precondition then makes them agree again, as far as it asks.
void disturb(const Layout& layout, Heap& heap, Values& values) {
  for (auto& [reference, object] : heap.objects) {
    for (auto& [id, held] : object.fields) {
      const Type& type = layout.fields[id].type;
      const auto& array = layout.classes[object.id].array;
      if (type.holds_references() || (array && array->length == id)) continue;
      if (auto* elements = std::get_if<interpreter::Array>(&held.form)) {
        for (Value& each : *elements) each = values.item(type.element(), heap);
      } else {
        held = values.item(type, heap);
      }
    }
  }
  for (auto& [id, held] : heap.globals) {
    if (!layout.globals[id].type.holds_references()) held = values.any(layout.globals[id].type, heap);
  }
}

void make_right_side(const typed::Program& program, const Spec& spec, Values& values, interpreter::State& state,
                     interpreter::Variables& variables) {
  const std::size_t style = values.dice().below(8);
  const bool is_copy = style > 1;
  state.heaps.right = is_copy ? state.heaps.left : values.heap(parameter_types(spec.signatures.right));
  make_arguments(spec.signatures.right, state.heaps.right, values, variables);
  if (!is_copy) return;
  for (const Reference object : state.heaps.left.allocated()) state.refperm.emplace(object, object);
  const bool is_disturbed = style > 2;
  if (is_disturbed) disturb(program.layout, state.heaps.right, values);
  for (const Symbol& right : spec.signatures.right.parameters) {
    for (const Symbol& left : spec.signatures.left.parameters) {
      if (left->name == right->name && left->type == right->type && (!is_disturbed || left->type.holds_references()))
        variables[right] = variables[left];
    }
  }
}

}  // namespace

Sampler::Sampler(const typed::Program& program, const Spec& spec, std::uint64_t largest)
    : program_(program), spec_(spec), largest_(largest) {
  for (const Side side : spec.sides()) {
    for (const Symbol& parameter : spec.signatures[side].parameters) {
      if (!parameter->nullable) demands_.push_back(on(side, apply(Op::NotEqual, {variable(parameter), null()})));
    }
  }
  for (const typed::Clause& clause : spec.preconditions) {
    for (const Expr& conjunct : conjuncts_of(unfold(program, clause.formula))) demands_.push_back(conjunct);
  }
}

std::optional<Sample> Sampler::next() {
  const std::uint64_t seed = ++tries_;
  Values values(program_, spec_.constants, seed, static_cast<std::int64_t>(1 + ((seed - 1) / 2 % largest_)));
  Sample sample{.seed = seed};
  interpreter::State& state = sample.input.state;
  interpreter::Variables variables;
  std::vector<Type> needed = parameter_types(spec_.signatures.left);
  for (const Type& type : parameter_types(spec_.signatures.right)) {
    if (std::ranges::count(needed, type) == 0) needed.push_back(type);
  }
  state.heaps.left = values.heap(needed);
  make_arguments(spec_.signatures.left, state.heaps.left, values, variables);
  if (spec_.relational) make_right_side(program_, spec_, values, state, variables);
  if (!repair(program_, demands_, values, state, variables) || defect(state, program_.layout)) return std::nullopt;
  for (const Side side : spec_.sides()) {
    for (const Symbol& parameter : spec_.signatures[side].parameters)
      sample.input.arguments[side].push_back(variables.at(parameter));
  }
  return sample;
}

}  // namespace whyrel::infer
