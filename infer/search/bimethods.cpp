#include "infer/search/bimethods.h"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <utility>

#include "frontend/typed/walk.h"
#include "infer/align/planner.h"
#include "infer/align/tidy.h"
#include "infer/search/helpers.h"
#include "infer/terms/code.h"
#include "infer/terms/rewrite.h"
#include "infer/text/printer.h"

namespace whyrel::infer {
namespace {

constexpr std::size_t kFirstSamples = 112;
constexpr std::size_t kFurtherSamples = 2500;
constexpr std::uint64_t kSteps = 15'000;
constexpr std::uint64_t kFurtherSteps = 60'000;
constexpr std::size_t kMostPlans = 40;
constexpr std::size_t kMostLacks = 8;
constexpr std::size_t kMostForThePortfolio = 2;
constexpr int kUnrolledForModels = 3;

class BodyFinder {
 public:
  BodyFinder(Workshop& workshop, typed::BimethodId id)
      : workshop_(workshop),
        program_(workshop.program),
        id_(id),
        all_exists_(workshop.options.language.all_exists),
        spec_(spec_of(program_, id)),
        sides_(sides_of(program_, id)),
        refuter_(program_, id, in_sequence(sides_), all_exists_),
        sampler_(program_, spec_) {
    sides_.shunned = workshop.refuted;
  }

  BodySearch run(const std::function<void()>& prepare) && {
    draw(has_command<typed::While>(spec_.code.left + spec_.code.right) ? kFirstSamples : kFirstSamples / 3, kSteps,
         true);
    if (!out_.refutation) {
      workshop_.log(fmt::format("{} samples", samples_.size()));
      sides_.is_sampled = !samples_.empty();
      prepare();
      out_.helpers = relate_helpers(workshop_, id_);
      search();
    }
    if (!out_.is_found) program_.bimethods[id_].body.reset();
    return std::move(out_);
  }

 private:
  struct Plan {
    typed::Biblock body;
    std::size_t number;
    std::optional<std::vector<Evidence>> evidence;
  };

  bool is_over() const { return out_.is_found || out_.refutation || !workshop_.go_on(); }

  void consider(const Sample& sample, std::uint64_t steps, bool is_kept) {
    Refuter::Verdict verdict = refuter_.judge(sample, steps);
    if (verdict.refutation) out_.refutation = refuter_.shrink(sample, *std::move(verdict.refutation), steps);
    if (is_kept && verdict.is_useful) samples_.push_back(sample);
  }

  void draw(std::size_t count, std::uint64_t steps, bool is_kept) {
    constexpr std::size_t kTriesForTheFirst = 40;
    constexpr double kLongest = 4;
    const double start = workshop_.seconds();
    std::size_t drawn = 0;
    for (std::size_t tries = 0; drawn < count && tries < (drawn == 0 ? kTriesForTheFirst : 3 * count) && !is_over();
         ++tries) {
      if (!is_kept && workshop_.seconds() > start + kLongest) return;
      const std::optional<Sample> sample = sampler_.next();
      if (sample) consider(*sample, steps, is_kept);
      drawn += sample ? 1 : 0;
    }
  }

  void refute_harder() {
    draw(kFurtherSamples, kFurtherSteps, false);
    if (is_over()) return;
    typed::Program bounded = program_;
    bounded.bimethods[id_].body = in_sequence(sides_, kUnrolledForModels);
    for (const Sample& sample : workshop_.ask_for_inputs(bounded, spec_)) {
      if (!is_over()) consider(sample, kFurtherSteps, true);
    }
  }

  // The plan's loops, the methods that it calls on one side, and its own exit if it calls itself.
  std::vector<Evidence> gather(const typed::Biblock& body) {
    const bool recurs = typed::bimethods_called(program_, id_).contains(id_);
    std::vector<Site> sites = sites_in(program_, id_, sides_.stated);
    std::erase_if(sites, [&](const Site& site) {
      return site.point.kind != Point::Kind::Loop && (!recurs || site.point.kind != Point::Kind::Exit);
    });
    typed::Biblock unaligned = body;
    for_each_block(unaligned, [](typed::Biblock& block) {
      std::erase_if(block, [](const typed::Bicommand& command) { return as<typed::Sync>(command) != nullptr; });
    });
    const BySide<typed::Block> code = typed::commands_in(unaligned);
    for (Site& site : workshop_.callee_sites(code.left + code.right)) sites.push_back(std::move(site));
    return workshop_.evidence(sites, workshop_.run(id_, spec_, samples_, sites), id_);
  }

