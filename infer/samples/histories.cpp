#include "infer/samples/histories.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "frontend/typed/walk.h"
#include "infer/samples/repair.h"
#include "infer/terms/code.h"
#include "infer/terms/rewrite.h"
#include "interpreter/contracts.h"
#include "interpreter/inputs.h"

namespace whyrel::infer {
namespace {

constexpr std::uint64_t kShortestHistory = 4;
constexpr std::uint64_t kLengthsOfHistories = 10;
constexpr int kDrawsOfArguments = 8;
constexpr std::size_t kMostInputsOfAStep = 6;
constexpr std::uint64_t kStepsOfACall = 4'000;
constexpr std::uint64_t kFuelOfACall = 60'000;

// The helpers of a module with an interface are left to their callers, since they may break its invariants.
std::vector<Member> members_around(const typed::Program& program, typed::MethodId subject) {
  const typed::Unit& own = program.units[program.methods[subject].unit];
  std::vector<typed::MethodId> methods = own.methods;
  std::erase_if(methods, [&](typed::MethodId id) { return own.interface && !program.methods[id].implements; });
  for (const typed::Import& import : own.imports) {
    for (const typed::MethodId id : program.units[import.unit].methods)
      methods.push_back(interpreter::definition(program, id, {}));
  }
  std::erase_if(methods, [&](typed::MethodId id) { return !program.methods[id].body; });
  return {methods.begin(), methods.end()};
}

std::vector<Member> members_around(const typed::Program& program, typed::BimethodId subject) {
  const typed::Unit& own = program.units[program.bimethods[subject].unit];
  std::vector<Member> members(own.bimethods.begin(), own.bimethods.end());
  for (const typed::Import& import : own.imports) {
    const typed::Unit& imported = program.units[import.related_by.value_or(import.unit)];
    members.insert(members.end(), imported.bimethods.begin(), imported.bimethods.end());
  }
  return members;
}

bool may_write(const typed::Program& program, typed::MethodId id) {
  return std::ranges::any_of(interpreter::declarations(program, id),
                             [](const typed::Method* declaration) { return !declaration->effects.writes.empty(); });
}

bool may_write(const typed::Program& program, typed::BimethodId id) {
  const typed::Bimethod& bimethod = program.bimethods[id];
  return std::ranges::any_of(kSides, [&](Side side) {
    if (bimethod.effects) return !(*bimethod.effects)[side].writes.empty();
    return bimethod.methods[side] && may_write(program, *bimethod.methods[side]);
  });
}

bool reads_parameter(const Expr& formula) {
  return contains(formula, [](const Expr& part) {
    const auto* read = as<typed::SymbolRead>(part);
    return read != nullptr && read->symbol->kind == typed::SymbolInfo::Kind::Parameter;
  });
}

// The position of the left parameter that the right one stands for: that of its name, or else its own.
std::optional<std::size_t> position_on_left(const Spec& spec, std::size_t position) {
  const std::vector<Symbol>& left = spec.signatures.left.parameters;
  const Symbol& right = spec.signatures.right.parameters[position];
  const auto namesake = std::ranges::find(left, right->name, &typed::SymbolInfo::name);
  if (namesake != left.end()) position = static_cast<std::size_t>(namesake - left.begin());
  return position < left.size() && left[position]->type == right->type ? std::optional(position) : std::nullopt;
}

}  // namespace

Histories::Move::Move(const typed::Program& program, Member called, Member subject)
    : member(called),
      spec(spec_of(program, called)),
      sampler(program, spec, kShortestHistory),
      writes(std::visit([&](auto id) { return may_write(program, id); }, called)) {
  std::ranges::copy_if(sampler.demands(), std::back_inserter(demands), reads_parameter);
  if (called == subject) return;
  if (const auto* method = std::get_if<typed::MethodId>(&subject)) {
    calls_subject = std::ranges::count(callees_of(program, spec.code.left), *method) != 0;
  } else {
    calls_subject = typed::bimethods_called(program, std::get<typed::BimethodId>(called))
                        .contains(std::get<typed::BimethodId>(subject));
  }
}

Histories::Histories(const typed::Program& program, Member subject)
    : program_(program),
      subject_(subject),
      members_(std::visit([&](auto id) { return members_around(program, id); }, subject)),
      judge_(program) {}

std::optional<interpreter::Input> Histories::next() {
  if (found_.empty()) steps_left_ == 0 ? start() : step();
  if (found_.empty()) return std::nullopt;
  interpreter::Input input = std::move(found_.front());
  found_.pop_front();
  return input;
}

// One large structure shows more than many small ones. So a call is often repeated, but seldom the first, which is
// mostly a constructor's.
std::optional<Member> Histories::pick_member() {
  Dice& dice = values_->dice();
  if (calls_.size() > 1 && calls_.back() != calls_.front() && dice.one_in(3)) return calls_.back();
  while (!members_.empty()) {
    const Member member = dice.pick(members_);
    const Move& move = move_of(member);
    if (!move.writes && !move.calls_subject) {
      std::erase(members_, member);
    } else if (calls_.empty() || member != calls_.front() || dice.one_in(5)) {
      return member;
    }
  }
  return std::nullopt;
}

void Histories::start() {
  const std::uint64_t size = number_++ % kLengthsOfHistories;
  values_.emplace(program_, move_of(subject_).spec.constants, number_, static_cast<std::int64_t>(1 + (size / 3)));
  largest_integer_ = values_->dice().pick<std::int64_t>({2, 3, 3, 4, 5});
  steps_left_ = kShortestHistory + size;
  calls_.clear();
  state_ = {};
  for (const Side side : move_of(subject_).spec.sides()) {
    for (const GlobalId id : program_.layout.globals.ids())
      state_.heaps[side].globals[id] = judge_.refuelled().functions().default_value(program_.layout.globals[id].type);
  }
  const std::optional<Member> member = pick_member();
  if (!member || !move_of(*member).calls_subject || values_->dice().one_in(2)) return;
  Move& caller = moves_.at(*member);
  if (const std::optional<Sample> sample = caller.sampler.next()) call(caller, sample->input);
}

void Histories::step() {
  --steps_left_;
  for (int attempt = 0; attempt < kDrawsOfArguments; ++attempt) {
    const std::optional<Member> member = pick_member();
    const std::optional<interpreter::Input> input = member ? input_for(move_of(*member)) : std::nullopt;
    if (!input) continue;
    if (!call(move_of(*member), *input)) steps_left_ = 0;
    break;
  }
  const Spec& spec = move_of(subject_).spec;
  if (std::optional<interpreter::Input> input = input_for(move_of(subject_))) found_.push_back(*std::move(input));
  // A spec allows more states than calls lead to, and some of the others lie close by.
  if (found_.empty() || !values_->dice().one_in(2)) return;
  interpreter::RandomInputs random(program_, static_cast<unsigned>(values_->dice().below(1U << 30U)));
  found_.push_back(
      random.variation(found_.front(), {&spec.signatures.left, spec.relational ? &spec.signatures.right : nullptr}));
}

// An object may be new, as a constructor wants it.
Value Histories::argument(const Symbol& parameter, interpreter::State& state, Side side) {
  Dice& dice = values_->dice();
  const Type& type = parameter->type;
  interpreter::Heap& heap = state.heaps[side];
  if (type == Type::integer() && !dice.one_in(12)) return {interpreter::Integer(dice.between(0, largest_integer_))};
  if (type.kind != Type::Kind::Object || (!objects_of(heap, type).empty() && !dice.one_in(4)))
    return values_->any(type, heap);
  const bool is_blank = !dice.one_in(3);
  interpreter::Object object{type.class_id()};
  for (const FieldId id : program_.layout.classes[object.id].fields) {
    const Type& held = program_.layout.fields[id].type;
    const bool is_plain = !held.holds_references() && held.kind != Type::Kind::Named;
    object.fields[id] =
        !is_blank && is_plain ? values_->item(held, heap) : judge_.refuelled().functions().default_field(id);
  }
  const Reference fresh = state.unused();
  heap.objects.emplace(fresh, std::move(object));
  fit_lengths(program_.layout, heap);
  return {fresh};
}

// The right side mostly gets what agrees with the left.
void Histories::add_arguments(const Spec& spec, interpreter::Input& input) {
  interpreter::State& state = input.state;
  for (const Symbol& parameter : spec.signatures.left.parameters)
    input.arguments.left.push_back(argument(parameter, state, Side::Left));
  if (!spec.relational) return;
  for (const Symbol& parameter : spec.signatures.right.parameters) {
    const std::optional<std::size_t> left = position_on_left(spec, input.arguments.right.size());
    input.arguments.right.push_back(left && !values_->dice().one_in(8)
                                        ? mirrored(state, input.arguments.left[*left], Side::Left)
                                        : argument(parameter, state, Side::Right));
  }
}

std::optional<interpreter::Input> Histories::input_for(const Move& move) {
  for (int draw = 0; draw < kDrawsOfArguments; ++draw) {
    interpreter::Input input{state_};
    add_arguments(move.spec, input);
    interpreter::Variables variables;
    for (const Side side : move.spec.sides()) {
      for (std::size_t i = 0; i < input.arguments[side].size(); ++i)
        variables[move.spec.signatures[side].parameters[i]] = input.arguments[side][i];
    }
    const auto holds = [&](const Expr& demand) {
      return judge_.holds(demand, {&input.state, &variables}) == Truth::True;
    };
    if (std::ranges::all_of(move.demands, holds)) return input;
  }
  return std::nullopt;
}

// False if the history cannot go on.
bool Histories::call(const Move& move, const interpreter::Input& input) {
  interpreter::Options options{.check_encapsulation = false, .steps = kStepsOfACall, .fuel = kFuelOfACall};
  options.oracle.interpret = [&](FunctionId function, const std::vector<Value>& arguments) {
    return interpret(program_, function, arguments);
  };
  options.oracle.choose = [&](const interpreter::Choice& choice, const interpreter::State& state) {
    if (choice.kind == interpreter::Choice::Kind::Allocation) return std::optional<Value>();
    return std::optional(values_->item(choice.type, state.heaps[choice.side]));
  };
  options.observe = [&](const interpreter::Visit& visit) { collect(visit); };
  interpreter::Outcome outcome =
      std::visit([&](auto id) { return interpreter::run(program_, id, input, options); }, move.member);
  if (outcome.ending != interpreter::Outcome::Ending::Finished || !outcome.violations.empty()) return false;
  for (const Side side : move.spec.sides()) state_.heaps[side] = std::move(outcome.last.state.heaps[side]);
  state_.refperm = std::move(outcome.last.state.refperm);
  calls_.push_back(move.member);
  return true;
}

void Histories::collect(const interpreter::Visit& visit) {
  const Spec& spec = move_of(subject_).spec;
  if (visit.kind != interpreter::Visit::Kind::Entry || visit.range != spec.range) return;
  // The last entry is kept too, as it is the one in which a run goes wrong.
  if (found_.size() == kMostInputsOfAStep) found_.pop_back();
  interpreter::Input& input = found_.emplace_back();
  input.state.refperm = visit.scope.state->refperm;
  for (const Side side : spec.sides()) {
    input.state.heaps[side] = visit.scope.state->heaps[side];
    for (const Symbol& parameter : spec.signatures[side].parameters)
      input.arguments[side].push_back(visit.scope.variables->at(parameter));
  }
}

}  // namespace whyrel::infer
