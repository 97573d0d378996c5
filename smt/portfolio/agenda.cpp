#include "smt/portfolio/agenda.h"

#include <algorithm>
#include <functional>
#include <utility>

#include "smt/portfolio/tuning.h"

namespace whyrel::smt {
namespace {

// Each part of a problem asserts the hypotheses before it again, so their number is bounded.
constexpr std::size_t kMostParts = 8;

struct Share {
  std::vector<Trial> trials;
  std::size_t tasks = 0;
};

std::vector<Share> share_by_problem(Problems problems, const std::vector<TaskId>& tasks) {
  std::vector<Share> shares(problems.size());
  for (const TaskId id : tasks) {
    const std::vector<Task>& all = problems[id.problem]->tasks;
    std::vector<Trial>& trials = shares[id.problem].trials;
    const bool joins = all[id.task].group && !trials.empty() && trials.back().tasks.size() < largest_group() &&
                       all[trials.back().tasks.back()].group == all[id.task].group;
    if (!joins) trials.push_back({.problem = id.problem});
    trials.back().tasks.push_back(id.task);
    ++shares[id.problem].tasks;
  }
  return shares;
}

}  // namespace

bool refutes(const Task& task, std::size_t alternative, Answer answer) {
  return answer == Answer::Sat && alternative == 0 && task.alternatives[0].exact;
}

bool Agenda::advance(Answer answer) {
  const Task& task = problem().tasks[current().tasks[0]];
  Trial trial = std::move(trials_.front());
  trials_.pop_front();
  if (answer == Answer::Unsat) return true;
  if (trial.is_group()) {
    for (std::size_t i = trial.tasks.size(); i-- > 0;) trials_.push_front({trial.problem, {trial.tasks[i]}});
    return false;
  }
  if (!trial.with_fallbacks || refutes(task, trial.alternative, answer)) return true;
  if (++trial.alternative == task.alternatives.size()) return true;
  trials_.push_front(std::move(trial));
  return false;
}

std::vector<Agenda> plan_sweep(Problems problems, const std::vector<TaskId>& tasks) {
  std::vector<Share> shares = share_by_problem(problems, tasks);
  std::erase_if(shares, [](const Share& share) { return share.tasks == 0; });
  std::ranges::sort(shares, std::greater{},
                    [](const Share& share) { return std::pair(share.tasks, share.trials[0].problem); });
  const std::size_t batch = batch_size(tasks.size());
  std::vector<Agenda> agendas;
  std::size_t load = batch;  // Of the last agenda.
  for (Share& share : shares) {
    const std::size_t parts = std::clamp<std::size_t>(share.tasks / batch, 1, kMostParts);
    const std::size_t part_size = (share.tasks + parts - 1) / parts;
    std::size_t in_part = 0;
    for (Trial& trial : share.trials) {
      if (in_part >= part_size) in_part = 0;
      if (in_part == 0 && (parts > 1 || load + part_size > batch)) {
        agendas.emplace_back(problems);
        load = 0;
      }
      in_part += trial.tasks.size();
      load += trial.tasks.size();
      agendas.back().add(std::move(trial));
    }
  }
  return agendas;
}

}  // namespace whyrel::smt
