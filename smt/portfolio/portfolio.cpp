// The parent's side of the portfolio: it starts workers, reads their reports and enforces every deadline.
#include "smt/portfolio/portfolio.h"

#include <algorithm>
#include <deque>
#include <iterator>
#include <limits>
#include <list>
#include <map>
#include <memory>
#include <utility>

#include "smt/portfolio/agenda.h"
#include "smt/portfolio/ledger.h"
#include "smt/portfolio/race.h"
#include "smt/portfolio/tuning.h"
#include "smt/portfolio/walker.h"
#include "smt/workers/interrupt.h"
#include "smt/workers/machine.h"
#include "smt/workers/worker.h"

namespace whyrel::smt {
namespace {

constexpr double kNever = std::numeric_limits<double>::infinity();

// A worker at work: on a sweep, or on one slice of one lane of a race.
struct Job {
  Agenda agenda;
  const Configuration& configuration;
  std::optional<std::size_t> lane;
  std::unique_ptr<Worker> worker;  // Nothing once the job is over.
  double measured = 0;             // The worker's meter, when it was last read.
  // The current trial's clock runs with that meter. In a race it counts the task's seconds.
  double start = 0;
  double clock = 0;
  double limit = 0;

  TaskId task() const { return {agenda.current().problem, agenda.current().tasks[0]}; }
  bool races_for(TaskId id) const { return worker && lane && task() == id; }

  void allow(double from, double until) {
    start = clock = from;
    limit = until;
  }
  // It is not the task's fault if the parent comes late to stop a worker.
  double reached() const { return std::min(clock, limit); }
  double seconds() const { return reached() - start; }
};

struct Contest {
  Race race;
  std::size_t workers = 0;
  double furthest = 0;  // The latest time on the task's clock at which a slice has ended.
};

class Scheduler {
 public:
  Scheduler(Problems problems, const Options& options, SolverFactory& solvers)
      : problems_(problems),
        options_(options),
        solvers_(solvers),
        slots_(options.jobs == 0 ? cores_ : options.jobs),
        ledger_(problems, options) {
    std::vector<TaskId> tasks = ledger_.open_tasks();
    const auto rest = std::ranges::stable_partition(
        tasks, [&](TaskId id) { return mixes_efforts() || ledger_.task(id).effort == Effort::Full; });
    for (const std::span part : {std::span(tasks.begin(), rest.begin()), std::span(rest.begin(), rest.end())})
      std::ranges::move(plan_sweep(problems, part), std::back_inserter(sweeps_));
  }

  Results run() {
    while (!interrupts_.interrupted()) {
      while (jobs_.size() < slots_ && (start_sweep() || start_slice())) {
      }
      if (jobs_.empty() && pause_is_due_ && !contests_.empty()) {
        pause();
        continue;
      }
      if (jobs_.empty()) break;
      if (jobs_.size() < slots_) ledger_.save();  // A core is free for it now.
      wait();
      for (Job& job : jobs_) measure(job);
      for (Job& job : jobs_) attend(job);
      std::erase_if(jobs_, [](const Job& job) { return !job.worker; });
    }
    ledger_.results().interrupted = interrupts_.interrupted();
    wind_up();
    ledger_.save();
    return std::move(ledger_.results());
  }

 private:
  const TraitTable& traits(std::size_t problem) {
    return traits_.try_emplace(problem, *problems_[problem]).first->second;
  }

  double time_left(TaskId id) { return options_.timeout - ledger_[id].seconds; }

  void launch(Job& job, std::uint64_t resource_limit, std::optional<std::uint64_t> quick_limit = {}) {
    solvers_.prepare(job.configuration.backend);
    const Setup setup{job.configuration, options_.seed + job.configuration.seed_offset, resource_limit, quick_limit};
    job.worker = std::make_unique<Worker>(
        options_.memory_mb, [&](const Worker::Send& send) { work_through(job.agenda, solvers_, setup, send); });
  }

  std::unique_ptr<Worker> dismiss(Job& job) {
    job.worker->stop();
    std::size_t& peak = ledger_.results().peak_worker_kb;
    peak = std::max(peak, job.worker->peak_kb());
    return std::move(job.worker);
  }

  void wait() {
    // To wake for each report of a sweep would take a good part of a core from it.
    constexpr double kDozeSeconds = 0.003;
    constexpr std::size_t kFewTrials = 8;
    if (std::ranges::all_of(jobs_, [](const Job& job) { return job.agenda.trials().size() > kFewTrials; }))
      wait_for({}, kDozeSeconds);
    std::vector<int> descriptors;
    double seconds = Meter::kInterval;
    for (const Job& job : jobs_) {
      descriptors.push_back(job.worker->descriptor());
      seconds = std::min(seconds, job.limit - job.reached());
    }
    wait_for(descriptors, seconds);
  }

