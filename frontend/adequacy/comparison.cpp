// Bisimulation, as for guarded Kleene algebra with tests. Between two actions the state stands still, so a test that
// recurs has the same outcome. From each pair of nodes, and for each combination of outcomes, the two must come to the
// same action, or both end, or both go on for ever with no action. The pair that follows is compared in turn.
//
// - A test that calls a method is an action. So is one that reads an arbitrary first value.
// - The projection must make each test of the method that can fault, before the next action, since the goals that
//   exclude faults are the biprogram's.
// - Locals correspond where they are known to be equal, so their names and declarations do not matter.
// - Arbitrary first values are paired when they are first read. Ghost code, or the other side, may have looked at them
//   before, and must not choose the pairs by what it saw. So where there is either, each such local has one partner.
// - The projection may skip a ghost action. Nothing is then known of its variable: no action that reads it has a
//   counterpart, and a test of it may go either way.
#include "frontend/adequacy/comparison.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <map>
#include <set>
#include <utility>

#include "frontend/adequacy/equalities.h"

namespace whyrel::frontend::adequacy {
namespace {

using Kind = Node::Kind;
using Variable = Equalities::Variable;

constexpr Side kProjection = Side::Left;
constexpr Side kMethod = Side::Right;

// Any choice is sound. With neither the work is nearly linear, and nothing is asked to terminate.
struct Powers {
  bool remembers_tests;  // Otherwise every test is an action.
  bool skips_ghosts;
};

class Bisimulation {
 public:
  Bisimulation(BySide<const Automaton*> pieces, BySide<bool> skips, bool remembers_tests)
      : pieces_(pieces),
        skips_(skips),
        remembers_tests_(remembers_tests),
        may_peek_(skips.left || std::ranges::count(pieces.left->nodes, Kind::Choice, &Node::kind) != 0) {}

  Comparison run() {
    constexpr std::size_t kSteps = 5'000'000;
    constexpr std::size_t kStepsPerNode = 1'000;
    const std::size_t most = kSteps + kStepsPerNode * pieces_.left->nodes.size();
    arrive({.at = {pieces_.left->start, pieces_.right->start}, .locals = first_values()});
    while (!pending_.empty()) {
      walks_.push_back(reached_.at(pending_.extract(pending_.begin()).value()));
      while (!walks_.empty()) {
        if (steps_ > most) return TooLong{};
        Walk walk = std::move(walks_.back());
        walks_.pop_back();
        if (std::optional<Difference> difference = follow(walk)) return *std::move(difference);
      }
    }
    return lemmas_;
  }

 private:
  // One way from a pair of nodes to the next action.
  struct Walk {
    BySide<NodeId> at;
    Equalities locals;
    std::optional<std::size_t> path;  // Its last turn.
    const Node* choice = nullptr;
    std::map<std::string, bool> outcomes;
    std::map<std::string, Range> owed;  // The method's tests that can fault, and that the projection has yet to make.
    BySide<std::vector<std::pair<NodeId, Equalities>>> laps;
    std::optional<Range> last_test;  // Of the projection.
    bool method_waits = false;
  };
  struct Turn {
    std::optional<std::size_t> before;
    const Node* test;
    bool taken;
  };
  using Pair = std::pair<NodeId, NodeId>;

  const Node& node(const Walk& walk, Side piece) const { return pieces_[piece]->nodes[walk.at[piece]]; }
  const typed::Symbol& symbol(Side piece, LocalId local) const { return pieces_[piece]->locals[local].symbol; }

  // The variables are the locals of the two pieces in turn, and one more for each kind of first value.
  static Variable variable(Side piece, LocalId local) { return 3 * local + (piece == kProjection ? 0 : 1); }
  static std::pair<Type, bool> kind_of(const typed::Symbol& local) {
    return {local->type, typed::starts_arbitrary(local)};
  }

  Equalities first_values() {
    Equalities locals;
    for (const Side piece : kSides) {
      for (const Automaton::Local& local : pieces_[piece]->locals) {
        const auto [entry, is_new] = first_.try_emplace(kind_of(local.symbol), 3 * first_.size() + 2);
        if (is_new) locals.set(entry->second, locals.new_group(entry->first.second));
      }
    }
    return locals;
  }

  // A pair is compared again whenever less is known there.
  void arrive(Walk walk) {
    walk.locals.forget_if([&](Variable each) {
      const Side piece = each % 3 == 0 ? kProjection : kMethod;
      return each % 3 != 2 && walk.at[piece] < pieces_[piece]->locals[each / 3].last_use;
    });
    const auto [entry, is_new] = reached_.try_emplace({walk.at.left, walk.at.right});
    Walk& known = entry->second;
    Equalities locals = walk.locals.meet(is_new ? walk.locals : known.locals);
    if (!is_new && locals == known.locals) return;
    known = {walk.at, std::move(locals), walk.path, walk.choice != nullptr ? walk.choice : known.choice};
    pending_.insert(entry->first);
  }

