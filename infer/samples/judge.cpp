#include "infer/samples/judge.h"

#include "infer/samples/dice.h"

namespace whyrel::infer {

std::uint64_t digest(const Value& value, const std::function<std::uint64_t(Reference)>& rename) {
  constexpr unsigned long kPrime = (1UL << 61U) - 1;
  const auto of_all = [&](std::uint64_t seed, const std::vector<Value>& parts) {
    for (const Value& part : parts) seed = mix(seed, digest(part, rename));
    return seed;
  };
  return std::visit(
      Overloaded{
          [](const bool& truth) -> std::uint64_t { return truth ? 1 : 0; },
          [](const interpreter::Integer& integer) -> std::uint64_t { return mpz_fdiv_ui(integer.get_mpz_t(), kPrime); },
          [&](const Reference& reference) -> std::uint64_t { return rename(reference); },
          [&](const interpreter::Region& region) -> std::uint64_t {
            std::uint64_t sum = 0;
            for (const Reference member : region) sum += mix(1, rename(member));
            return sum;
          },
          [&](const interpreter::Array& array) -> std::uint64_t { return of_all(2, array); },
          [&](const interpreter::Data& data) -> std::uint64_t { return of_all(data.constructor + 3, data.fields); },
          [](const interpreter::Opaque& opaque) -> std::uint64_t { return opaque.number; },
          [](const auto&) -> std::uint64_t { return 0; },
      },
      value.form);
}

Value interpret(const typed::Program& program, FunctionId function, const std::vector<Value>& arguments) {
  constexpr std::int64_t kSpread = 12;
  if (!std::ranges::all_of(arguments, &Value::known)) return {};
  Dice dice(mix(function.index, digest({arguments}, [](Reference reference) { return reference.index; })));
  const Type& type = program.logic.functions[function].result;
  if (type == Type::integer()) return {interpreter::Integer(dice.between(-kSpread, kSpread))};
  if (type == Type::boolean()) return {dice.one_in(2)};
  if (type.kind != Type::Kind::Named) return {};
  const ir::Sort& sort = program.logic.sorts[type.sort_id()];
  if (!sort.constructors.empty() || sort.approximate) return {};
  return {interpreter::Opaque{type.sort_id(), static_cast<std::uint32_t>(dice.below(kSpread))}};
}

Judge::Judge(const typed::Program& program)
    : options_{.oracle = {.interpret =
                              [&program](FunctionId function, const std::vector<Value>& arguments) {
                                return interpret(program, function, arguments);
                              }}},
      evaluator_(program, options_) {}

interpreter::Evaluator& Judge::refuelled() {
  constexpr std::uint64_t kFuel = 20'000;
  stalls_ += evaluator_.functions().fuel().exhausted() ? 1 : 0;
  evaluator_.functions().fuel() = interpreter::Budget(kFuel);
  return evaluator_;
}

}  // namespace whyrel::infer
