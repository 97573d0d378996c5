#include "infer/align/planner.h"

#include <algorithm>
#include <utility>

#include "infer/align/choices.h"
#include "infer/align/connects.h"
#include "infer/align/tidy.h"
#include "infer/guess/guess.h"
#include "infer/samples/pairing.h"
#include "infer/samples/refutation.h"
#include "infer/terms/rewrite.h"
#include "infer/text/printer.h"

namespace whyrel::infer {
namespace {

using Ending = interpreter::Outcome::Ending;
using ir::GoalKind;

constexpr std::size_t kSamplesForAPlan = 28;
constexpr std::size_t kRowsForAPlan = 160;
constexpr std::size_t kMostTapes = 1500;
constexpr std::size_t kMostTapesAhead = 80;  // Tried in the hope of beating a plan that is ready.
constexpr int kAllFail = kSamplesForAPlan + 1;
constexpr int kIdleGuards = 5;

// Drops the disjuncts of an alignment guard that decide no row.
Expr trimmed(Judge& judge, Site site, const std::vector<Row>& rows, Side side) {
  const Exprs* written = operands_of(site.alignment[side], Op::Or);
  Exprs kept = written != nullptr ? *written : Exprs{site.alignment[side]};
  const auto lone_steps = [&](const Exprs& disjuncts) {
    site.alignment[side] = any_of(disjuncts);
    return std::ranges::count_if(rows, [&](const Row& row) { return steps_alone(judge, site, row, side); });
  };
  const auto all = lone_steps(kept);
  for (std::size_t i = kept.size(); i-- > 0;) {
    Exprs fewer = kept;
    fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(i));
    if (lone_steps(fewer) == all) kept = std::move(fewer);
  }
  return kept.empty() ? nullptr : any_of(kept);
}

}  // namespace

Planner::Planner(typed::Program& program, typed::BimethodId id, const Sides& sides, const std::vector<Sample>& samples,
                 bool all_exists, std::function<bool()> go_on)
    : program_(program),
      id_(id),
      sides_(sides),
      samples_(samples),
      all_exists_(all_exists),
      go_on_(std::move(go_on)),
      spec_(spec_of(program, id)),
      goals_(goals_of(program, spec_)),
      exit_{Point::Kind::Exit, spec_.range} {}

std::optional<typed::Biblock> Planner::next() {
  for (std::size_t ahead = 0; !open_.empty() && tried_ < kMostTapes && go_on_(); try_next_tape()) {
    if (!ready_.empty() && (tried_ == 1 || ready_.begin()->first <= open_.begin()->first || ++ahead > kMostTapesAhead))
      break;
  }
  if (ready_.empty()) return std::nullopt;
  return std::move(ready_.extract(ready_.begin()).mapped());
}

std::optional<typed::Biblock> Planner::in_turns() {
  Sides apart = sides_;
  apart.takes_turns = true;
  Tape tape;
  Trial trial = examine(weave(program_, id_, spec_, apart, all_exists_, tape));
  trial.body = tidied(std::move(trial.body));
  if (trial.failures != 0) return std::nullopt;
  const std::string text = biprogram_text(program_, nullptr, trial.body);
  const auto is_it = [&](const auto& entry) { return biprogram_text(program_, nullptr, entry.second) == text; };
  return texts_.insert(text).second || std::erase_if(ready_, is_it) != 0 ? std::optional(std::move(trial.body))
                                                                         : std::nullopt;
}

// A plan that fails leads on only through the decisions that are to blame.
void Planner::try_next_tape() {
  ++tried_;
  Tape tape(std::move(open_.extract(open_.begin()).mapped()));
  Trial trial = examine(weave(program_, id_, spec_, sides_, all_exists_, tape));
  int score = tape.cost() + trial.failures;
  for (const auto& entry : trial.penalties) score += entry.second;
  for (const Decision& decision : tape.decisions()) {
    if (trial.failures != 0 && !trial.blamed.contains(decision.range)) continue;
    // What another option could win: the failures, or the penalty of its own loop, or else that of the loops within.
    const auto own = trial.penalties.find(decision.range);
    const int at_stake = trial.failures != 0            ? 0
                         : own != trial.penalties.end() ? own->second
                                                        : (score - tape.cost()) / 2;
    for (std::size_t option = 0; option < decision.costs.size(); ++option) {
      Picks picks = tape.used();
      picks[decision.key] = option;
      if (option == decision.taken || !seen_.insert(picks).second) continue;
      const int change = decision.costs[option] - decision.costs[decision.taken];
      open_.emplace(score - at_stake + std::max(change, 0), std::move(picks));
    }
  }
  trial.body = tidied(std::move(trial.body));
  if (trial.failures < fewest_failures_.value_or(kAllFail)) {
    fewest_failures_ = trial.failures;
    least_broken_ = trial.body;
  }
  if (trial.failures == 0 && texts_.insert(biprogram_text(program_, nullptr, trial.body)).second)
    ready_.emplace(score, std::move(trial.body));
}