  std::optional<Pruning> attempt(Plan& plan, Breadth breadth, std::size_t most_open = 0) {
    program_.bimethods[id_].body = plan.body;
    if (!plan.evidence) {
      workshop_.log(fmt::format("alignment {}:\n{}", plan.number, biprogram_text(program_, nullptr, plan.body)));
      plan.evidence = gather(plan.body);
    }
    if (plan.evidence->empty() && breadth != Breadth::Plain && most_open == 0) return std::nullopt;
    std::optional<Pruning> pruning = workshop_.try_guesses(*plan.evidence, {spec_.owner}, breadth, most_open);
    if (pruning && pruning->open.empty()) accept(*pruning);
    return pruning;
  }

  void accept(const Pruning& pruning) {
    workshop_.keep(pruning.kept);
    program_.bimethods[id_].body = tidied(*program_.bimethods[id_].body, true);
    out_.is_found = true;
  }

  // Takes the guesses that prove most, and gives what is left to the whole portfolio.
  void finish(Plan& plan, Breadth breadth) {
    const std::optional<Pruning> pruning = attempt(plan, breadth, kMostLacks);
    if (!pruning || out_.is_found) return;
    typed::Program candidate = program_;
    for (const Annotation& annotation : pruning->kept) add_clause(candidate, *annotation.site, annotation.formula);
    std::vector<Lack> lacks = pruning->open;
    if (!pruning->is_refuted && lacks.size() <= (plan.evidence->empty() ? kMostLacks : kMostForThePortfolio))
      lacks = workshop_.ask_portfolio(candidate, spec_.owner).value_or(lacks);
    if (lacks.empty()) return accept(*pruning);
    if (!out_.lacks.empty() && out_.lacks.size() <= lacks.size()) return;
    out_.closest = tidied(*candidate.bimethods[id_].body, true);
    out_.lacks = std::move(lacks);
  }

  // Two loops that share no rhythm may each have a closed form.
  void try_in_turns(Planner& planner) {
    const bool both_loop = has_command<typed::While>(spec_.code.left) && has_command<typed::While>(spec_.code.right);
    std::optional<typed::Biblock> body = both_loop && !samples_.empty() ? planner.in_turns() : std::nullopt;
    if (!body) return;
    Plan plan{*std::move(body), 0};
    attempt(plan, Breadth::Phased);
  }

  // Wider guesses for the better plans take turns with narrow ones for further plans.
  void search() {
    Planner planner(program_, id_, sides_, samples_, all_exists_, [&] { return workshop_.go_on(); });
    std::deque<Plan> plans;
    std::size_t widened = 0;
    for (std::size_t round = 0; (round < kMostPlans || widened < plans.size()) && !is_over(); ++round) {
      std::optional<typed::Biblock> body = round < kMostPlans ? planner.next() : std::nullopt;
      const bool is_new = body.has_value();
      if (body) {
        if (plans.empty()) out_.closest = *body;
        Plan& plan = plans.emplace_back(Plan{*std::move(body), plans.size() + 1});
        const std::optional<Pruning> pruning = attempt(plan, Breadth::Plain);
        if (!is_over() && !samples_.empty()) attempt(plan, Breadth::Phased);
        const bool is_only_hard = plan.evidence->empty() && !(pruning && pruning->is_refuted);
        if (!is_over() &&
            (is_only_hard || (round == 0 && !has_command<typed::While>(spec_.code.left + spec_.code.right))))
          finish(plan, Breadth::Phased);
      }
      if (round == 1 && !is_over()) try_in_turns(planner);
      if (round == 2 && !is_over()) refute_harder();
      if (widened == plans.size() || is_over() || (is_new && round % 3 != 2)) continue;
      Plan& plan = plans[widened++];
      widened <= 2 ? finish(plan, Breadth::Full) : static_cast<void>(attempt(plan, Breadth::Full));
    }
    if (!plans.empty()) return;
    Plan last{out_.closest = planner.least_broken(), 0};
    if (!is_over()) finish(last, Breadth::Plain);
  }

  Workshop& workshop_;
  typed::Program& program_;
  typed::BimethodId id_;
  bool all_exists_;
  Spec spec_;
  Sides sides_;
  Refuter refuter_;
  Sampler sampler_;
  std::vector<Sample> samples_;
  BodySearch out_;
};

}  // namespace

BodySearch find_body(Workshop& workshop, typed::BimethodId id, const std::function<void()>& prepare) {
  return BodyFinder(workshop, id).run(prepare);
}

}  // namespace whyrel::infer
