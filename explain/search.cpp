#include "explain/search.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <deque>
#include <utility>

#include "explain/replay.h"
#include "explain/survey.h"
#include "smt/workers/stopwatch.h"

namespace whyrel::explain {
namespace {

constexpr std::array<unsigned, 6> kSizes{1, 2, 3, 4, 6, 9};  // Objects on the two sides together.
constexpr std::size_t kSizesAtAGlance = 3;
constexpr double kSecondsForAGlance = 0.3;
// Goals are searched this many at a time, so that the first ones get their answers even if time runs out.
constexpr std::size_t kBatch = 8;
// For the other goals of members that already have a failing run.
constexpr double kSecondsAfterARun = 1.5;
constexpr double kSecondsOfSamplesAfterARun = 0.16;

// Null for an advisory one.
const vcgen::Goal* goal_of(const vcgen::Proof& proof, std::size_t task) {
  const auto goal = std::ranges::find(proof.conditions.goals, std::optional(task), &vcgen::Goal::task);
  return goal == proof.conditions.goals.end() || is_advisory(*goal) ? nullptr : &*goal;
}

}  // namespace

// One call of the portfolio, on some goals restricted to small heaps.
class Refuter::Round {
 public:
  struct Question {
    OpenGoal open;
    vcgen::SmallQuery query;
    smt::TaskId task;
    bool satisfiable = false;
  };

  explicit Round(Refuter& refuter) : refuter_(refuter) {}

  // False if the query would be too large.
  bool ask(OpenGoal open, vcgen::Bounds bounds) {
    const vcgen::Conditions& conditions = open.proof->conditions;
    const auto [place, is_new] = positions_.try_emplace(open.proof, problems_.size());
    if (is_new) problems_.push_back({conditions.problem.store, conditions.problem.hypotheses});
    smt::Problem& problem = problems_[place->second];
    const smt::Query& original = conditions.problem.tasks.at(*open.goal->task).alternatives.front();
    auto small = restrict_to_small_heaps(problem, conditions.trace, refuter_.program_.layout, original, bounds);
    if (!small) return false;
    questions_.push_back({open, *std::move(small), {place->second, problem.tasks.size()}});
    // Marked as inexact, so that the portfolio stops at the first model.
    const smt::Query& query = questions_.back().query.query;
    problem.tasks.push_back({.alternatives = {{query.context, query.claim, false}},
                             .observed = terms_to_observe(source_of(questions_.back()))});
    return true;
  }

  const std::deque<Question>& answer(double timeout) {
    if (questions_.empty() || refuter_.interrupted()) return questions_;
    smt::Options options = refuter_.prover_.solving();
    options.timeout = std::min(options.timeout, timeout);
    if (options.solvers == nullptr) options.solvers = &refuter_.prover_.solvers();
    std::vector<const smt::Problem*> problems;
    problems.reserve(problems_.size());
    for (const smt::Problem& problem : problems_) problems.push_back(&problem);
    const smt::Results results = smt::solve(problems, options);
    refuter_.interrupted_ = results.interrupted;
    for (Question& question : questions_) examine(question, results[question.task]);
    return questions_;
  }

 private:
  ModelSource source_of(const Question& question) {
    const vcgen::Proof& proof = *question.open.proof;
    return {refuter_.program_,   *proof.procedure, proof.conditions.trace,
            *question.open.goal, question.query,   problems_[question.task.problem].store};
  }

  void examine(Question& question, const smt::Outcome& outcome) {
    const ir::Procedure& procedure = *question.open.proof->procedure;
    question.satisfiable = std::ranges::count(outcome.attempts, smt::Answer::Sat, &smt::Attempt::answer) != 0;
    refuter_.prover_.watcher().log(fmt::format(
        "{}: query {} on {} objects is {} in {:.3f} s", procedure.owner, *question.open.goal->task,
        question.query.objects.size(), question.satisfiable ? "sat" : smt::name_of(outcome.status), outcome.seconds));
    const Progress& progress = refuter_.progress_[question.open.goal];
    const auto& observed = problems_[question.task.problem].tasks[question.task.task].observed;
    if (progress.found || outcome.model.size() != observed.size() || refuter_.interrupted()) return;
    Model model = read_model(source_of(question), observed, outcome.model);
    model.faithful = question.satisfiable && !question.query.instantiated;
    model.exact = question.satisfiable && question.query.query.exact;
    const Replayer replayer(refuter_.source_, refuter_.language_, refuter_.program_.logic, procedure,
                            question.open.proof->conditions.goals, *question.open.goal);
    if (auto found = replayer.examine(model)) refuter_.record(*question.open.goal, *std::move(found));
  }

