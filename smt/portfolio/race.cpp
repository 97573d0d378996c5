#include "smt/portfolio/race.h"

#include <algorithm>

#include "smt/portfolio/agenda.h"
#include "smt/portfolio/tuning.h"
#include "smt/workers/report.h"

namespace whyrel::smt {
namespace {

bool suits(const Entrant& entrant, Traits traits) {
  if (entrant.suits == Entrant::Suits::Quantified) return traits.quantified;
  return entrant.suits == Entrant::Suits::All || traits.nonlinear;
}

}  // namespace

Race::Race(const Task& task, const TraitTable& traits, std::optional<Backend> only,
           const std::vector<Attempt>& attempts)
    : task_(task) {
  for (const Entrant& entrant : entrants()) {
    if (only && only != entrant.configuration.backend) continue;
    for (std::size_t i = 0; i < task.alternatives.size(); ++i) {
      if (!suits(entrant, traits.of(task.alternatives[i]))) continue;
      lanes_.push_back({&entrant.configuration, i, entrant.first_round});
    }
  }
  for (const Attempt& attempt : attempts) {
    if (attempt.answer == Answer::Sat) note_model(attempt.alternative, attempt.solver);
  }
}

std::optional<std::size_t> Race::next() const {
  std::optional<std::size_t> best;
  for (std::size_t i = 0; i < lanes_.size(); ++i) {
    if (lanes_[i].state == Lane::State::Waiting && (!best || lanes_[i].round < lanes_[*best].round)) best = i;
  }
  return best;
}

std::size_t Race::alive() const {
  return lanes_.size() - std::ranges::count(lanes_, Lane::State::Retired, &Lane::state);
}

void Race::finish(std::size_t lane, Answer answer) {
  Lane& finished = lanes_[lane];
  const bool again = answer == Answer::Timeout && finished.state == Lane::State::Running && !cross_checking_;
  finished.state = again ? Lane::State::Waiting : Lane::State::Retired;
  ++finished.round;
  if (answer == Answer::Sat) note_model(finished.alternative, finished.configuration->backend);
}

// A query that has a model cannot be proved, so its lanes retire. If the model refutes the task all lanes do, except
// one of the other solver's that is still in its first round.
void Race::note_model(std::size_t alternative, Backend finder) {
  const bool refuted = refutes(task_, alternative, Answer::Sat);
  bool wants_witness = refuted && !cross_checking_;
  cross_checking_ = cross_checking_ || refuted;
  for (Lane& lane : lanes_) {
    if (lane.state == Lane::State::Retired || (!refuted && lane.alternative != alternative)) continue;
    if (wants_witness && lane.alternative == alternative && lane.configuration->backend != finder) {
      wants_witness = false;
      if (lane.round == 0) continue;
    }
    lane.state = Lane::State::Retired;
  }
}

bool decide(const Task& task, Outcome& outcome) {
  const Attempt* proof = nullptr;
  const Attempt* refutation = nullptr;
  for (const Attempt& attempt : outcome.attempts) {
    if (proof == nullptr && attempt.answer == Answer::Unsat) proof = &attempt;
    if (refutation == nullptr && refutes(task, attempt.alternative, attempt.answer)) refutation = &attempt;
  }
  if (proof == nullptr && refutation == nullptr) return false;
  const auto contradicts_proof = [&](const Attempt& attempt) {
    return &attempt == refutation || (attempt.answer == Answer::Sat && attempt.alternative == proof->alternative);
  };
  outcome.disagreement = proof != nullptr && std::ranges::any_of(outcome.attempts, contradicts_proof);
  if (outcome.disagreement) {
    outcome.status = Status::Error;
  } else {
    outcome.status = proof != nullptr ? Status::Proved : Status::Refuted;
    outcome.solver = (proof != nullptr ? proof : refutation)->solver;
    outcome.alternative = proof != nullptr ? proof->alternative : 0;
  }
  return true;
}

Status status_at_end(const Task& task, const std::vector<Attempt>& attempts, bool out_of_time) {
  if (task.effort == Effort::Quick) return Status::Unknown;
  if (std::ranges::all_of(attempts, is_failure, &Attempt::answer)) return Status::Error;
  return out_of_time ? Status::Timeout : Status::Unknown;
}

}  // namespace whyrel::smt
