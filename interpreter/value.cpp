#include "interpreter/value.h"

#include <iterator>
#include <utility>

namespace whyrel::interpreter {
namespace {

constexpr std::size_t kMostBits = 1U << 20U;
constexpr long kLongestArray = 1L << 20U;

Value arithmetic(Op op, const Integer& a, const Integer& b) {
  switch (op) {
    case Op::Less:
      return {a < b};
    case Op::LessEqual:
      return {a <= b};
    case Op::Greater:
      return {a > b};
    case Op::GreaterEqual:
      return {a >= b};
    case Op::Add:
      return {Integer(a + b)};
    case Op::Subtract:
      return {Integer(a - b)};
    case Op::Multiply:
      if (mpz_sizeinbase(a.get_mpz_t(), 2) + mpz_sizeinbase(b.get_mpz_t(), 2) > kMostBits) return {};
      return {Integer(a * b)};
    // GMP's operators truncate toward zero, as the language's do.
    case Op::Divide:
      return b == 0 ? Value{} : Value{Integer(a / b)};
    case Op::Modulo:
      return b == 0 ? Value{} : Value{Integer(a % b)};
    default:
      return {};
  }
}

Value on_regions(Op op, const Region& a, const Region& b) {
  Region result;
  const auto out = std::inserter(result, result.end());
  if (op == Op::Subset) return {std::ranges::includes(b, a)};
  if (op == Op::Union) {
    std::ranges::set_union(a, b, out);
  } else if (op == Op::Difference) {
    std::ranges::set_difference(a, b, out);
  } else {
    std::ranges::set_intersection(a, b, out);
  }
  if (op == Op::Disjoint) return {result.size() == result.count(kNull)};
  return {std::move(result)};
}

Value binary(Op op, const Value& a, const Value& b) {
  if (a.as<Integer>() != nullptr && b.as<Integer>() != nullptr) {
    return arithmetic(op, *a.as<Integer>(), *b.as<Integer>());
  }
  if (b.as<Region>() == nullptr) return {};
  if (a.as<Region>() != nullptr) return on_regions(op, *a.as<Region>(), *b.as<Region>());
  return a.as<Reference>() != nullptr ? Value{b.as<Region>()->contains(*a.as<Reference>())} : Value{};
}

Value on_arrays(Op op, const std::vector<Value>& operands) {
  if (op == Op::Make) {
    const auto* length = operands.at(0).as<Integer>();
    if (length == nullptr || *length < 0 || *length * count_parts(operands.at(1)) > kLongestArray) return {};
    return {Array(length->get_ui(), operands.at(1))};
  }
  const auto* array = operands.at(0).as<Array>();
  if (array == nullptr) return {};
  if (op == Op::Length) return {Integer(array->size())};
  const Value* found = element(operands[0], operands.at(1));
  if (found == nullptr) return {};
  if (op == Op::Get) return *found;
  Array updated = *array;
  updated[operands[1].as<Integer>()->get_ui()] = operands.at(2);
  return {std::move(updated)};
}

}  // namespace

Value value_of(Truth value) { return value == Truth::Unknown ? Value{} : Value{value == Truth::True}; }

Truth truth_of(const Value& value) { return value.as<bool>() != nullptr ? truth(*value.as<bool>()) : Truth::Unknown; }

Truth equal(const std::vector<Value>& first, const std::vector<Value>& second) {
  Truth same = truth(first.size() == second.size());
  for (std::size_t i = 0; same != Truth::False && i < first.size(); ++i) same = both(same, equal(first[i], second[i]));
  return same;
}

Truth equal(const Value& first, const Value& second) {
  if (first.form.index() != second.form.index()) return Truth::Unknown;
  return std::visit(Overloaded{
                        [](const Unknown&) { return Truth::Unknown; },
                        [](const UnitValue&) { return Truth::True; },
                        [&](const Array& array) { return equal(array, *second.as<Array>()); },
                        [&](const Data& data) {
                          const Data& other_data = *second.as<Data>();
                          if (data.constructor != other_data.constructor) return Truth::False;
                          return equal(data.fields, other_data.fields);
                        },
                        [&](const Opaque& opaque) { return truth(opaque.number == second.as<Opaque>()->number); },
                        // Closures that differ may still be one function.
                        [&](const Closure& closure) {
                          const Closure& another = *second.as<Closure>();
                          if (closure.maker != another.maker) return Truth::Unknown;
                          return either(equal(closure.captured, another.captured), Truth::Unknown);
                        },
                        [&]<typename T>(const T& plain) { return truth(plain == *second.as<T>()); },
                    },
                    first.form);
}

std::size_t count_parts(const Value& value) {
  const Array* parts = value.as<Data>() != nullptr ? &value.as<Data>()->fields : value.as<Array>();
  if (const auto* closure = value.as<Closure>()) parts = &closure->captured;
  std::size_t count = 1;
  if (parts == nullptr) return count;
  for (const Value& part : *parts) count += count_parts(part);
  return count;
}

const Value* element(const Value& array, const Value& index) {
  const auto* elements = array.as<Array>();
  const auto* position = index.as<Integer>();
  if (elements == nullptr || position == nullptr || *position < 0 || *position >= elements->size()) return nullptr;
  return &(*elements)[position->get_ui()];
}

bool short_circuits(Op op, const std::vector<Value>& operands) {
  if (operands.empty()) return false;
  const Truth last = truth_of(operands.back());
  return op == Op::Or ? last == Truth::True : (op == Op::And || op == Op::Implies) && last == Truth::False;
}

Value operate(Op op, const std::vector<Value>& operands) {
  switch (op) {
    case Op::Not:
      return value_of(negation(truth_of(operands.at(0))));
    case Op::And:
    case Op::Or: {
      Truth result = truth(op == Op::And);
      for (const Value& operand : operands) result = (op == Op::And ? both : either)(result, truth_of(operand));
      return value_of(result);
    }
    case Op::Implies:
      if (truth_of(operands.at(0)) == Truth::False) return {true};
      return value_of(either(negation(truth_of(operands[0])), truth_of(operands.at(1))));
    case Op::Iff:
    case Op::Equal:
      return value_of(equal(operands.at(0), operands.at(1)));
    case Op::NotEqual:
      return value_of(negation(equal(operands.at(0), operands.at(1))));
    case Op::Negate:
      return binary(Op::Subtract, {Integer(0)}, operands.at(0));
    case Op::RegionOf: {
      Region members;
      return collect_references({operands}, members) ? Value{std::move(members)} : Value{};
    }
    case Op::Length:
    case Op::Get:
    case Op::Set:
    case Op::Make:
      return on_arrays(op, operands);
    default: {
      Value result = operands.at(0);
      for (std::size_t i = 1; i < operands.size(); ++i) result = binary(op, result, operands[i]);
      return result;
    }
  }
}

bool collect_references(const Value& value, Region& references) {
  if (const auto* reference = value.as<Reference>()) references.insert(*reference);
  if (const auto* region = value.as<Region>()) references.insert(region->begin(), region->end());
  bool complete = value.known();
  if (const auto* array = value.as<Array>()) {
    for (const Value& each : *array) complete = collect_references(each, references) && complete;
  }
  return complete;
}

}  // namespace whyrel::interpreter
