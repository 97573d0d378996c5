#include "infer/samples/runs.h"

#include <algorithm>
#include <utility>

#include "infer/samples/values.h"

namespace whyrel::infer {
namespace {

using interpreter::Choice;
using interpreter::Visit;

// Of one point in one run. Past that, each visit replaces the one before.
constexpr std::size_t kMostVisits = 40;

Point::Kind kind_of(Visit::Kind kind) {
  if (kind == Visit::Kind::Entry) return Point::Kind::Entry;
  if (kind == Visit::Kind::Exit) return Point::Kind::Exit;
  return kind == Visit::Kind::Assertion ? Point::Kind::Assertion : Point::Kind::Loop;
}

class Chooser {
 public:
  Chooser(const typed::Program& program, const Spec& spec, std::uint64_t seed)
      : program_(program), spec_(spec), seed_(seed) {}

  std::optional<Value> operator()(const Choice& choice, const interpreter::State& state) {
    constexpr std::uint32_t kFirstFresh = 100'000;
    constexpr std::int64_t kSize = 6;
    const std::uint32_t count = counts_[choice.side][choice.kind]++;
    const std::uint32_t side = choice.side == Side::Left ? 0 : 1;
    if (choice.kind == Choice::Kind::Allocation) return Value{Reference{kFirstFresh + (2 * count) + side}};
    // Two methods with no body give one result, as their bimethod mostly says.
    Values values(program_, spec_.constants, mix(mix(seed_, count), choice.kind == Choice::Kind::Result ? 0 : side),
                  kSize);
    if (choice.type == Type::boolean()) return Value{values.dice().below(4) <= seed_ % 3};
    return values.any(choice.type, state.heaps[choice.side]);
  }

 private:
  const typed::Program& program_;
  const Spec& spec_;
  std::uint64_t seed_;
  BySide<std::map<Choice::Kind, std::uint32_t>> counts_;
};

// Values for the interpreter to try as witnesses, the small ones first.
const std::vector<Value>& witnesses() {
  constexpr int kLargest = 45;
  static const std::vector<Value> all = [] {
    std::vector<Value> values;
    for (int i = 3; i <= kLargest; ++i) {
      for (const int sign : {1, -1}) values.push_back({interpreter::Integer(sign * i)});
    }
    return values;
  }();
  return all;
}

}  // namespace

Row::Row(const Visit& visit, bool moves_left, const Row* earlier) : is_first(visit.kind == Visit::Kind::LoopStart) {
  const auto moment = [&](const interpreter::State& state, const interpreter::Variables& variables) {
    return std::make_shared<Moment>(
        Moment{moves_left ? interpreter::State{{state.heaps.right, {}}} : state, variables});
  };
  now_ = moment(*visit.scope.state, *visit.scope.variables);
  entry_ = earlier != nullptr ? earlier->entry_ : moment(*visit.scope.entry, *visit.scope.entry_variables);
}

Row Row::paired_by(std::map<Reference, Reference> refperm) const {
  Row copy = *this;
  copy.now_ = std::make_shared<Moment>(*now_);
  copy.now_->state.refperm = std::move(refperm);
  return copy;
}

Run run_sample(const typed::Program& program, Member member, const Spec& spec, const Sample& sample,
               const RunOptions& options) {
  constexpr std::uint64_t kFuelPerStep = 2;
  Run run;
  interpreter::Options settings{.all_exists = options.all_exists && spec.relational,
                                .check_encapsulation = false,
                                .steps = options.steps,
                                .fuel = options.steps * kFuelPerStep};
  settings.oracle.choose = Chooser(program, spec, sample.seed);
  settings.oracle.interpret = [&](FunctionId function, const std::vector<Value>& arguments) {
    run.used_functions = true;
    return interpret(program, function, arguments);
  };
  if (settings.all_exists) settings.oracle.hints = witnesses();
  std::size_t calls = 0;
  std::size_t last_calls = 0;
  settings.observe = [&](const Visit& visit) {
    calls += visit.kind == Visit::Kind::Entry || visit.kind == Visit::Kind::Exit ? 1 : 0;
    if (visit.kind == Visit::Kind::Assertion) run.assertions.insert(visit.range);
    for (const Point& point : options.points) {
      if (point.range != visit.range || point.kind != kind_of(visit.kind)) continue;
      if (!point.in_method && point.side != visit.only) continue;
      std::vector<Row>& rows = run.rows[point];
      const std::size_t step = rows.empty() ? 0 : rows.back().step + 1;
      const bool goes_on = visit.kind == Visit::Kind::LoopAgain && !rows.empty() && calls == last_calls;
      Row row(visit, point.in_method && visit.only == Side::Right, goes_on ? &rows.back() : nullptr);
      row.step = step;
      last_calls = calls;
      if (rows.size() == kMostVisits && point.kind != Point::Kind::Assertion) rows.pop_back();
      rows.push_back(std::move(row));
    }
  };
  run.outcome = std::visit([&](auto id) { return interpreter::run(program, id, sample.input, settings); }, member);
  return run;
}

std::vector<Row> rows_at(const std::vector<Run>& runs, const Point& point, std::size_t most) {
  std::vector<Row> all;
  for (std::size_t rank = 0; rank < kMostVisits; ++rank) {
    for (std::size_t run = 0; run < runs.size() && all.size() < most; ++run) {
      const auto found = runs[run].rows.find(point);
      if (found == runs[run].rows.end() || rank >= found->second.size()) continue;
      // Two from the front for each one from the back.
      const std::vector<Row>& rows = found->second;
      all.push_back(rank % 3 == 1 ? rows[rows.size() - 1 - (rank / 3)] : rows[rank - ((rank + 1) / 3)]);
      all.back().run = run;
    }
  }
  return all;
}

}  // namespace whyrel::infer
