#include "driver/pipeline/proving.h"

#include <algorithm>
#include <iterator>
#include <map>
#include <set>
#include <utility>

#include "driver/pipeline/advice.h"
#include "driver/pipeline/changes.h"
#include "driver/pipeline/emit.h"
#include "driver/pipeline/inductions.h"
#include "driver/pipeline/sampling.h"
#include "driver/pipeline/selection.h"
#include "explain/counterexample.h"
#include "explain/search.h"
#include "smt/workers/stopwatch.h"

namespace whyrel::driver {
namespace {

using Proofs = std::vector<vcgen::Proof*>;

bool is_request(const vcgen::Goal& goal) { return goal.obligation.kind == ir::GoalKind::Inference; }

GoalResult result_of(const NamedGoal& named) {
  const vcgen::Goal& goal = *named.goal;
  if (is_request(goal)) {
    return {named.id, named.proof->procedure->owner, goal.obligation, goal.obligation.range, {smt::Status::Unknown}};
  }
  GoalResult result{.id = named.id,
                    .owner = named.proof->procedure->owner,
                    .obligation = goal.obligation,
                    .conjunct = goal.conjunct.known() ? goal.conjunct : goal.obligation.range,
                    .outcome = goal.task ? named.proof->outcomes.at(*goal.task) : smt::Outcome{smt::Status::Proved},
                    .simplified = !goal.task};
  if (!result.proved()) std::ranges::copy(goal.remarks, std::back_inserter(result.obligation.related));
  return result;
}

void refute(GoalResult& goal, std::shared_ptr<const explain::Counterexample> counterexample) {
  if (goal.proved()) {
    goal.why = "it follows only from a lemma or an earlier claim that is not proved";
    goal.overturned = true;
    goal.outcome.solver.reset();
    goal.outcome.cached = goal.simplified = false;
  }
  goal.outcome.status = smt::Status::Refuted;
  goal.cut_short = false;
  std::ranges::copy(counterexample->story.notes, std::back_inserter(goal.obligation.related));
  goal.counterexample = std::move(counterexample);
}

// An advisory query, or one that --only hides, shows a faulty solver as well as any other.
void report_disagreements(const std::vector<vcgen::Proof>& proofs, Result& result) {
  for (const vcgen::Proof& proof : proofs) {
    for (const vcgen::Goal& goal : proof.conditions.goals) {
      if (goal.task && proof.outcomes.at(*goal.task).disagreement) {
        result.fail_internally(goal.obligation.range, "one query was answered both `sat` and `unsat`");
      }
    }
  }
}

std::string edited_member(const typed::Program& program, const frontend::Sources& sources, const Line& edited) {
  for (FileId file; file.index < sources.size(); ++file.index) {
    if (sources[file].name == edited.file) return member_at(program, file, edited.number);
  }
  return "";
}

class Proving {
 public:
  Proving(const std::shared_ptr<const typed::Program>& source, const ir::Program& program, const Request& request,
          const Observer& observer, Result& result)
      : program_(program),
        request_(request),
        observer_(observer),
        result_(result),
        prover_(program, request.solving, request.cache_directory, observer.watcher),
        proofs_(admit()),
        goals_(choose_goals()),
        refuter_(source, program, request.language, prover_, extras(*source)) {}

  void run() {
    Proofs rest = needed_proofs();
    prover_.recall(rest);
    tell();
    const auto is_later = [&](const vcgen::Proof* proof) { return proof->procedure->owner != result_.edited_member; };
    Proofs first;
    std::ranges::remove_copy_if(rest, std::back_inserter(first), is_later);
    std::erase_if(rest, std::not_fn(is_later));
    if (!first.empty()) {
      solve(first);
      search();
    }
    solve(rest);
    update();
    report_disagreements(proofs_, result_);
    if (!std::ranges::all_of(result_.goals, &GoalResult::proved)) observer_.unproved(result_);
    warn_of_vacuity(program_, proofs_, prover_, result_.diagnostics);
    search();
    blame_proved_claims();
    update();
    inductions_ = induction_notes(goals_, result_.goals, prover_);
    conclude();
  }