  void turn(Walk& walk, Side piece, bool taken) {
    const Node& test = node(walk, piece);
    turns_.push_back({walk.path, &test, taken});
    walk.path = turns_.size() - 1;
    walk.at[piece] = taken ? test.next : test.other;
  }

  Walk& fork(const Walk& walk) {
    steps_ += walk.outcomes.size();
    return walks_.emplace_back(walk);
  }

  // Takes the test, unless it is an action.
  bool take_test(Walk& walk, Side piece) {
    const Node& test = node(walk, piece);
    std::string key;
    bool is_known = true;
    bool is_action = !remembers_tests_;
    for (const Letter& letter : test.word) {
      const auto group = letter.local ? walk.locals.find(variable(piece, *letter.local)) : std::nullopt;
      is_known = is_known && (!letter.local || group);
      is_action = is_action || (group && group->is_open);
      key += fmt::format("{};", group ? fmt::format("#{}", group->id) : letter.label);
    }
    if (test.calls || (is_known && is_action)) return false;
    if (piece == kProjection) walk.last_test = test.range;
    if (is_known && test.may_fault) {
      piece == kMethod ? static_cast<void>(walk.owed.emplace(key, test.range))
                       : static_cast<void>(walk.owed.erase(key));
    }
    if (const auto outcome = walk.outcomes.find(key); is_known && outcome != walk.outcomes.end()) {
      walk.at[piece] = outcome->second ? test.next : test.other;
      return true;
    }
    for (const bool taken : {false, true}) {
      Walk& way = taken ? walk : fork(walk);
      if (is_known) way.outcomes.emplace(key, taken);
      turn(way, piece, taken);
    }
    return true;
  }

  // Whether this loop has come round with nothing changed, and without being left.
  static bool has_lapped(Walk& walk, Side piece) {
    auto& laps = walk.laps[piece];
    std::erase_if(laps, [&](const auto& lap) { return lap.first > walk.at[piece]; });
    const std::pair lap(walk.at[piece], walk.locals);
    if (std::ranges::find(laps, lap) != laps.end()) return true;
    laps.push_back(lap);
    return false;
  }

  void skip(Walk& walk, Side piece) {
    const Node& ghost = node(walk, piece);
    lemmas_.add(ghost.ghost.value());
    if (ghost.local) walk.locals.forget_if([&](Variable each) { return each == variable(piece, *ghost.local); });
    walk.at[piece] = ghost.next;
  }

  // Moves one piece to an action, to its end, or to a loop that goes on for ever.
  void advance(Walk& walk, Side piece) {
    for (;; ++steps_) {
      const Node& here = node(walk, piece);
      if (here.kind == Kind::Declare) {
        walk.locals.set(variable(piece, *here.local),
                        *walk.locals.find(first_.at(kind_of(symbol(piece, *here.local)))));
      } else if (here.kind == Kind::Choice) {
        Walk& second = fork(walk);
        second.at[piece] = here.other;
        second.choice = &here;
      } else if (here.kind == Kind::Test && take_test(walk, piece)) {
        continue;
      } else if (here.ghost && skips_[piece] && (piece == kMethod || !has_ghost_counterpart(walk))) {
        skip(walk, piece);
        continue;
      } else if (here.kind != Kind::Loop || has_lapped(walk, piece)) {
        return;
      }
      walk.at[piece] = here.next;
    }
  }

  bool keeps_its_partner(Variable mine, Variable theirs) {
    return partners_.try_emplace(mine, theirs).first->second == theirs &&
           partners_.try_emplace(theirs, mine).first->second == mine;
  }

  bool has_ghost_counterpart(const Walk& walk) {
    Equalities locals = walk.locals;
    return node(walk, kMethod).ghost && !match(node(walk, kProjection), node(walk, kMethod), locals);
  }

