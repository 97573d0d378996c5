#include "infer/search/members.h"

#include <algorithm>
#include <utility>

#include "frontend/adequacy/annotations.h"
#include "frontend/typed/walk.h"
#include "infer/align/choices.h"
#include "infer/terms/code.h"
#include "infer/terms/rewrite.h"

namespace whyrel::infer {
namespace {

constexpr std::size_t kSamples = 80;
constexpr std::size_t kMostOpen = 40;

// Keeps the narrowest guesses that prove all the goals, or else those that prove most.
bool settle(Workshop& workshop, Member runner, const std::vector<Site>& sites, const std::set<std::string>& owners,
            Breadth widest) {
  std::optional<Pruning> best = workshop.try_guesses({}, owners, std::nullopt, sites.empty() ? 0 : kMostOpen);
  if ((best && best->open.empty()) || sites.empty()) return best && best->open.empty();
  const Spec spec = spec_of(workshop.program, runner);
  const std::vector<Run> runs = workshop.run(runner, spec, workshop.samples_for(spec, kSamples), sites);
  const std::vector<Evidence> evidence = workshop.evidence(sites, runs, runner);
  // No invariant helps a goal that a run breaks.
  const auto is_broken = [&](const Lack& lack) {
    return std::ranges::any_of(runs, [&](const Run& run) {
      return std::ranges::any_of(run.outcome.violations, [&](const interpreter::Violation& it) {
        return it.kind == lack.obligation.kind && it.owner == lack.owner;
      });
    });
  };
  for (const Breadth breadth : {Breadth::Plain, Breadth::Phased, Breadth::Full}) {
    if (breadth > widest) break;
    std::optional<Pruning> pruning = workshop.try_guesses(evidence, owners, breadth, kMostOpen);
    if (pruning && pruning->open.size() <= kMostOpen && (!best || pruning->open.size() < best->open.size()))
      best = std::move(pruning);
    if (best && std::ranges::all_of(best->open, is_broken)) break;
  }
  if (best) workshop.keep(best->kept);
  return best && best->open.empty();
}

void add_variants(Workshop& workshop, typed::MethodId id) {
  const Spec spec = spec_of(workshop.program, id);
  std::vector<Site> loops = sites_in(workshop.program, id);
  std::erase_if(loops, [](const Site& site) { return site.point.kind != Point::Kind::Loop; });
  if (loops.empty()) return;
  const std::vector<Run> runs = workshop.run(id, spec, workshop.samples_for(spec, kSamples), loops);
  for_each_block(*workshop.program.methods[id].body, [&](typed::Block& block) {
    for (typed::Command& command : block) {
      auto* loop = std::get_if<typed::While>(&command.form);
      if (loop == nullptr || loop->variant) continue;
      const Site& site = *std::ranges::find(loops, command.range, [](const Site& it) { return it.point.range; });
      const Expr variant = fit_variant(workshop.program, site, rows_at(runs, site.point, kMostRows), Side::Left);
      if (!variant) continue;
      loop->variant = {within_side(variant, Side::Left), command.range};
      workshop.variants[command.range] = loop->variant->formula;
    }
  });
}

}  // namespace

bool annotate_method(Workshop& workshop, typed::MethodId id, bool must_end) {
  const typed::Program& program = workshop.program;
  const std::vector<typed::MethodId> callees = callees_of(program, *program.methods[id].body);
  for (const typed::MethodId callee : callees) {
    if (must_end) add_variants(workshop, callee);
  }
  std::set<typed::MethodId> methods(callees.begin(), callees.end());
  methods.insert(id);
  std::set<std::string> owners;
  std::vector<Site> sites;
  bool has_bare_loop = false;
  for (const typed::MethodId each : methods) {
    owners.insert(owner_of(program, each));
    for (Site& site : sites_in(program, each)) {
      const bool is_open =
          site.point.kind == Point::Kind::Loop ||
          (site.point.kind == Point::Kind::Exit ? std::ranges::count(callees, each) != 0
                                                : each != id && frontend::may_get_precondition(program, each));
      if (is_open) sites.push_back(std::move(site));
    }
    has_bare_loop = has_bare_loop || has_command(*program.methods[each].body, [](const typed::Command& command) {
                      const auto* loop = as<typed::While>(command);
                      return loop != nullptr && (loop->invariants.empty() || !loop->opening.requests.empty());
                    });
  }
  // Where the user has written the invariants, a goal that is left is more likely to need the whole portfolio.
  return settle(workshop, id, sites, owners, has_bare_loop || !callees.empty() ? Breadth::Full : Breadth::Plain);
}

bool annotate_requested_loops(Workshop& workshop, Member member) {
  std::vector<Site> sites = sites_in(workshop.program, member);
  std::erase_if(sites,
                [](const Site& site) { return site.point.kind != Point::Kind::Loop || site.opening.requests.empty(); });
  return settle(workshop, member, sites, {owner_of(workshop.program, member)}, Breadth::Full);
}

std::vector<Range> loop_requests(const typed::Program& program, Member member) {
  std::set<Range> found;
  const auto add = [&](const auto& command) {
    std::visit(
        [&](const auto& form) {
          if constexpr (requires { form.opening; })
            found.insert(form.opening.requests.begin(), form.opening.requests.end());
        },
        command.form);
  };
  if (const auto* id = std::get_if<typed::MethodId>(&member)) {
    if (program.methods[*id].body) typed::for_each_command(*program.methods[*id].body, add);
  } else if (const auto& body = program.bimethods[std::get<typed::BimethodId>(member)].body) {
    typed::for_each_bicommand(*body, add);
    for (const Side side : kSides) typed::for_each_command(typed::commands_in(*body)[side], add);
  }
  return {found.begin(), found.end()};
}

}  // namespace whyrel::infer
