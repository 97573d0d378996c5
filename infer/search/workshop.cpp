#include "infer/search/workshop.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "explain/search.h"
#include "infer/guess/guess.h"
#include "infer/terms/code.h"

namespace whyrel::infer {
namespace {

constexpr std::size_t kOwnSamples = 80;

// What one try may use, by breadth.
struct Allowance {
  std::size_t guesses;
  std::size_t work;
  double seconds;
};
constexpr std::array<Allowance, 3> kAllowances{{{240, 1000, 10}, {700, 1600, 16}, {1500, 2500, 24}}};

bool is_fault(const interpreter::Violation& violation) {
  return violation.kind != ir::GoalKind::Postcondition && violation.kind != ir::GoalKind::InvariantEntry &&
         violation.kind != ir::GoalKind::InvariantPreserved;
}

std::optional<ir::Program> lowered(const typed::Program& program, const Options& options) {
  frontend::Diagnostics ignored;
  return frontend::lower(program, options.language, ignored);
}

const ir::Procedure* procedure_of(const ir::Program& program, const std::string& owner) {
  const auto found = std::ranges::find_if(program.procedures, [&](const ir::Procedure& it) {
    return it.owner == owner && it.subject == ir::Procedure::Subject::Bimethod;
  });
  return found != program.procedures.end() ? &*found : nullptr;
}

}  // namespace

void Workshop::begin(std::string owner) {
  owner_ = std::move(owner);
  clock_ = {};
  shown_ = SIZE_MAX;
  deadline = options.seconds;
}

bool Workshop::go_on() const {
  const double used = seconds();
  const auto whole = static_cast<std::size_t>(std::ceil(options.seconds));
  const std::size_t passed = std::min(whole, static_cast<std::size_t>(used));
  if (std::exchange(shown_, passed) != passed) watcher.progress(passed, whole, "s, inferring " + owner_);
  return used < deadline && !watcher.interrupted();
}

void Workshop::log(const std::string& message) const {
  watcher.log(fmt::format("{}: after {:.2f} s, {}", owner_, seconds(), message));
}

std::vector<Sample> Workshop::samples_for(const Spec& spec, std::size_t count) const {
  constexpr std::size_t kTriesForTheFirst = 40;
  std::vector<Sample> samples;
  Sampler sampler(program, spec);
  for (std::size_t tries = 0;
       samples.size() < count && tries < (samples.empty() ? kTriesForTheFirst : 3 * count) && go_on(); ++tries) {
    if (std::optional<Sample> sample = sampler.next()) samples.push_back(*std::move(sample));
  }
  return samples;
}

std::vector<Run> Workshop::run(Member member, const Spec& spec, const std::vector<Sample>& samples,
                               const std::vector<Site>& sites) const {
  std::vector<Run> runs;
  const RunOptions settings{.all_exists = options.language.all_exists, .points = points_of(sites)};
  for (const Sample& sample : samples) {
    if (!sites.empty() && go_on()) runs.push_back(run_sample(program, member, spec, sample, settings));
  }
  return runs;
}

std::vector<Evidence> Workshop::evidence(const std::vector<Site>& sites, const std::vector<Run>& runs,
                                         Member runner) const {
  std::map<Member, std::vector<Run>> own_runs;
  std::vector<Evidence> all;
  for (const Site& site : sites) {
    if (site.member != runner && site.point.kind != Point::Kind::Entry && !own_runs.contains(site.member)) {
      std::vector<Site> own = sites;
      std::erase_if(own, [&](const Site& it) { return it.member != site.member; });
      std::vector<Run>& found = own_runs[site.member] =
          run(site.member, *site.spec, samples_for(*site.spec, kOwnSamples), own);
      if (std::ranges::any_of(found,
                              [](const Run& it) { return std::ranges::any_of(it.outcome.violations, is_fault); }))
        found.clear();
    }
    std::vector<Row> rows = site.point.kind != Point::Kind::Entry
                                ? rows_at(own_runs[site.member], site.point, kMostRows * 3 / 4)
                                : std::vector<Row>{};
    for (Row& row : rows_at(runs, site.point, kMostRows - rows.size())) rows.push_back(std::move(row));
    all.push_back({site, std::move(rows)});
  }
  return all;
}

std::vector<Site> Workshop::callee_sites(const typed::Block& code) const {
  std::vector<Site> sites;
  for (const typed::MethodId callee : callees_of(program, code)) {
    for (Site& site : sites_in(program, callee)) {
      if (site.point.kind != Point::Kind::Entry) sites.push_back(std::move(site));
    }
  }
  return sites;
}

std::optional<Pruning> Workshop::try_guesses(const std::vector<Evidence>& evidence, const std::set<std::string>& owners,
                                             std::optional<Breadth> breadth, std::size_t most_open) const {
  const Allowance& allowance = kAllowances.at(static_cast<std::size_t>(breadth.value_or(Breadth::Plain)));
  const auto visited =
      static_cast<std::size_t>(std::ranges::count_if(evidence, [](const Evidence& it) { return !it.rows.empty(); }));
  std::vector<Proposal> proposals;
  std::size_t count = 0;
  for (const auto& [site, rows] : evidence) {
    if (!breadth || !go_on()) break;
    proposals.push_back(
        {std::make_shared<const Site>(site),
         guess(program, site, rows, *breadth, 2 * allowance.guesses / (1 + std::max<std::size_t>(visited, 1)))});
    count += proposals.back().guesses.size();
  }
  if (!go_on()) return std::nullopt;
  log(fmt::format("{} guesses for {}", count, *owners.begin()));
  std::optional<Pruning> pruning =
      prune(program, proposals, owners,
            {options.language, {most_open, allowance.work}, options.solving.memory_mb, allowance.seconds, [&] {
               return go_on();
             }});
  if (!pruning) {
    log("the solver did not finish");
  } else {
    log(fmt::format("{} checks keep {} and leave {} goals open{}", pruning->checks, pruning->kept.size(),
                    pruning->open.size(),
                    pruning->open.empty() ? ""
                                          : fmt::format(", as that {} at line {}", pruning->open[0].obligation.message,
                                                        pruning->open[0].obligation.range.begin.line)));
  }
  return pruning;
}

void Workshop::keep(const std::vector<Annotation>& kept) {
  for (const Annotation& annotation : kept) {
    add_clause(program, *annotation.site, annotation.formula);
    if (annotation.site->opening.last.known()) annotations.push_back(annotation);
  }
}

std::optional<std::vector<Lack>> Workshop::ask_portfolio(const typed::Program& candidate,
                                                         const std::string& owner) const {
  constexpr double kLongestGoal = 4;
  const std::optional<ir::Program> ir = lowered(candidate, options);
  const ir::Procedure* procedure = ir ? procedure_of(*ir, owner) : nullptr;
  if (procedure == nullptr || !go_on()) return std::nullopt;
  smt::Options solving = options.solving;
  solving.timeout = std::min({solving.timeout, kLongestGoal, deadline - seconds()});
  const vcgen::Watcher quiet{.interrupted = watcher.interrupted};
  vcgen::Prover prover(*ir, solving, options.cache_directory, quiet);
  vcgen::Proof proof = prover.generate(*procedure, {});
  for (const vcgen::Goal& goal : proof.conditions.goals) {
    if (goal.task && is_advisory(goal)) proof.wanted[*goal.task] = false;
  }
  prover.solve(std::array{&proof});
  std::vector<Lack> lacks;
  for (const vcgen::Goal& goal : proof.conditions.goals) {
    if (!is_advisory(goal) && !proof.proves(goal)) lacks.push_back({owner, goal.obligation, goal.conjunct});
  }
  log(fmt::format("the portfolio leaves {} goals open", lacks.size()));
  return lacks;
}

std::vector<Sample> Workshop::ask_for_inputs(const typed::Program& candidate, const Spec& spec) const {
  constexpr std::size_t kMostGoals = 6;
  constexpr double kSeconds = 3;
  const std::optional<ir::Program> ir = lowered(candidate, options);
  const ir::Procedure* procedure = ir ? procedure_of(*ir, spec.owner) : nullptr;
  if (procedure == nullptr || !go_on()) return {};
  smt::Options solving = options.solving;
  solving.timeout = std::min(kSeconds, deadline - seconds());
  const vcgen::Watcher quiet{.interrupted = watcher.interrupted};
  vcgen::Prover prover(*ir, solving, std::nullopt, quiet);
  const vcgen::Proof proof = prover.generate(*procedure, {});
  std::vector<explain::OpenGoal> open;
  for (const vcgen::Goal& goal : proof.conditions.goals) {
    if (goal.task && goal.obligation.kind == ir::GoalKind::Postcondition && open.size() < kMostGoals)
      open.push_back({&proof, &goal});
  }
  explain::Refuter refuter(std::make_shared<const typed::Program>(candidate), *ir, options.language, prover);
  refuter.search(open);
  std::vector<Sample> samples;
  for (const explain::OpenGoal& each : open) {
    const auto found = refuter.counterexample(*each.goal);
    if (!found || found->kind == explain::Counterexample::Kind::Unchecked) continue;
    Sample& sample = samples.emplace_back(Sample{{found->story.input.state}});
    for (const Side side : kSides) {
      for (const interpreter::Variable& argument : found->story.input.variables[side])
        sample.input.arguments[side].push_back(argument.value);
    }
  }
  log(fmt::format("the solvers gave {} inputs", samples.size()));
  return samples;
}

}  // namespace whyrel::infer
