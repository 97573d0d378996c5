// Each guess stands in the program as `switch -> guess`, where the switch is an unknown constant. So the goals are
// generated once, by the verifier's own rules, and a check picks its guesses by assuming their switches.
#include "infer/prune/prune.h"

#include <algorithm>
#include <deque>
#include <iterator>
#include <map>
#include <sstream>
#include <tuple>
#include <utility>

#include "smt/workers/stopwatch.h"
#include "smt/workers/worker.h"
#include "vcgen/conditions.h"
#include "vcgen/logic/background.h"

namespace whyrel::infer {
namespace {

// The annotations that one switch turns on. A loop within `|_ _|` has one text for two sites.
struct Group {
  int cost;
  std::vector<Annotation> annotations;
};

std::vector<Group> groups_of(const typed::Program& program, const std::vector<Proposal>& proposals) {
  std::map<std::tuple<Point::Kind, Range, std::string>, std::size_t> places;
  std::vector<Group> groups;
  for (const auto& [site, guesses] : proposals) {
    for (const Guess& guess : guesses) {
      const Expr formula = site->unary() ? within_side(guess.formula, *site->unary()) : guess.formula;
      if (!formula) continue;
      const auto [place, is_new] =
          places.try_emplace({site->point.kind, site->point.range, text_of(program, formula)}, groups.size());
      if (is_new) groups.push_back({guess.cost});
      groups[place->second].annotations.push_back({site, formula});
    }
  }
  std::erase_if(groups, [&](const Group& group) {
    const Point& point = group.annotations.front().site->point;
    const auto shares_text = [&](const Proposal& it) {
      return it.site->point.kind == point.kind && it.site->point.range == point.range;
    };
    return std::cmp_less(group.annotations.size(), std::ranges::count_if(proposals, shares_text));
  });
  std::ranges::stable_sort(groups, {}, &Group::cost);
  return groups;
}

std::string encoded(const Selection& selection) {
  std::ostringstream out;
  out << selection.is_refuted << ' ' << selection.checks << ' ' << selection.guesses.size();
  for (const auto* numbers : {&selection.guesses, &selection.open}) {
    for (const std::size_t number : *numbers) out << ' ' << number;
  }
  return out.str();
}

Selection decoded(const std::string& text) {
  std::istringstream in(text);
  Selection selection;
  std::size_t guesses = 0;
  in >> selection.is_refuted >> selection.checks >> guesses;
  for (std::size_t number = 0; in >> number;)
    (selection.guesses.size() < guesses ? selection.guesses : selection.open).insert(number);
  return selection;
}

class Pruner {
 public:
  Pruner(typed::Program program, const std::vector<Proposal>& proposals, const PruneOptions& options)
      : program_(std::move(program)),
        options_(options),
        groups_(groups_of(program_, proposals)),
        first_switch_(program_.logic.functions.size()) {
    for (const Group& group : groups_) {
      const FunctionId id = program_.logic.functions.add({.name = "guess", .result = Type::boolean()});
      const Expr is_on = typed::make(typed::Apply{id, {}}, Type::boolean());
      for (const auto& [site, formula] : group.annotations) {
        add_clause(program_, *site, apply(Op::Implies, {is_on, formula}));
        annotated_.insert(site->spec->owner);
        asks_callers_ = asks_callers_ || site->point.kind == Point::Kind::Entry;
      }
    }
  }