 private:
  std::vector<vcgen::Proof> admit() {
    if (!observer_.queries) prover_.use_memory();
    return prover_.admit();
  }

  std::vector<NamedGoal> choose_goals() {
    std::vector<NamedGoal> all = name_goals(proofs_);
    if (!result_.partial) return all;
    std::vector<NamedGoal> selected = select_goals(all, request_.only, result_.sources);
    result_.goals_left_out = all.size() - selected.size();
    return selected;
  }

  explain::Extras extras(const typed::Program& source) {
    explain::Extras extras{sampling_for(source)};
    for (const NamedGoal& named : goals_) {
      if (!is_request(*named.goal)) extras.reported.insert(named.goal);
    }
    extras.refuted = [this](const vcgen::Goal& goal, const std::shared_ptr<const explain::Counterexample>& found) {
      tell_unless_busy();
      const auto named = std::ranges::find(goals_, &goal, &NamedGoal::goal);
      if (!observer_.refuted || named == goals_.end()) return;
      GoalResult known = result_of(*named);
      refute(known, found);
      observer_.refuted(known, result_.sources);
    };
    return extras;
  }

  // Under --strict an assumption fails the run, so even a partial one looks for those that need no solver to be shown.
  Proofs needed_proofs() {
    std::set<const vcgen::Proof*> selected;
    for (const NamedGoal& named : goals_) selected.insert(named.proof);
    const auto may_show_assumption = [&](const vcgen::Goal& goal) {
      return request_.strict && goal.obligation.assumption;
    };
    Proofs needed;
    for (vcgen::Proof& proof : proofs_) {
      if (proof.procedure->admits) continue;
      if (!result_.partial || selected.contains(&proof) ||
          std::ranges::any_of(proof.conditions.goals, may_show_assumption))
        needed.push_back(&proof);
    }
    return needed;
  }

  void solve(const Proofs& open) {
    prover_.generate(open);
    if (result_.partial) want_only(goals_, proofs_);
    for (const NamedGoal& named : goals_) {
      if (is_request(*named.goal)) named.proof->wanted.assign(named.proof->wanted.size(), false);
    }
    tell();
    const auto abandon = [&](smt::TaskId id) {
      if (request_.keep_going || !refuter_.has_failing_run(*open[id.problem])) return false;
      abandoned_.emplace(open[id.problem], id.task);
      return true;
    };
    const auto glance = [&](const std::vector<smt::TaskId>& tasks) {
      tell();
      return refuter_.glance(open, tasks);
    };
    prover_.solve(
        open, {.probe = [&](smt::TaskId id) { return refuter_.probe(open, id); }, .refute = glance, .abandon = abandon},
        std::bind_front(&Proving::note_settled, this));
    tell();
  }

  void note_settled(const vcgen::Proof& proof, std::size_t task) {
    if (!observer_.advanced) return;
    const std::vector<vcgen::Goal>& goals = proof.conditions.goals;
    const auto goal = std::ranges::find(goals, std::optional(task), &vcgen::Goal::task);
    if (goal != goals.end() && !is_advisory(*goal) && (!proof.proves(*goal) || proof.complete())) tell_unless_busy();
  }

  static bool is_unproved(const NamedGoal& named) {
    if (!named.goal->task || is_request(*named.goal)) return false;
    const smt::Status status = named.proof->outcomes.at(*named.goal->task).status;
    return status == smt::Status::Refuted || status == smt::Status::Unknown || status == smt::Status::Timeout;
  }

  bool is_cut_short(const NamedGoal& named) const {
    return named.goal->task && named.proof->outcomes.at(*named.goal->task).status == smt::Status::Unknown &&
           abandoned_.contains({named.proof, *named.goal->task});
  }

