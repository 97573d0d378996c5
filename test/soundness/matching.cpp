#include "test/soundness/matching.h"

#include <algorithm>
#include <utility>

#include "interpreter/functions.h"
#include "test/soundness/runs.h"

namespace whyrel::test::soundness {
namespace {

using namespace interpreter;
using Ending = Outcome::Ending;

constexpr std::size_t kMostRightRuns = 400;
// The left run has at most kSteps. A right run that uses up these is taken to go on for ever.
constexpr std::uint64_t kStepsForBoth = 500 * kSteps;

// Not the verifier's own, which is under test.
typed::Block projection(const typed::Biblock& block, Side side) {
  typed::Block out;
  for (const typed::Bicommand& command : block) {
    const auto add = [&](decltype(typed::Command::form) form) { out.push_back({std::move(form), command.range}); };
    const auto branch = [&](const typed::Expr& guard, const typed::Biblock& then, const typed::Biblock& otherwise) {
      const typed::Block first = projection(then, side);
      if (guard) return add(typed::If{guard, first, projection(otherwise, side)});
      out.insert(out.end(), first.begin(), first.end());  // Only the other side is tested.
    };
    std::visit(Overloaded{
                   [&](const typed::Split& form) {
                     out.insert(out.end(), form.blocks[side].begin(), form.blocks[side].end());
                   },
                   [&](const typed::Sync& form) { out.push_back(form.commands[side]); },
                   [&](const typed::Bideclare& form) {
                     if (form.symbols[side]) add(typed::Declare{form.symbols[side]});
                   },
                   [&](const typed::Biif& form) { branch(form.guards[side], form.then, form.otherwise); },
                   [&](const typed::Biif4& form) { branch(form.guards[side], form.then_then, form.else_else); },
                   [&](const typed::Biwhile& form) {
                     if (form.guards[side])
                       add(typed::While{.guard = form.guards[side], .body = projection(form.body, side)});
                   },
                   [&](const typed::HavocRight& form) {
                     if (side == Side::Right) add(typed::Havoc{form.target});
                   },
                   [](const auto&) {},
               },
               command.form);
  }
  return out;
}

// A method's body is run as it stands, whether or not its own precondition holds.
typed::Block code_of(const typed::Program& program, const typed::Bimethod& bimethod, Side side) {
  if (!bimethod.methods[side]) return projection(bimethod.body.value(), side);
  const typed::Method& method = program.methods[*bimethod.methods[side]];
  const typed::Signature& outer = bimethod.signatures[side];
  typed::Block code;
  const auto copy = [&](const typed::Symbol& to, const typed::Symbol& from) {
    code.push_back(
        {typed::Assign{typed::make(typed::SymbolRead{to}, to->type), typed::make(typed::SymbolRead{from}, to->type)}});
  };
  for (std::size_t i = 0; i < outer.parameters.size(); ++i)
    copy(method.signature.parameters.at(i), outer.parameters[i]);
  copy(method.signature.result, outer.result);
  code.insert(code.end(), method.body.value().begin(), method.body->end());
  copy(outer.result, method.signature.result);
  return code;
}

// Gives the left side the same choices in every run, and the right side each sequence of choices in turn.
class Choices {
 public:
  Choices(const typed::Program& program, const Outcome& aligned) : functions_(program, plain_) {
    for (const Chosen& chosen : aligned.choices) given_[chosen.choice.side].push_back(chosen.value);
  }

  Options for_run(std::uint64_t steps) {
    made_ = {0, 0};
    return {.oracle = {.choose = [this](const Choice& choice, const State& state) { return choose(choice, state); }},
            .steps = steps};
  }

  // Moves on from the sequence of the last run. False if there is no other.
  bool advance() {
    digits_.resize(made_.right);
    while (!digits_.empty() && ++digits_.back().taken == digits_.back().all) digits_.pop_back();
    return !digits_.empty();
  }

  // Whether the values to try were all that there are, at each choice so far.
  bool complete() const { return complete_; }

 private:
  struct Digit {
    std::size_t taken;
    std::size_t all;
  };

  std::optional<Value> choose(const Choice& choice, const State& state) {
    if (choice.kind == Choice::Kind::Allocation) return fresh_reference(choice.side, state);
    const std::size_t position = made_[choice.side]++;
    const std::vector<Value>& given = given_[choice.side];
    std::optional<Value> first = position < given.size() ? std::optional(given[position]) : std::nullopt;
    if (choice.side == Side::Left) return first;
    Domain domain = functions_.samples(choice.type, state.heaps.right);
    if (first) domain.values.insert(domain.values.begin(), *first);
    complete_ = complete_ && domain.complete;
    if (position == digits_.size()) digits_.push_back({0, domain.values.size()});
    return domain.values.at(digits_[position].taken);
  }

  Options plain_;
  Functions functions_;
  BySide<std::vector<Value>> given_;
  BySide<std::size_t> made_{};
  std::vector<Digit> digits_;
  bool complete_ = true;
};

}  // namespace

Matcher::Matcher(typed::Program program, std::vector<ir::Assumption> trusted)
    : program_(std::move(program)), trusted_(std::move(trusted)) {
  for (const typed::BimethodId id : program_.bimethods.ids()) {
    const typed::Bimethod& original = program_.bimethods[id];
    const BySide<typed::Block> code{code_of(program_, original, Side::Left), code_of(program_, original, Side::Right)};
    typed::Bimethod left{.name = original.name, .unit = original.unit, .signatures = original.signatures};
    typed::Bimethod both = left;
    left.body = {{typed::Split{{code.left, {}}}}};
    both.body = {{typed::Split{code}}};
    both.postconditions = original.postconditions;
    unaligned_[id] = {program_.bimethods.add(std::move(both)), program_.bimethods.add(std::move(left))};
  }
}

Match Matcher::match(typed::BimethodId id, const Outcome& aligned) const {
  const Unaligned& runs = unaligned_.at(id);
  const Input input = input_of(aligned.initial);
  Choices choices(program_, aligned);
  const auto attempt = [&] {
    const Outcome outcome = run(program_, runs.both, input, choices.for_run(kStepsForBoth));
    const auto is_broken = [&](const typed::Clause& clause) {
      return std::ranges::count(outcome.violations, clause.range, &Violation::range) != 0;
    };
    if (outcome.ending == Ending::Finished)
      return std::ranges::any_of(program_.bimethods[id].postconditions, is_broken) ? Match::Missing : Match::Found;
    const bool is_trusted = outcome.ending == Ending::Excluded &&
                            std::ranges::count(trusted_, outcome.reason.range, &ir::Assumption::range) != 0;
    return is_trusted || outcome.ending == Ending::Undecided ? Match::Open : Match::Missing;
  };

  // If the biprogram has ended, its choices are the ones that the proof is about.
  const bool has_witnesses = aligned.ending == Ending::Finished;
  if (has_witnesses && attempt() == Match::Found) return Match::Found;
  if (run(program_, runs.left, input, choices.for_run(kSteps)).ending != Ending::Finished) return Match::Open;
  for (std::size_t tried = 0; tried < kMostRightRuns; ++tried) {
    if (const Match found = attempt(); found != Match::Missing) return found;
    if (!choices.advance()) return has_witnesses || choices.complete() ? Match::Missing : Match::Open;
  }
  return has_witnesses ? Match::Missing : Match::Open;
}

}  // namespace whyrel::test::soundness