  std::optional<Pruning> run(const std::set<std::string>& owners) {
    frontend::Diagnostics diagnostics;
    const std::optional<ir::Program> lowered = frontend::lower(program_, options_.language, diagnostics);
    if (!lowered) return std::nullopt;
    for (const ir::Procedure& procedure : lowered->procedures) {
      const bool has_code =
          procedure.subject == ir::Procedure::Subject::Method || procedure.subject == ir::Procedure::Subject::Bimethod;
      if (has_code && (owners.contains(procedure.owner) || annotated_.contains(procedure.owner) || asks_callers_))
        add_claims(*lowered, procedure, owners.contains(procedure.owner));
    }
    if (std::ranges::all_of(claims_, [](const Claim& claim) { return claim.guess.has_value(); })) return Pruning{};
    const std::optional<Selection> selection = select_in_worker();
    if (!selection) return std::nullopt;
    Pruning pruning{.is_refuted = selection->is_refuted, .checks = selection->checks};
    for (const std::size_t guess : selection->guesses)
      std::ranges::copy(groups_[guess].annotations, std::back_inserter(pruning.kept));
    for (const std::size_t claim : selection->open) pruning.open.push_back(lacks_[claim]);
    return pruning;
  }

 private:
  void add_claims(const ir::Program& lowered, const ir::Procedure& procedure, bool is_wanted) {
    vcgen::Conditions& conditions = conditions_.emplace_back(vcgen::generate(lowered, procedure));
    smt::Store& store = conditions.problem.store;
    std::map<std::size_t, smt::Term>& switches = switches_.emplace_back();
    std::map<smt::Term, std::size_t> guesses;
    for (const auto& [symbol, id] : conditions.trace.functions) {
      if (id.index >= first_switch_)
        guesses[switches[id.index - first_switch_] = store.apply(symbol)] = id.index - first_switch_;
    }
    for (const vcgen::Goal& goal : conditions.goals) {
      if (!goal.task || goal.obligation.role != ir::Role::Proof) continue;
      const bool needs_witness = goal.obligation.kind == ir::GoalKind::Witness;
      Claim claim{conditions_.size() - 1, &conditions.problem.tasks[*goal.task], std::nullopt, needs_witness};
      vcgen::for_each_subterm(store, claim.task->alternatives.front().claim, [&](smt::Term term) {
        if (const auto found = guesses.find(term); found != guesses.end()) claim.guess = found->second;
        return !claim.guess && store[term].sort == smt::Store::kBool;
      });
      if (!claim.guess && !is_wanted) continue;
      claims_.push_back(claim);
      lacks_.push_back({procedure.owner, goal.obligation, goal.conjunct});
    }
  }

  std::optional<Selection> select_in_worker() {
    shared_context();
    smt::Worker worker(options_.memory_mb, [&](const smt::Worker::Send& send) {
      std::vector<Session> sessions;
      sessions.reserve(conditions_.size());
      for (std::size_t i = 0; i < conditions_.size(); ++i)
        sessions.emplace_back(conditions_[i].problem, switches_[i], i);
      std::vector<int> costs;
      costs.reserve(groups_.size());
      for (const Group& group : groups_) costs.push_back(group.cost);
      select_guesses(sessions, claims_, costs, options_.houdini,
                     [&](const Selection& selection) { send({.reason = encoded(selection)}); });
    });
    std::optional<Selection> best;
    for (double used = 0; !worker.ended() && used < options_.seconds && options_.go_on();) {
      smt::wait_for({worker.descriptor()}, smt::Meter::kInterval);
      const double before = std::exchange(used, worker.measure());
      smt::add_working_seconds(used - before);
      while (const std::optional<smt::Report> report = worker.receive()) best = decoded(report->reason);
    }
    return best;
  }

  typed::Program program_;
  const PruneOptions& options_;
  std::vector<Group> groups_;
  std::uint32_t first_switch_;
  std::set<std::string> annotated_;
  bool asks_callers_ = false;
  std::deque<vcgen::Conditions> conditions_;
  std::vector<std::map<std::size_t, smt::Term>> switches_;
  std::vector<Claim> claims_;
  std::vector<Lack> lacks_;  // By claim.
};

}  // namespace

std::optional<Pruning> prune(typed::Program program, const std::vector<Proposal>& proposals,
                             const std::set<std::string>& owners, const PruneOptions& options) {
  return Pruner(std::move(program), proposals, options).run(owners);
}

}  // namespace whyrel::infer
