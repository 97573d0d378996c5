#include "smt/portfolio/agenda.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "smt/portfolio/tuning.h"

namespace whyrel::smt {
namespace {

// Each part of a problem asserts the hypotheses before it again, so their number is bounded.
constexpr std::size_t kMostParts = 8;
constexpr std::size_t kFewestInAPart = 16;

struct Share {
  std::vector<Trial> trials;
  std::size_t tasks = 0;
  double cost = 0;
};

std::vector<Share> share_by_problem(Problems problems, std::span<const TaskId> tasks) {
  std::vector<Share> shares(problems.size());
  for (const TaskId id : tasks) {
    const std::vector<Task>& all = problems[id.problem]->tasks;
    std::vector<Trial>& trials = shares[id.problem].trials;
    const bool joins = all[id.task].group && !trials.empty() && trials.back().tasks.size() < largest_group() &&
                       all[trials.back().tasks.back()].group == all[id.task].group &&
                       all[trials.back().tasks.back()].effort == all[id.task].effort;
    if (!joins) trials.push_back({.problem = id.problem});
    trials.back().tasks.push_back(id.task);
    ++shares[id.problem].tasks;
  }
  std::erase_if(shares, [](const Share& share) { return share.tasks == 0; });
  for (Share& share : shares) share.cost = sweep_cost(*problems[share.trials[0].problem], share.tasks);
  return shares;
}

// Into parts that cost about as much as one worker's load.
std::vector<Share> split(std::vector<Share> shares, double load) {
  std::vector<Share> parts;
  for (Share& share : shares) {
    const auto wanted = static_cast<std::size_t>(std::lround(share.cost / load));
    const std::size_t count = std::clamp<std::size_t>(std::min(wanted, share.tasks / kFewestInAPart), 1, kMostParts);
    const std::size_t first = parts.size();
    for (Trial& trial : share.trials) {
      if (parts.size() == first || parts.back().tasks * count >= share.tasks)
        parts.push_back({.cost = share.cost / static_cast<double>(count)});
      parts.back().tasks += trial.tasks.size();
      parts.back().trials.push_back(std::move(trial));
    }
  }
  return parts;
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

std::vector<Agenda> plan_sweep(Problems problems, std::span<const TaskId> tasks) {
  std::vector<Share> shares = share_by_problem(problems, tasks);
  double total = 0;
  for (const Share& share : shares) total += share.cost;
  std::ranges::stable_sort(shares, std::greater{}, &Share::tasks);
  std::vector<Agenda> agendas;
  double remaining = total;
  double room = 0;  // In the last agenda.
  for (Share& share : split(std::move(shares), sweep_load(total, total))) {
    if (agendas.empty() || room < share.cost / 2) {
      agendas.emplace_back(problems);
      room = sweep_load(remaining, total);
    }
    room -= share.cost;
    remaining -= share.cost;
    for (Trial& trial : share.trials) agendas.back().add(std::move(trial));
  }
  return agendas;
}

}  // namespace whyrel::smt