  // Runs the two actions together, or says how they differ.
  std::optional<Difference> match(const Node& mine, const Node& theirs, Equalities& locals) {
    if (mine.kind != theirs.kind) return Difference{mine.range, theirs.range, "the commands differ"};
    for (std::size_t i = 0; i < std::min(mine.word.size(), theirs.word.size()); ++i) {
      const Letter& one = mine.word[i];
      const Letter& another = theirs.word[i];
      const auto differ = [&](std::string reason) { return Difference{one.range, another.range, std::move(reason)}; };
      if (one.local && !locals.find(variable(kProjection, *one.local))) {
        return differ(
            fmt::format("the ghost variable `{}` cannot steer real code", symbol(kProjection, *one.local)->name));
      }
      if (one.local && another.local) {
        const BySide<Variable> read{variable(kProjection, *one.local), variable(kMethod, *another.local)};
        const bool is_choice = may_peek_ && locals.find(read.left)->is_open;
        if (locals.unify(read.left, read.right) && (!is_choice || keeps_its_partner(read.left, read.right))) continue;
        return differ(fmt::format("`{}` may hold another value, since the variables or their declarations differ",
                                  symbol(kProjection, *one.local)->name));
      }
      if (one.kind == another.kind && one.label == another.label) continue;
      const Letter::Kind kind = one.kind == another.kind ? one.kind : Letter::Kind::Other;
      return differ(kind == Letter::Kind::Command    ? "the commands differ"
                    : kind == Letter::Kind::Call     ? "the calls go to different methods"
                    : kind == Letter::Kind::Variable ? "the names resolve to different variables"
                                                     : "the expressions differ");
    }
    if (mine.word.size() != theirs.word.size()) return Difference{mine.range, theirs.range, "the commands differ"};
    if (mine.local) {
      if (symbol(kProjection, *mine.local)->type != symbol(kMethod, theirs.local.value())->type)
        return Difference{mine.range, theirs.range, "the variables have different types"};
      const Equalities::Group assigned = locals.new_group(false);
      locals.set(variable(kProjection, *mine.local), assigned);
      locals.set(variable(kMethod, *theirs.local), assigned);
    }
    // An arbitrary value is drawn from the objects that exist when its variable is declared.
    for (const auto& [kind, first] : first_) {
      if (mine.allocates && kind.second && kind.first.holds_references()) locals.set(first, locals.new_group(true));
    }
    return std::nullopt;
  }

  std::optional<Difference> meet(Walk& walk) {
    const Node& mine = node(walk, kProjection);
    const Node& theirs = node(walk, kMethod);
    const Range passed = walk.last_test.value_or(mine.range);
    if (mine.kind == Kind::Loop && theirs.kind != Kind::Loop) {
      return Difference{mine.range, theirs.range,
                        "this loop can go on for ever where the method does not; a loop of ghost code needs a "
                        "`variant`, and no alignment guards on it or around it"};
    }
    if (mine.kind == Kind::Exit && theirs.kind != Kind::Exit)
      return Difference{passed, theirs.range, "a command is missing"};
    if (mine.kind != theirs.kind && (theirs.kind == Kind::Exit || theirs.kind == Kind::Loop)) {
      return Difference{mine.range, theirs.range,
                        mine.calls ? "this command has no counterpart; only a call that writes nothing, of code that "
                                     "has a body, needs none"
                                   : "this command has no counterpart"};
    }
    if (std::optional<Difference> difference = match(mine, theirs, walk.locals)) return difference;
    if (!walk.owed.empty())
      return Difference{passed, walk.owed.begin()->second, "a test that can fault is missing here"};
    if (mine.kind == Kind::Action) arrive({{mine.next, theirs.next}, std::move(walk.locals), walk.path, walk.choice});
    for (const bool taken : {true, false}) {
      if (mine.kind != Kind::Test) break;
      Walk way{{walk.at.left, taken ? theirs.next : theirs.other}, walk.locals, walk.path, walk.choice};
      turn(way, kProjection, taken);
      arrive(std::move(way));
    }
    return std::nullopt;
  }

  std::optional<Difference> follow(Walk& walk) {
    if (!walk.method_waits) advance(walk, kMethod);
    walk.method_waits = true;
    advance(walk, kProjection);
    // By its goals, no run goes round this loop for ever.
    if (skips_.left && node(walk, kProjection).has_variant) return std::nullopt;
    std::optional<Difference> difference = meet(walk);
    if (!difference) return std::nullopt;
    difference->choice = walk.choice;
    for (std::optional<std::size_t> at = walk.path; at; at = turns_[*at].before)
      difference->path.push_back({turns_[*at].test->written, turns_[*at].taken != turns_[*at].test->negated});
    std::ranges::reverse(difference->path);
    return difference;
  }

  BySide<const Automaton*> pieces_;
  BySide<bool> skips_;
  bool remembers_tests_;
  bool may_peek_;
  std::map<Variable, Variable> partners_;
  std::map<std::pair<Type, bool>, Variable> first_;  // By type, and whether the first value is arbitrary.
  std::map<Pair, Walk> reached_;
  std::set<Pair, std::greater<>> pending_;  // In the order of the code.
  std::vector<Walk> walks_;
  std::vector<Turn> turns_;
  Lemmas lemmas_;
  std::size_t steps_ = 0;
};

}  // namespace

Comparison compare(const Automaton& projection, const Automaton& method, bool is_projection) {
  Comparison outcome;
  for (const Powers powers : {Powers{false, false}, Powers{true, false}, Powers{false, true}, Powers{true, true}}) {
    const BySide<bool> skips{powers.skips_ghosts, powers.skips_ghosts && is_projection};
    outcome = Bisimulation({&projection, &method}, skips, powers.remembers_tests).run();
    if (std::holds_alternative<Lemmas>(outcome)) break;
  }
  return outcome;
}

}  // namespace whyrel::frontend::adequacy
