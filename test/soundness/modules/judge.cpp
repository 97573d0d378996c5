#include "test/soundness/modules/judge.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "test/soundness/modules/states.h"
#include "test/soundness/modules/worlds.h"

namespace whyrel::test::soundness::modules {
namespace {

using namespace interpreter;

// The values that `havoc` gives, and how many runs may try them.
struct Search {
  int least;
  int most;
  std::size_t runs;
};
constexpr Search kNarrow{0, 1, 16};
constexpr Search kWide{-20, 20, 2000};

struct Observations {
  std::set<std::string> views;
  bool complete = true;  // All choices within the search were tried, and each run finished.
};

class Judge {
 public:
  Judge(Dice& dice, const typed::Program& program, const Claims& claims, std::size_t effort)
      : dice_(dice), program_(program), claims_(claims), effort_(effort) {}

  Judgement run() && {
    for (const typed::MethodId id : entry_methods(program_)) {
      const typed::Method& method = program_.methods[id];
      const bool is_main = method.name == "main";
      try_entry(id, {&method.signature, nullptr}, {}, is_main ? 24 : 6);
      if (is_main && std::ranges::count(claims_.linked, program_.units[method.unit].name) != 0) try_links(id);
    }
    for (const typed::BimethodId id : entry_bimethods(program_)) {
      const BySide<typed::Signature>& signatures = program_.bimethods[id].signatures;
      try_entry(id, {&signatures.left, &signatures.right}, presumed_by(program_, id), 12);
    }
    return std::move(judgement_);
  }

 private:
  std::string text_of(const World& world) const {
    std::set<typed::UnitId> served;
    std::vector<std::string> names;
    for (const typed::UnitId id : world) {
      if (served.insert(*program_.units[id].interface).second) names.push_back(program_.units[id].name);
    }
    return fmt::format("{{{}}}", fmt::join(names, ", "));
  }

  // Tells whether the input met the precondition.
  bool examine(const Outcome& outcome, const std::string& entry, const BySide<World>& world, bool relational) {
    const auto is_real = [](const Violation& violation) { return !violation.doubt; };
    const auto broken = std::ranges::find_if(outcome.violations, is_real);
    if (broken != outcome.violations.end() && !judgement_.disagreement) {
      const std::string what = broken->message.substr(0, broken->message.find(" `"));
      judgement_.disagreement = {
          fmt::format("{} {}, {}", relational ? "bimethod" : "method", name_of(broken->kind), what),
          fmt::format("line {}: {} in a run of {}\nworld: {}\ninput: {}", broken->range.begin.line, broken->message,
                      entry, text_of(world.left) + (relational ? " | " + text_of(world.right) : ""),
                      describe(program_.layout, outcome.initial, relational))};
    }
    const bool admitted = outcome.ending != Outcome::Ending::Excluded;
    judgement_.runs += admitted ? 1 : 0;
    return admitted;
  }

  std::string name(typed::MethodId id) const {
    return program_.units[program_.methods[id].unit].name + "." + program_.methods[id].name;
  }
  std::string name(typed::BimethodId id) const {
    return program_.units[program_.bimethods[id].unit].name + "." + program_.bimethods[id].name;
  }

  template <typename Member>
  void try_entry(Member member, const BySide<const typed::Signature*>& signatures, const BySide<World>& presumed,
                 std::size_t inputs) {
    const bool relational = signatures.right != nullptr;
    Options options{.all_exists = claims_.all_exists};
    options.oracle.choose = [&](const Choice& choice, const State&) -> std::optional<Value> {
      if (choice.kind == Choice::Kind::Allocation) return std::nullopt;
      return Value{Integer(static_cast<int>(dice_.below(4)) - 1)};
    };
    explore(dice_, program_.layout, signatures, inputs * effort_, [&](const Input& input) {
      if (judgement_.disagreement) return false;
      BySide<World>& world = options.world.emplace(presumed);
      for (const Side side : kSides) world[side] = overriding(world[side], any_world(dice_, program_));
      return examine(interpreter::run(program_, member, input, options), name(member), world, relational);
    });
  }

  // Goes through the choices as an odometer does.
  Observations observations(typed::MethodId main, const Input& input, const World& world, Search search) {
    const std::vector<typed::Location> boundaries = boundaries_below(program_, program_.methods[main].unit);
    std::vector<int> choices;
    std::size_t made = 0;
    Options options{.world = {{world, {}}}};
    options.oracle.choose = [&](const Choice& choice, const State&) -> std::optional<Value> {
      if (choice.kind == Choice::Kind::Allocation) return std::nullopt;
      if (made == choices.size()) choices.push_back(search.least);
      return Value{Integer(choices[made++])};
    };
    Observations found;
    for (; search.runs > 0; --search.runs, ++choices.back(), made = 0) {
      const Outcome outcome = interpreter::run(program_, main, input, options);
      examine(outcome, name(main), *options.world, false);
      if (outcome.ending == Outcome::Ending::Finished) {
        found.views.insert(observe(program_, boundaries, outcome));
      } else {
        found.complete = false;
      }
      while (!choices.empty() && choices.back() == search.most) choices.pop_back();
      if (choices.empty()) return found;
    }
    found.complete = false;
    return found;
  }

  // A left view and a right one that the claim does not allow together.
  std::optional<BySide<std::string>> mismatch(typed::MethodId main, const Input& input, const BySide<World>& world,
                                              const Observations& left) {
    Observations right = observations(main, input, world.right, kNarrow);
    if (claims_.all_exists && !std::ranges::includes(right.views, left.views)) {
      right = observations(main, input, world.right, kWide);
    }
    for (const std::string& one : left.views) {
      if (claims_.all_exists && (!right.complete || right.views.contains(one))) continue;
      for (const std::string& other : right.views) {
        if (one != other) return {{one, other}};
      }
    }
    return std::nullopt;
  }

  void try_links(typed::MethodId main) {
    constexpr std::size_t kInputs = 16;
    const typed::Method& method = program_.methods[main];
    BySide<World> linked;
    for (const typed::Import& import : program_.units[method.unit].imports) {
      if (!import.related_by) continue;
      for (const Side side : kSides) linked[side].push_back(program_.units[*import.related_by].sides[side]);
    }
    explore(dice_, program_.layout, {&method.signature, nullptr}, kInputs * effort_, [&](const Input& input) {
      if (judgement_.disagreement) return false;
      const World rest = any_world(dice_, program_);
      const BySide<World> world{overriding(linked.left, rest), overriding(linked.right, rest)};
      const Observations left = observations(main, input, world.left, kNarrow);
      if (left.views.empty()) return false;
      ++judgement_.comparisons;
      const auto views = mismatch(main, input, world, left);
      if (!views || judgement_.disagreement) return true;
      Snapshot start{input.state};
      for (std::size_t i = 0; i < input.arguments.left.size(); ++i) {
        start.variables.left.push_back({method.signature.parameters[i]->name, input.arguments.left[i]});
      }
      judgement_.disagreement = {
          "link", fmt::format("{} is linked, but tells the modules apart\ninput: {}\nwith {}: {}\nwith {}: {}",
                              name(main), describe(program_.layout, start, false), text_of(world.left), views->left,
                              text_of(world.right), views->right)};
      return true;
    });
  }

  Dice& dice_;
  const typed::Program& program_;
  const Claims& claims_;
  std::size_t effort_;
  Judgement judgement_;
};

}  // namespace

Judgement judge(Dice dice, const typed::Program& program, const Claims& claims, std::size_t effort) {
  return Judge(dice, program, claims, effort).run();
}

}  // namespace whyrel::test::soundness::modules