  void measure(Job& job) {
    const double before = std::exchange(job.measured, job.worker->measure());
    job.clock += job.measured - before;
    add_working_seconds((job.measured - before) / static_cast<double>(std::min(jobs_.size(), cores_)));
  }

  // What has arrived counts before any deadline does.
  void attend(Job& job) {
    while (job.worker) {
      std::optional<Report> report = job.worker->receive();
      if (!report) {
        if (job.worker->ended()) {
          report = {Answer::Crash, dismiss(job)->cause_of_death(), job.seconds()};
        } else if (job.clock >= job.limit) {
          dismiss(job);
          report = {Answer::Timeout, "time limit", job.seconds()};
        } else {
          return;
        }
      }
      if (job.lane) {
        end_slice(job, *report);
        review(job.task());
      } else {
        end_trial(job, std::move(*report));
      }
    }
  }

  // The sweep.

  // Then a problem's hypotheses are asserted once for all its tasks.
  bool mixes_efforts() const { return sweeper(options_) == Backend::Z3; }

  bool start_sweep() {
    if (sweeps_.empty()) return false;
    const Backend backend = sweeper(options_);
    const Trial& first = sweeps_.front().current();
    const Effort effort = mixes_efforts() ? Effort::Full : ledger_.task({first.problem, first.tasks[0]}).effort;
    jobs_.push_back({std::move(sweeps_.front()), sweep_configuration(backend, effort)});
    sweeps_.pop_front();
    launch(jobs_.back(), sweep_resources(backend, effort),
           mixes_efforts() ? std::optional(sweep_resources(backend, Effort::Quick)) : std::nullopt);
    begin_trial(jobs_.back());
    return true;
  }

  void begin_trial(Job& job) {
    const TaskId id = job.task();
    const Traits present = traits(id.problem).of(ledger_.task(id).alternatives[job.agenda.current().alternative]);
    measure(job);
    job.allow(0, std::min(sweep_seconds(job.agenda.problem(), present, options_.timeout), time_left(id)));
  }

  void end_trial(Job& job, Report report) {
    const Trial trial = job.agenda.current();
    const bool leaves_sweep = job.agenda.advance(report.answer);
    report.seconds = std::min(report.seconds, std::max(job.limit, 0.0)) / static_cast<double>(trial.tasks.size());
    report.resources /= trial.tasks.size();
    for (const std::size_t task : trial.tasks) {
      const TaskId id{trial.problem, task};
      ledger_[id].seconds += report.seconds;
      // The failure of a group says nothing about any one of its tasks.
      if (!trial.is_group() || leaves_sweep) ledger_.record(id, job.configuration, trial.alternative, report);
      if (!leaves_sweep) continue;
      if (report.answer == Answer::Unsat || ledger_.task(id).effort == Effort::Quick) {
        ledger_.settle(id, false);
      } else if (options_.probe && !refutes(ledger_.task(id), trial.alternative, report.answer) && options_.probe(id)) {
        ledger_.settle_refuted(id);
      } else {
        contests_.emplace(id,
                          Contest{Race(ledger_.task(id), traits(id.problem), options_.solver, ledger_[id].attempts)});
        review(id);
      }
    }
    if (job.worker && (job.agenda.done() || is_failure(report.answer))) dismiss(job);
    if (job.worker) {
      begin_trial(job);
    } else if (!job.agenda.done()) {
      sweeps_.push_front(std::move(job.agenda));
    }
  }

  // The race.

  // A task's clock follows the slowest of its workers, so that each gets the time that an idle machine would give it.
  void charge(TaskId id, const Contest& contest) {
    double slowest = kNever;
    for (const Job& job : jobs_) {
      if (job.races_for(id)) slowest = std::min(slowest, job.reached());
    }
    ledger_[id].seconds = std::max(ledger_[id].seconds, slowest == kNever ? contest.furthest : slowest);
  }

  // Lets the caller spare the false tasks the later, longer rounds.
  void pause() {
    pause_is_due_ = false;
    ledger_.save();
    std::vector<TaskId> open;
    open.reserve(contests_.size());
    for (const auto& entry : contests_) open.push_back(entry.first);
    for (const TaskId id : options_.refute(open)) {
      contests_.erase(id);
      ledger_.settle_refuted(id);
    }
    for (const TaskId id : open) {
      if (!contests_.contains(id) || !options_.abandon || !options_.abandon(id)) continue;
      contests_.erase(id);
      ledger_.settle_abandoned(id);
    }
  }