  Refuter& refuter_;
  std::map<const vcgen::Proof*, std::size_t> positions_;
  std::deque<smt::Problem> problems_;
  std::deque<Question> questions_;
};

Refuter::Refuter(std::shared_ptr<const typed::Program> source, const ir::Program& program,
                 const frontend::Options& language, vcgen::Prover& prover, Extras extras)
    : source_(std::move(source)), program_(program), language_(language), prover_(prover), extras_(std::move(extras)) {}

bool Refuter::is_real(const vcgen::Goal& goal) const {
  const auto found = counterexample(goal);
  return found && (found->kind == Counterexample::Kind::Run || found->kind == Counterexample::Kind::State);
}

void Refuter::record(const vcgen::Goal& goal, Counterexample found) {
  progress_[&goal].found = std::make_shared<Counterexample>(std::move(found));
  if (extras_.refuted && is_real(goal)) extras_.refuted(goal, counterexample(goal));
}

Survey& Refuter::survey(const vcgen::Proof& proof) {
  std::shared_ptr<Survey>& survey = surveys_[&proof];
  if (survey) return *survey;
  std::vector<const vcgen::Goal*> claims;
  for (const vcgen::Goal& goal : proof.conditions.goals) {
    if (extras_.reported.contains(&goal)) claims.push_back(&goal);
  }
  survey = std::make_shared<Survey>(source_, language_, program_.logic, proof, std::move(claims), extras_.sampling);
  return *survey;
}

void Refuter::try_samples(std::span<const OpenGoal> goals, Allowance allowance) {
  for (const OpenGoal& open : goals) {
    if (is_real(*open.goal) || !extras_.reported.contains(open.goal) || interrupted()) continue;
    Survey& runs = survey(*open.proof);
    const double seconds =
        has_failing_run(*open.proof) ? std::min(allowance.seconds, kSecondsOfSamplesAfterARun) : allowance.seconds;
    runs.extend(allowance.tries, seconds, [&] { return !runs.breaks(*open.goal) && !interrupted(); });
    if (!runs.breaks(*open.goal)) continue;
    if (auto found = runs.counterexample(*open.goal)) record(*open.goal, *std::move(found));
  }
}

bool Refuter::has_failing_run(const vcgen::Proof& proof) const {
  const auto runs = surveys_.find(&proof);
  return (runs != surveys_.end() && !runs->second->broken().empty()) ||
         std::ranges::any_of(proof.conditions.goals, [&](const vcgen::Goal& goal) { return is_real(goal); });
}

void Refuter::blame_proved_claim(const vcgen::Proof& proof) {
  constexpr Allowance kSome{100, 0.03};
  if (std::ranges::any_of(proof.conditions.goals, [&](const vcgen::Goal& goal) { return is_real(goal); })) return;
  Survey& runs = survey(proof);
  runs.extend(kSome.tries, kSome.seconds, [&] { return !has_failing_run(proof) && !interrupted(); });
  for (const vcgen::Goal* goal : runs.broken()) {
    if (auto found = runs.counterexample(*goal)) return record(*goal, *std::move(found));
  }
}

// The goal may well be true, so this costs less than the solvers' first try at it. Each further such goal makes a fault
// of the member more likely, and so does a fault that is known elsewhere.
bool Refuter::probe(std::span<vcgen::Proof* const> proofs, smt::TaskId task) {
  constexpr Allowance kShare{75, 0.02};
  constexpr unsigned kMostShares = 8;
  const OpenGoal open{proofs[task.problem], goal_of(*proofs[task.problem], task.task)};
  if (open.goal == nullptr) return false;
  const bool has_fault = std::ranges::any_of(progress_, [&](const auto& entry) { return is_real(*entry.first); });
  const unsigned shares = has_fault ? kMostShares : std::min((2 * survey(*open.proof).add_suspect()) - 1, kMostShares);
  try_samples({&open, 1}, {kShare.tries * shares, kShare.seconds * shares});
  return is_real(*open.goal);
}

// For each size: first small integers, then any, both without quantifiers. If that gave only a model that the
// interpreter does not confirm, the quantifiers over other sorts than references are tried as they are.
void Refuter::try_small_heaps(std::span<const OpenGoal> goals, std::size_t sizes, double seconds, double timeout) {
  const smt::Stopwatch stopwatch;
  const auto go_on = [&] { return stopwatch.seconds() < seconds && !interrupted(); };
  for (; !goals.empty() && go_on(); goals = goals.subspan(std::min(kBatch, goals.size()))) {
    for (std::size_t size = 0; size < sizes && go_on(); ++size) {
      const unsigned objects = kSizes.at(size);
      Round ground(*this);
      for (const OpenGoal& open : goals.first(std::min(kBatch, goals.size()))) {
        Progress& progress = progress_[open.goal];
        if (progress.found || progress.sizes_tried > size || !go_on()) continue;
        const bool fits = ground.ask(open, {objects, true, true}) && ground.ask(open, {objects, false, true});
        progress.sizes_tried = fits ? size + 1 : kSizes.size();
      }
      Round quantified(*this);
      const vcgen::Goal* previous = nullptr;
      for (const Round::Question& question : ground.answer(timeout)) {
        Progress& progress = progress_[question.open.goal];
        const bool last = !question.query.has_references;
        if (last) progress.sizes_tried = kSizes.size();
        const bool promising = question.satisfiable ? question.query.instantiated : last || size == kSizesAtAGlance;
        if (progress.found || !promising || !go_on()) continue;
        if (std::exchange(previous, question.open.goal) != question.open.goal) quantified.ask(question.open, {objects});
      }
      quantified.answer(timeout);
    }
  }
}

std::vector<smt::TaskId> Refuter::glance(std::span<vcgen::Proof* const> proofs, const std::vector<smt::TaskId>& tasks) {
  constexpr Allowance kMore{1000, 0.25};
  std::vector<OpenGoal> goals;
  std::vector<smt::TaskId> ids;
  for (const smt::TaskId id : tasks) {
    const vcgen::Goal* goal = goal_of(*proofs[id.problem], id.task);
    if (goal == nullptr) continue;
    goals.push_back({proofs[id.problem], goal});
    ids.push_back(id);
  }
  try_samples(goals, kMore);
  // Those that have failed already need not wait for the end of the race, and may cut it short.
  for (const vcgen::Proof* proof : proofs) {
    for (const vcgen::Goal& goal : proof->conditions.goals) {
      if (!goal.task || !extras_.reported.contains(&goal) || counterexample(goal)) continue;
      const smt::Status status = proof->outcomes.at(*goal.task).status;
      if (status == smt::Status::Refuted || status == smt::Status::Unknown) goals.push_back({proof, &goal});
    }
  }
  const double seconds = std::min(kSecondsForAGlance, prover_.solving().timeout / 16);
  try_small_heaps(goals, kSizesAtAGlance, seconds * static_cast<double>(goals.size()), seconds);
  try_samples(goals, kMore);
  // The search has consumed an interrupt that the waiting portfolio must see too.
  if (interrupted_) std::raise(SIGINT);
  std::vector<smt::TaskId> refuted;
  for (std::size_t i = 0; i < ids.size(); ++i) {
    if (counterexample(*goals[i].goal)) refuted.push_back(ids[i]);
  }
  return refuted;
}

// The whole search takes about the time that the quickest of the goals has left. A glance that was cut short is
// repeated.
void Refuter::search(std::span<const OpenGoal> goals) {
  constexpr Allowance kMost{2000, 0.4};
  double seconds = 0;
  std::vector<OpenGoal> first;
  std::vector<OpenGoal> further;
  std::vector<OpenGoal> undecided;
  for (const OpenGoal& open : goals) {
    const smt::Outcome& outcome = open.proof->outcomes.at(*open.goal->task);
    seconds = std::max(seconds, prover_.solving().timeout - outcome.seconds);
    if (outcome.status != smt::Status::Refuted) undecided.push_back(open);
  }
  const Allowance allowance{kMost.tries, std::min(kMost.seconds, prover_.solving().timeout / 16)};
  try_samples(undecided, allowance);
  for (auto& entry : progress_) entry.second.sizes_tried = 0;
  const smt::Stopwatch stopwatch;
  try_small_heaps(goals, kSizesAtAGlance, seconds / 4, seconds / 5);
  seconds -= std::min(stopwatch.seconds(), seconds / 2);
  for (const OpenGoal& open : goals) (has_failing_run(*open.proof) ? further : first).push_back(open);
  search_within(first, seconds);
  search_within(further, std::min(seconds, kSecondsAfterARun));
  try_samples(goals, allowance);
}

void Refuter::search_within(std::span<const OpenGoal> goals, double seconds) {
  try_small_heaps(goals, kSizes.size(), seconds / 2, seconds / 5);
  const smt::Stopwatch stopwatch;
  const auto go_on = [&] { return stopwatch.seconds() < seconds / 4 && !interrupted(); };
  for (const OpenGoal& open : goals) {
    if (counterexample(*open.goal) || !go_on()) continue;
    const Replayer replayer(source_, language_, program_.logic, *open.proof->procedure, open.proof->conditions.goals,
                            *open.goal);
    if (auto found = replayer.guess(go_on)) record(*open.goal, *std::move(found));
  }
}

std::shared_ptr<const Counterexample> Refuter::counterexample(const vcgen::Goal& goal) const {
  const auto progress = progress_.find(&goal);
  return progress == progress_.end() ? nullptr : progress->second.found;
}

}  // namespace whyrel::explain
