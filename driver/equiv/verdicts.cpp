#include "driver/equiv/verdicts.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>

#include "driver/report/words.h"
#include "explain/counterexample.h"
#include "frontend/typed/walk.h"
#include "infer/terms/specs.h"
#include "interpreter/contracts.h"

namespace whyrel::driver::equiv {
namespace {

using Status = MethodVerdict::Status;

// The members whose goals a proof rests on.
class Support {
 public:
  explicit Support(const typed::Program& program) : program_(program) {}

  void add(typed::BimethodId id) {
    const typed::Bimethod& bimethod = program_.bimethods[id];
    if (!members_.insert(id).second || !bimethod.body) return;
    for (const Side side : kSides) {
      add_callees(typed::commands_in(*bimethod.body)[side]);
      // That a method restores its invariants is taken from its own proof.
      if (bimethod.methods[side] && !interpreter::invariants(program_, *bimethod.methods[side]).empty())
        add(*bimethod.methods[side]);
    }
  }

  // All goals count but those of the other methods and bimethods.
  bool needs(const GoalResult& goal) const {
    bool is_a_members = false;
    bool is_needed = false;
    const auto look_at = [&](const auto& ids) {
      for (const infer::Member member : ids) {
        if (infer::owner_of(program_, member) != goal.owner) continue;
        is_a_members = true;
        is_needed = is_needed || members_.contains(member);
      }
    };
    look_at(program_.methods.ids());
    look_at(program_.bimethods.ids());
    const ir::GoalKind kind = goal.obligation.kind;
    return is_needed || !is_a_members || kind == ir::GoalKind::Lemma || kind == ir::GoalKind::Framing;
  }

 private:
  void add(typed::MethodId id) {
    if (members_.contains(id)) return;
    for (const typed::MethodId method : methods_behind(program_, id)) members_.insert(method);
  }

  // A step of one side makes an aligned call as a unary one, so the methods count wherever a loop has such steps.
  void add_callees(const typed::Block& code) {
    typed::for_each_call(code, [&](const typed::MethodCall& call) {
      if (call.aligned) add(*call.aligned);
      if (call.method && (!call.aligned || steps_alone())) add(*call.method);
    });
  }

  bool steps_alone() const {
    bool found = false;
    for (const infer::Member& member : members_) {
      const auto* id = std::get_if<typed::BimethodId>(&member);
      if (id == nullptr || !program_.bimethods[*id].body) continue;
      typed::for_each_bicommand(*program_.bimethods[*id].body, [&](const typed::Bicommand& command) {
        const auto* loop = std::get_if<typed::Biwhile>(&command.form);
        found = found || (loop != nullptr &&
                          (loop->alignment.left || loop->alignment.right || !loop->guards.left || !loop->guards.right));
      });
    }
    return found;
  }

  const typed::Program& program_;
  std::set<infer::Member> members_;
};

bool has_real_run(const GoalResult& goal) {
  return goal.counterexample && goal.counterexample->kind == explain::Counterexample::Kind::Run;
}

// Two runs start in agreement only on what the effects name, so one read beyond them can make any method differ.
const GoalResult* undeclared_read(const typed::Program& program, const typed::Bimethod& bimethod,
                                  const Result& result) {
  std::set<std::string> owners;
  for (const Side side : kSides) {
    for (const typed::MethodId id : methods_behind(program, *bimethod.methods[side]))
      owners.insert(infer::owner_of(program, id));
  }
  const auto found = std::ranges::find_if(result.goals, [&](const GoalResult& goal) {
    return goal.obligation.kind == ir::GoalKind::ReadEffect && has_real_run(goal) && owners.contains(goal.owner);
  });
  return found != result.goals.end() ? &*found : nullptr;
}

MethodVerdict from_refutation(const Comparison& comparison, const GoalResult& goal) {
  if (goal.obligation.kind == ir::GoalKind::Postcondition)
    return {comparison.name, Status::Different, "the two runs end differently", &goal};
  if (goal.obligation.side == Side::Right)
    return {comparison.name, Status::Different, "the new version faults where the old one does not", &goal};
  return {comparison.name, Status::Undecided, "the old version faults under its own precondition", &goal};
}

MethodVerdict verdict_of(const Comparison& comparison, const Result& result) {
  const auto undecided = [&](std::string reason, const GoalResult* goal = nullptr) {
    return MethodVerdict{comparison.name, Status::Undecided, std::move(reason), goal};
  };
  if (comparison.owner.empty()) return undecided(comparison.obstacle);
  if (result.interrupted || result.internal_error || !result.program) return undecided("the run did not finish");
  const typed::Program& program = *result.program;
  const std::vector<typed::BimethodId> ids = program.bimethods.ids();
  const auto id =
      std::ranges::find(ids, comparison.owner, [&](typed::BimethodId it) { return infer::owner_of(program, it); });
  Support support(program);
  support.add(*id);
  for (const GoalResult& goal : result.goals) {
    if (goal.owner != comparison.owner || goal.proved()) continue;
    if (!has_real_run(goal)) return undecided(std::string(reason(goal)), &goal);
    if (const GoalResult* read = undeclared_read(program, program.bimethods[*id], result))
      return undecided("a version reads more than its effects say", read);
    return from_refutation(comparison, goal);
  }
  for (const GoalResult& goal : result.goals) {
    if (!goal.proved() && support.needs(goal))
      return undecided(fmt::format("its proof rests on `{}`, which is not proved", goal.owner), &goal);
  }
  const auto is_vacuous = [&](const frontend::Diagnostic& it) {
    const typed::Bimethod& bimethod = program.bimethods[*id];
    return it.kind == "vacuous" && it.range.file == bimethod.range.file &&
           it.range.begin.line >= bimethod.range.begin.line && it.range.begin <= bimethod.opening.last.end;
  };
  if (std::ranges::any_of(result.diagnostics.all(), is_vacuous))
    return undecided("no run meets the precondition and the assumptions");
  return comparison.obstacle.empty() ? MethodVerdict{comparison.name, Status::Equivalent}
                                     : undecided(comparison.obstacle);
}

}  // namespace

std::string_view name_of(Status status) {
  static constexpr auto kNames = std::to_array<std::string_view>({"equivalent", "different", "undecided"});
  return kNames.at(static_cast<std::size_t>(status));
}

std::vector<MethodVerdict> verdicts_of(const Versions& versions, const Result& result) {
  std::vector<MethodVerdict> verdicts;
  verdicts.reserve(versions.comparisons.size());
  for (const Comparison& comparison : versions.comparisons) verdicts.push_back(verdict_of(comparison, result));
  return verdicts;
}

}  // namespace whyrel::driver::equiv