std::vector<Site> Planner::sites_of(const typed::Biblock& body, Point::Kind kind) {
  program_.bimethods[id_].body = body;
  std::vector<Site> sites = sites_in(program_, id_);
  std::erase_if(sites, [&](const Site& site) { return site.point.kind != kind; });
  return sites;
}

bool Planner::breaks_plan(const Run& run, Trial& trial) const {
  const interpreter::Outcome& outcome = run.outcome;
  bool breaks = all_exists_ && outcome.ending == Ending::OutOfSteps;
  for (const interpreter::Violation& violation : outcome.violations) {
    const GoalKind kind = violation.kind;
    if (kind == GoalKind::GuardAgreement || kind == GoalKind::Alignment) {
      if (trial.failures == 0) trial.blamed.insert(violation.range);
      breaks = true;
    }
    breaks = breaks || kind == GoalKind::Witness || kind == GoalKind::RightAssume;
  }
  if (!all_exists_) return breaks;
  // No witness among the values that the interpreter tried counts against a plan, but does not end it.
  breaks = breaks || outcome.ending == Ending::Failed ||
           (run.finished() && pair_objects(program_, goals_, run.rows.at(exit_).back()).holds == Truth::False);
  if (breaks && trial.failures == 0) trial.blamed.insert(run.assertions.begin(), run.assertions.end());
  return breaks;
}

// Without choices one failure is as bad as many.
std::vector<Run> Planner::run_all(const typed::Biblock& body, std::vector<Point> points, Trial& trial) {
  constexpr std::uint64_t kStepsWithChoices = 2000;
  program_.bimethods[id_].body = body;
  RunOptions options{.all_exists = all_exists_, .points = std::move(points)};
  options.points.push_back(exit_);
  if (all_exists_) options.steps = kStepsWithChoices;
  const std::size_t count = std::min(samples_.size(), kSamplesForAPlan);
  std::vector<Run> runs;
  for (std::size_t i = 0; i < count && (all_exists_ || trial.failures == 0); ++i) {
    runs.push_back(run_sample(program_, id_, spec_, samples_[i * samples_.size() / count], options));
    if (breaks_plan(runs.back(), trial)) ++trial.failures;
    // So many failures that it leads nowhere.
    if (trial.failures > fewest_failures_.value_or(kAllFail) + 2) break;
  }
  return runs;
}

void Planner::place_connects(Weave& weave, Trial& trial) {
  std::vector<Site> slots = sites_of(weave.body, Point::Kind::Assertion);
  std::erase_if(slots, [&](const Site& site) { return !weave.slots.contains(site.point.range); });
  const std::vector<Run> runs = run_all(weave.body, points_of(slots), trial);
  auto connects = find_connects(program_, goals_, slots, exit_, runs);
  for (const auto& [range, guess] : weave.slots) {
    if (guess && std::ranges::none_of(runs, &Run::finished)) connects[range] = {*guess};
  }
  for_each_block(weave.body, [&](typed::Biblock& block) {
    typed::Biblock out;
    for (typed::Bicommand& command : block) {
      if (as<typed::Biassert>(command) != nullptr) {
        for (const typed::Connect& connect : connects[command.range]) out.push_back({connect, command.range});
      }
      out.push_back(std::move(command));
    }
    block = std::move(out);
  });
}

void Planner::fit_loop(typed::Biwhile& form, const Site& site, const std::vector<Row>& rows, Trial& trial) {
  Judge judge(program_);
  int& penalty = trial.penalties[site.point.range] = count_unrelated(program_, site, rows);
  if (rows.empty()) return;
  BySide<Expr> needed;
  for (const Side side : kSides) needed[side] = form.alignment[side] ? trimmed(judge, site, rows, side) : nullptr;
  if (needed.left || needed.right) {
    form.alignment = needed;
  } else if (form.alignment.left || form.alignment.right) {
    penalty += kIdleGuards;
  }
  if (!all_exists_ || form.variant || !form.guards.right) return;
  if (const Expr variant = fit_variant(program_, site, rows, Side::Right)) form.variant = {variant, site.point.range};
}

Planner::Trial Planner::examine(Weave weave) {
  Trial trial;
  if (all_exists_) solve_choices(program_, weave.body, all_of(goals_));
  if (!weave.slots.empty()) place_connects(weave, trial);
  trial.body = std::move(weave.body);
  if (trial.failures != 0) return trial;
  const std::vector<Site> loops = sites_of(trial.body, Point::Kind::Loop);
  const std::vector<Run> runs = run_all(trial.body, points_of(loops), trial);
  if (trial.failures != 0) return trial;
  for_each_block(trial.body, [&](typed::Biblock& block) {
    for (typed::Bicommand& command : block) {
      auto* form = std::get_if<typed::Biwhile>(&command.form);
      const auto site = std::ranges::find(loops, command.range, [](const Site& it) { return it.point.range; });
      if (form != nullptr && site != loops.end())
        fit_loop(*form, *site, rows_at(runs, site->point, kRowsForAPlan), trial);
    }
  });
  return trial;
}

}  // namespace whyrel::infer
