#include "smt/portfolio/ledger.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>

#include "smt/cache/fingerprints.h"
#include "smt/portfolio/race.h"
#include "smt/portfolio/tuning.h"

namespace whyrel::smt {
namespace {

void validate(const Problem& problem) {
  const auto check = [&](Context context, Term formula, std::size_t contexts) {
    const Node& node = problem.store[formula];
    if (node.sort != Store::kBool || !node.free.empty())
      throw std::logic_error("a query holds an open or ill-sorted formula");
    if (context.index >= contexts) throw std::logic_error("a context is used before it exists");
  };
  for (std::size_t i = 1; i < problem.hypotheses.size(); ++i) {
    check(problem.hypotheses[i].parent, problem.hypotheses[i].term, i);
  }
  for (const Task& task : problem.tasks) {
    if (task.alternatives.empty()) throw std::logic_error("a task has no query");
    for (const Query& query : task.alternatives) check(query.context, query.claim, problem.hypotheses.size());
  }
}

// What a proof depends on besides the task.
std::string proof_salt(const Options& options) {
  std::string salt = fmt::format("seed {}", options.seed);
  for (const Backend backend : {Backend::Z3, Backend::Cvc5}) {
    if (options.solver.value_or(backend) == backend)
      salt += fmt::format(" {} {}", name_of(backend), version_of(backend));
  }
  return salt;
}

// What the failure of a quick task depends on besides that.
std::string quick_salt(Backend backend) {
  std::string salt = fmt::format(" limit {}", sweep_resources(backend, Effort::Quick));
  for (const auto& [name, value] : sweep_configuration(backend, Effort::Quick).options) {
    salt += fmt::format(" {}={}", name, value);
  }
  return salt;
}

// An outcome is kept under the key of the alternative that gave it, so a hit tells which query was proved.
std::vector<Digest> keys_of(const Task& task, const Fingerprints& fingerprints, const std::string& salt) {
  if (task.alternatives.size() == 1) return {fingerprints.of(task, salt)};
  std::vector<Digest> keys;
  keys.reserve(task.alternatives.size());
  for (std::size_t i = 0; i < task.alternatives.size(); ++i) {
    keys.push_back(fingerprints.of(task, fmt::format("{} alternative {}", salt, i)));
  }
  return keys;
}

// Proofs are kept. So are a quick task's other outcomes, unless they hold a model or the clock had a say in them.
std::optional<Answer> worth_keeping(const Task& task, const Outcome& outcome) {
  if (outcome.status == Status::Proved) return Answer::Unsat;
  const auto cut_short = [](const Attempt& attempt) {
    return is_failure(attempt.answer) || (attempt.answer == Answer::Timeout && attempt.resources == 0);
  };
  if (task.effort == Effort::Full || !task.observed.empty() || std::ranges::any_of(outcome.attempts, cut_short)) {
    return std::nullopt;
  }
  return outcome.status == Status::Refuted ? Answer::Sat : Answer::Unknown;
}

}  // namespace

std::string salt_for(const Options& options, Effort effort) {
  return proof_salt(options) + (effort == Effort::Quick ? quick_salt(sweeper(options)) : "");
}

Ledger::Ledger(Problems problems, const Options& options) : problems_(problems), options_(options) {
  std::vector<TaskId> selected;
  for (TaskId id; id.problem < problems.size(); ++id.problem) {
    validate(*problems[id.problem]);
    const std::size_t count = problems[id.problem]->tasks.size();
    results_.outcomes.emplace_back(count);
    for (id.task = 0; id.task < count; ++id.task) {
      if (!options.select || options.select(id)) selected.push_back(id);
    }
  }
  selected_ = selected.size();
  if (options.cache == nullptr || selected.empty()) {
    open_ = std::move(selected);
  } else {
    consult_cache(selected);
  }
}

void Ledger::consult_cache(const std::vector<TaskId>& selected) {
  const std::string full = salt_for(options_, Effort::Full);
  const std::string quick = salt_for(options_, Effort::Quick);
  std::optional<Fingerprints> fingerprints;
  std::optional<std::size_t> fingerprinted;
  for (const TaskId id : selected) {
    if (std::exchange(fingerprinted, id.problem) != id.problem) fingerprints.emplace(*problems_[id.problem]);
    const bool is_quick = task(id).effort == Effort::Quick;
    std::vector<Digest> keys = keys_of(task(id), *fingerprints, is_quick ? quick : full);
    std::size_t alternative = 0;
    std::optional<Cache::Entry> entry = options_.cache->find(keys[0]);
    while (!entry && ++alternative < keys.size()) entry = options_.cache->find(keys[alternative]);
    if (!entry || (entry->answer != Answer::Unsat && !(is_quick && task(id).observed.empty()))) {
      keys_.emplace(id, std::move(keys));
      open_.push_back(id);
      continue;
    }
    Outcome& outcome = (*this)[id];
    outcome = {.status = Status::Unknown, .cached = true, .lasting = true, .alternative = alternative};
    if (entry->answer != Answer::Unknown) {
      outcome.status = entry->answer == Answer::Unsat ? Status::Proved : Status::Refuted;
      outcome.solver = entry->solver;
    }
    announce(id);
  }
}

void Ledger::record(TaskId id, const Configuration& configuration, std::size_t alternative, const Report& report) {
  Outcome& outcome = (*this)[id];
  if (alternative == 0) {
    // The first real model is kept. Until there is one, the first candidate stands in.
    const bool had_model = std::ranges::any_of(outcome.attempts, [](const Attempt& earlier) {
      return earlier.answer == Answer::Sat && earlier.alternative == 0;
    });
    const bool vacant = outcome.model.empty();
    if (report.answer == Answer::Sat ? vacant || !had_model : vacant && !had_model) outcome.model = report.model;
  }
  outcome.attempts.push_back({configuration.backend, configuration.name, alternative, report.answer, report.seconds,
                              report.resources, report.reason});
}

void Ledger::settle(TaskId id, bool out_of_time) {
  Outcome& outcome = (*this)[id];
  if (!decide(task(id), outcome)) outcome.status = status_at_end(task(id), outcome.attempts, out_of_time);
  if (outcome.status == Status::Proved) outcome.model.clear();
  const std::optional<Answer> answer = worth_keeping(task(id), outcome);
  outcome.lasting = answer.has_value();
  if (answer && options_.cache != nullptr) {
    options_.cache->insert(keys_.at(id).at(outcome.alternative), {*answer, outcome.solver.value_or(sweeper(options_))});
  }
  announce(id);
}

void Ledger::settle_refuted(TaskId id) {
  (*this)[id].status = Status::Refuted;
  announce(id);
}

void Ledger::settle_abandoned(TaskId id) {
  if (!decide(task(id), (*this)[id])) (*this)[id].status = Status::Unknown;
  announce(id);
}

void Ledger::announce(TaskId id) {
  ++settled_;
  if (options_.on_settled) options_.on_settled({id, (*this)[id], settled_, selected_});
}

void Ledger::save() const {
  if (options_.cache != nullptr) options_.cache->save();
}

}  // namespace whyrel::smt
