#include "smt/portfolio/walker.h"

#include <algorithm>
#include <array>
#include <exception>
#include <memory>
#include <new>
#include <optional>
#include <unordered_set>
#include <utility>

#include "smt/contexts.h"

namespace whyrel::smt {
namespace {

// Moves one solver about the context tree of one problem. The solver holds exactly the hypotheses of `position_`.
class Walker {
 public:
  Walker(const Agenda& agenda, SolverFactory& solvers, const Setup& setup)
      : problem_(agenda.problem()),
        solver_(solvers.make(problem_.store, setup)),
        setup_(setup),
        incremental_(setup.configuration.incremental) {
    // Scopes are opened only where the walk will come back to.
    Context previous = kEmptyContext;
    for (const Trial& trial : agenda.trials()) {
      if (trial.problem != agenda.current().problem) break;
      for (const std::size_t task : trial.tasks) {
        for (const Query& query : problem_.tasks[task].alternatives) {
          const Context common = common_context(problem_, previous, query.context);
          if (common != previous) forks_.insert(common);
          previous = query.context;
        }
      }
    }
  }

  Report run(const Trial& trial) {
    const std::uint64_t before = solver_->resources();
    Context shared = query_of(trial, trial.tasks[0]).context;
    for (const std::size_t task : trial.tasks) shared = common_context(problem_, shared, query_of(trial, task).context);
    move_to(shared);
    if (incremental_) solver_->push();
    solver_->deny(cases_of(trial));
    if (setup_.quick_limit)
      solver_->set_limit(problem_.tasks[trial.tasks[0]].effort == Effort::Quick ? *setup_.quick_limit
                                                                                : setup_.resource_limit);
    Reply reply = solver_->check();
    Report report{.answer = reply.answer, .reason = std::move(reply.reason)};
    report.resources = solver_->resources() - before;
    const std::vector<Term>& observed = problem_.tasks[trial.tasks[0]].observed;
    const bool has_model = reply.answer == Answer::Sat || reply.answer == Answer::Unknown;
    if (has_model && !observed.empty() && !trial.is_group() && trial.alternative == 0) {
      report.model = solver_->values(observed);
    }
    if (incremental_ && reply.answer != Answer::Timeout) solver_->pop();
    return report;
  }

 private:
  const Query& query_of(const Trial& trial, std::size_t task) const {
    return problem_.tasks[task].alternatives[trial.alternative];
  }

  void move_to(Context target) {
    const Context common = common_context(problem_, position_, target);
    // The scopes begin at ancestors of the position, the first of them at the root, so this stops at one of `common`.
    while (common < position_) {
      solver_->pop();
      position_ = scopes_.back();
      scopes_.pop_back();
    }
    for (const Context next : path_between(problem_, position_, target)) {
      if (incremental_ && forks_.contains(position_)) {
        solver_->push();
        scopes_.push_back(position_);
      }
      solver_->assume(problem_.hypotheses[next.index].term);
      position_ = next;
    }
  }

  // Each claim comes with what its context adds to the position. If no case can fail, every claim follows from its
  // own context. A hypothesis that is an earlier claim is left out, which can only make that harder to show.
  std::vector<Case> cases_of(const Trial& trial) const {
    std::vector<Case> cases;
    for (const std::size_t task : trial.tasks) {
      const Query& query = query_of(trial, task);
      std::vector<Term> given = hypotheses_between(problem_, position_, query.context);
      std::erase_if(given, [&](Term term) { return std::ranges::find(cases, term, &Case::claim) != cases.end(); });
      cases.push_back({std::move(given), query.claim});
    }
    return cases;
  }

  const Problem& problem_;
  std::unique_ptr<Solver> solver_;
  const Setup& setup_;
  bool incremental_;
  std::unordered_set<Context> forks_ = {kEmptyContext};
  Context position_ = kEmptyContext;
  std::vector<Context> scopes_;  // The position at which each open scope began.
};

}  // namespace

void work_through(Agenda agenda, SolverFactory& solvers, const Setup& setup, const Worker::Send& send) {
  // Room to write the report that says that there is no more.
  auto reserve = std::make_unique<std::array<char, 16384>>();
  std::optional<Walker> walker;
  while (!agenda.done()) {
    const double start = processor_seconds();
    const std::size_t problem = agenda.current().problem;
    Report report;
    try {
      if (!walker) walker.emplace(agenda, solvers, setup);
      report = walker->run(agenda.current());
    } catch (const std::bad_alloc&) {
      reserve.reset();
      report = {Answer::OutOfMemory, "memory limit"};
    } catch (const std::exception& error) {
      report = {Answer::Crash, error.what()};
    }
    report.seconds = processor_seconds() - start;
    send(report);
    if (is_failure(report.answer)) return;
    agenda.advance(report.answer);
    // A solver that was stopped in mid-search is not trusted with another query.
    const bool reusable = setup.configuration.incremental && report.answer != Answer::Timeout;
    if (!agenda.done() && (!reusable || agenda.current().problem != problem)) walker.reset();
  }
}

}  // namespace whyrel::smt