  // A free worker goes to the task that has the fewest, and among those to the earliest round. A task gets no more
  // workers than there are cores, since they would only slow each other and its clock.
  bool start_slice() {
    auto chosen = contests_.end();
    std::pair<std::size_t, unsigned> best;
    for (auto it = contests_.begin(); it != contests_.end(); ++it) {
      const Contest& contest = it->second;
      const std::optional<std::size_t> lane = contest.race.next();
      if (!lane || (pause_is_due_ && contest.race[*lane].round > 0)) continue;
      if (contest.workers >= cores_ || contest.furthest >= options_.timeout) continue;
      const std::pair rank(contest.workers, contest.race[*lane].round);
      if (chosen == contests_.end() || rank < best) std::tie(chosen, best) = std::pair(it, rank);
    }
    if (chosen == contests_.end()) return false;
    ledger_.save();  // A race can be long, and the run may not live to see its end.
    start_slice(chosen->first, chosen->second);
    return true;
  }

  void start_slice(TaskId id, Contest& contest) {
    const std::size_t index = *contest.race.next();
    const Race::Lane& lane = contest.race[index];
    Limits limits = slice(lane.configuration->backend, lane.round, options_.timeout);
    // When every lane can have a worker to itself, starting over would gain nothing.
    const std::size_t share = sweeps_.empty() ? std::min(cores_, slots_ / contests_.size()) : 0;
    if (contest.race.alive() <= std::max<std::size_t>(share, 1) && !contest.race.is_cross_checking() &&
        !pause_is_due_) {
      limits = {.seconds = kNever};
    }
    charge(id, contest);
    Agenda agenda(problems_);
    agenda.add({id.problem, {id.task}, lane.alternative, false});
    jobs_.push_back({std::move(agenda), *lane.configuration, index});
    launch(jobs_.back(), limits.resources);
    ++contest.workers;
    contest.race.start(index);
    jobs_.back().allow(ledger_[id].seconds, std::min(ledger_[id].seconds + limits.seconds, options_.timeout));
  }

  void end_slice(Job& job, const Report& report) {
    Contest& contest = contests_.at(job.task());
    --contest.workers;
    if (job.worker) dismiss(job);
    contest.furthest = std::max(contest.furthest, job.reached());
    charge(job.task(), contest);
    ledger_.record(job.task(), job.configuration, job.agenda.current().alternative, report);
    contest.race.finish(*job.lane, report.answer);
  }

  // An answer that the worker gave before it was killed still counts.
  void cancel(Job& job, Answer answer, const char* reason) {
    const Report cancelled{answer, reason, job.seconds()};
    end_slice(job, dismiss(job)->receive().value_or(cancelled));
  }

  // Kills the workers that have become useless, and settles the task if the race is over.
  void review(TaskId id) {
    const Race& race = contests_.at(id).race;
    const auto proved = [&] { return std::ranges::count(ledger_[id].attempts, Answer::Unsat, &Attempt::answer) > 0; };
    const bool out_of_time = time_left(id) <= 0;
    const auto useless = [&](const Job& job) {
      if (!job.races_for(id)) return false;
      return out_of_time || proved() || race[*job.lane].state == Race::Lane::State::Retired;
    };
    for (auto job = std::ranges::find_if(jobs_, useless); job != jobs_.end();
         job = std::ranges::find_if(jobs_, useless)) {
      cancel(*job, out_of_time ? Answer::Timeout : Answer::Cancelled, out_of_time ? "time limit" : "no longer needed");
    }
    if (!out_of_time && !proved() && race.alive() > 0) return;
    ledger_.settle(id, out_of_time);
    contests_.erase(id);
  }

  // After an interrupt, open tasks keep their attempts, and only those that the attempts decide are settled.
  void wind_up() {
    for (Job& job : jobs_) {
      if (job.lane) {
        cancel(job, Answer::Cancelled, "interrupted");
      } else {
        dismiss(job);
      }
    }
    for (const auto& [id, contest] : contests_) {
      if (decide(ledger_.task(id), ledger_[id])) ledger_.settle(id, false);
    }
  }

  Problems problems_;
  const Options& options_;
  SolverFactory& solvers_;
  std::size_t cores_ = available_cores();
  std::size_t slots_;
  InterruptWatch interrupts_;
  Ledger ledger_;
  std::map<std::size_t, TraitTable> traits_;
  std::deque<Agenda> sweeps_;
  std::map<TaskId, Contest> contests_;
  std::list<Job> jobs_;
  bool pause_is_due_ = static_cast<bool>(options_.refute);
};

}  // namespace

Results solve(std::span<const Problem* const> problems, const Options& options) {
  if (options.solvers != nullptr) return Scheduler(problems, options, *options.solvers).run();
  const std::unique_ptr<SolverFactory> solvers = native_solvers();
  return Scheduler(problems, options, *solvers).run();
}

std::string_view name_of(Status status) {
  switch (status) {
    case Status::Proved:
      return "proved";
    case Status::Refuted:
      return "refuted";
    case Status::Unknown:
      return "unknown";
    case Status::Timeout:
      return "timeout";
    case Status::Error:
      return "error";
    case Status::Skipped:
      return "skipped";
  }
  return {};
}

}  // namespace whyrel::smt