  // For the goals that have failed since the last search.
  void search() {
    std::vector<explain::OpenGoal> failed;
    for (const NamedGoal& named : goals_) {
      if (is_unproved(named) && !is_cut_short(named) && searched_.insert(named.goal).second)
        failed.push_back({named.proof, named.goal});
    }
    refuter_.search(failed);
    if (!failed.empty()) tell();
  }

  void blame_proved_claims() {
    std::set<const vcgen::Proof*> unsure;
    std::set<std::string> false_lemmas;
    for (const NamedGoal& named : goals_) {
      if (!is_unproved(named)) continue;
      unsure.insert(named.proof);
      if (named.goal->obligation.kind == ir::GoalKind::Lemma && refuter_.counterexample(*named.goal))
        false_lemmas.insert(named.proof->procedure->owner);
    }
    const auto is_false = [&](ir::FactId id) { return false_lemmas.contains(program_.logic.facts[id].name); };
    const vcgen::Proof* previous = nullptr;
    for (const NamedGoal& named : goals_) {
      if (std::exchange(previous, named.proof) == named.proof) continue;
      const ir::Procedure& procedure = *named.proof->procedure;
      const bool has_code = procedure.subject != ir::Procedure::Subject::Lemma;
      if (unsure.contains(named.proof) || (has_code && std::ranges::any_of(procedure.facts, is_false)))
        refuter_.blame_proved_claim(*named.proof);
    }
  }

  void update() {
    result_.goals.clear();
    for (const NamedGoal& named : goals_) {
      GoalResult& goal = result_.goals.emplace_back(result_of(named));
      goal.cut_short = is_cut_short(named);
      auto found = refuter_.counterexample(*named.goal);
      if (found && (is_unproved(named) || goal.proved())) refute(goal, std::move(found));
      if (const auto notes = inductions_.find(named.goal); notes != inductions_.end())
        std::ranges::copy(notes->second, std::back_inserter(goal.obligation.related));
    }
  }

  void tell() {
    if (!observer_.advanced) return;
    const smt::WallClock clock;
    update();
    observer_.advanced(result_);
    telling_seconds_ = clock.seconds();
    since_told_ = {};
  }

  // Each telling is of all the goals. In a large program that must not take most of the time, so some news waits for
  // the next.
  void tell_unless_busy() {
    constexpr double kNegligibleSeconds = 0.01;
    if (telling_seconds_ < kNegligibleSeconds || since_told_.seconds() > 4 * telling_seconds_) tell();
  }

  void conclude() {
    update();
    result_.interrupted = refuter_.interrupted();
    result_.peak_worker_kb = prover_.peak_worker_kb();
    result_.assumptions = trusted_assumptions(program_, proofs_, result_.diagnostics);
    conclude_links(program_, proofs_, result_);
    if (goals_.empty() && !result_.interrupted) {
      result_.diagnostics.warning("no-goals", {}, "the program has no goals, so nothing was proved");
    }
    if (observer_.queries && !result_.interrupted && !result_.internal_error) {
      emit_smt(goals_, result_.sources, observer_.queries);
    }
    tell();
  }

  const ir::Program& program_;
  const Request& request_;
  const Observer& observer_;
  Result& result_;
  vcgen::Prover prover_;
  std::vector<vcgen::Proof> proofs_;
  std::vector<NamedGoal> goals_;  // Those that the result has.
  explain::Refuter refuter_;
  std::set<std::pair<const vcgen::Proof*, std::size_t>> abandoned_;
  std::set<const vcgen::Goal*> searched_;
  InductionNotes inductions_;
  smt::WallClock since_told_;
  double telling_seconds_ = 0;
};

}  // namespace

void prove(const std::shared_ptr<const typed::Program>& source, const ir::Program& program, const Request& request,
           const Observer& observer, Result& result) {
  result.program = source;
  if (request.edited) result.edited_member = edited_member(*source, result.sources, *request.edited);
  Proving(source, program, request, observer, result).run();
}

}  // namespace whyrel::driver
