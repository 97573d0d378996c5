#include "driver/pipeline/advice.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

namespace whyrel::driver {
namespace {

using ir::Role;

bool same_claim(const ir::Obligation& one, const ir::Obligation& other) {
  return one.role == other.role && one.range == other.range && one.message == other.message;
}

void warn(const char* kind, const ir::Obligation& obligation, frontend::Diagnostics& diagnostics) {
  diagnostics.warning(kind, obligation.range, obligation.message, obligation.related);
}

bool was_answered(const vcgen::Proof& proof, const vcgen::Goal& goal) {
  return !goal.task || proof.outcomes.at(*goal.task).status != smt::Status::Skipped;
}

bool has_unreachable_end(const vcgen::Proof& proof) {
  return std::ranges::any_of(proof.conditions.goals, [&](const vcgen::Goal& goal) {
    return goal.obligation.role == Role::Unreachable && proof.proves(goal);
  });
}

bool is_never_checked(const vcgen::Proof& proof, const vcgen::Goal& goal) {
  return std::ranges::all_of(proof.conditions.goals, [&](const vcgen::Goal& each) {
    return !same_claim(each.obligation, goal.obligation) || proof.proves(each);
  });
}

// The unreachable ends that may be reached once the trusted assumes are left out.
std::set<const vcgen::Goal*> blocked_by_trust(const std::vector<vcgen::Proof>& proofs, vcgen::Prover& prover) {
  std::map<const vcgen::Proof*, vcgen::Proof> retries;
  std::vector<vcgen::Proof*> batch;
  for (const vcgen::Proof& proof : proofs) {
    if (!has_unreachable_end(proof) || !proof.complete()) continue;
    vcgen::Proof& retry = retries[&proof] = prover.generate(*proof.procedure, {proof.options.withheld, true});
    retry.wanted.assign(retry.wanted.size(), false);
    for (const vcgen::Goal& goal : retry.conditions.goals) {
      if (goal.obligation.role == Role::Unreachable && goal.task) retry.wanted.at(*goal.task) = true;
    }
    batch.push_back(&retry);
  }
  prover.solve(batch);

  std::set<const vcgen::Goal*> blocked;
  for (const auto& [proof, retry] : retries) {
    for (const vcgen::Goal& again : retry.conditions.goals) {
      if (again.obligation.role != Role::Unreachable || !was_answered(retry, again) || retry.proves(again)) continue;
      for (const vcgen::Goal& goal : proof->conditions.goals) {
        if (same_claim(goal.obligation, again.obligation) && proof->proves(goal)) blocked.insert(&goal);
      }
    }
  }
  return blocked;
}

// The facts that a procedure may use or starts by assuming.
struct Premises {
  std::set<ir::FactId> facts;
  std::size_t statements = 0;  // How many do that.
};

Premises premises_of(const ir::Procedure& procedure, const ir::Logic& logic) {
  Premises premises{{procedure.facts.begin(), procedure.facts.end()}};
  const std::vector<ir::FactId> all = logic.facts.ids();
  for (const ir::Statement& statement : procedure.body) {
    const auto* assume = std::get_if<ir::Assume>(&statement.form);
    if (assume == nullptr) break;
    const auto fact = std::ranges::find(all, assume->formula, [&](ir::FactId id) { return logic.facts[id].formula; });
    if (fact == all.end()) break;
    premises.facts.insert(*fact);
    ++premises.statements;
  }
  return premises;
}

// Remembers the causes that were reported, so as not to report what merely follows from them.
class Causes {
 public:
  explicit Causes(const ir::Logic& logic) : logic_(logic) {}

  // For a vacuity check that is proved.
  bool is_new(const ir::Procedure& procedure, const ir::Obligation& check) {
    const Premises premises = premises_of(procedure, logic_);
    const auto supposed = [&](const auto& facts) { return std::ranges::includes(premises.facts, facts); };
    // An interface's clause is checked again in each module.
    const bool repeated = !seen_.emplace(check.range, check.message).second;
    const bool follows = dead_owners_.contains(procedure.owner) || std::ranges::any_of(contradictions_, supposed);

    const auto dead_end = std::ranges::find_if(procedure.body, [&](const ir::Statement& statement) {
      const auto* it = std::get_if<ir::Assert>(&statement.form);
      return it != nullptr && it->mode != ir::Assert::Mode::DeadPremises && same_claim(it->obligation, check);
    });
    if (dead_end != procedure.body.end()) {
      dead_owners_.insert(procedure.owner);
      const bool from_facts_alone = std::cmp_equal(dead_end - procedure.body.begin(), premises.statements);
      if (from_facts_alone && !premises.facts.empty()) contradictions_.push_back(premises.facts);
    }
    return !repeated && !follows;
  }

 private:
  const ir::Logic& logic_;
  std::vector<std::set<ir::FactId>> contradictions_;
  std::set<std::string> dead_owners_;  // No run gets to their end.
  std::set<std::pair<Range, std::string>> seen_;
};

}  // namespace

void warn_of_vacuity(const ir::Program& program, const std::vector<vcgen::Proof>& proofs, vcgen::Prover& prover,
                     frontend::Diagnostics& diagnostics) {
  const std::set<const vcgen::Goal*> blocked = blocked_by_trust(proofs, prover);
  Causes causes(program.logic);
  for (const vcgen::Proof& proof : proofs) {
    for (const vcgen::Goal& goal : proof.conditions.goals) {
      const bool vacuous = goal.obligation.role == Role::Vacuity     ? proof.proves(goal)
                           : goal.obligation.role == Role::Unchecked ? is_never_checked(proof, goal)
                                                                     : blocked.contains(&goal);
      if (vacuous && causes.is_new(*proof.procedure, goal.obligation)) warn("vacuous", goal.obligation, diagnostics);
    }
  }
}

// An assumption is dropped only if it was checked somewhere and proved everywhere. A failed goal is assumed from then
// on, so a redundancy shown in its procedure may rest on it and does not count.
std::vector<ir::Assumption> trusted_assumptions(const ir::Program& program, const std::vector<vcgen::Proof>& proofs,
                                                frontend::Diagnostics& diagnostics) {
  std::set<ir::AssumptionId> established;
  std::set<ir::AssumptionId> redundant;
  std::set<ir::AssumptionId> needed;
  for (const vcgen::Proof& proof : proofs) {
    const bool complete = proof.complete();
    for (const vcgen::Goal& goal : proof.conditions.goals) {
      const ir::Obligation& obligation = goal.obligation;
      if (!obligation.assumption) continue;
      if (obligation.role == Role::Redundancy) {
        (complete && proof.proves(goal) ? redundant : needed).insert(*obligation.assumption);
      } else if (obligation.role == Role::Established) {
        (proof.proves(goal) ? established : needed).insert(*obligation.assumption);
      }
    }
  }

  std::vector<ir::Assumption> trusted;
  for (const ir::AssumptionId id : program.assumptions.ids()) {
    const ir::Assumption& assumption = program.assumptions[id];
    if (needed.contains(id) || !(redundant.contains(id) || established.contains(id))) {
      trusted.push_back(assumption);
    } else if (redundant.contains(id)) {
      diagnostics.warning(
          "redundant", assumption.range,
          "this assumption is redundant: it can be proved, so it is not trusted and may be an assertion");
    }
  }
  return trusted;
}

void conclude_links(const ir::Program& program, const std::vector<vcgen::Proof>& proofs, Result& result) {
  bool provisos_hold = true;
  for (const vcgen::Proof& proof : proofs) {
    for (const vcgen::Goal& goal : proof.conditions.goals) {
      if (goal.obligation.role != Role::Proviso || proof.proves(goal)) continue;
      provisos_hold = false;
      if (was_answered(proof, goal)) warn("linking", goal.obligation, result.diagnostics);
    }
  }

  for (const ir::Linkage& linkage : program.linkages) {
    std::string missing;
    const auto unless = [&](bool holds, std::string_view reason) {
      if (!holds) missing.append(missing.empty() ? "" : "; ").append(reason);
    };
    unless(!result.partial, "the run was partial");
    unless(!result.interrupted, "the run was interrupted");
    unless(!result.internal_error, "there was an internal error");
    unless(std::ranges::all_of(result.goals, &GoalResult::proved), "some goals are not proved");
    if (!result.partial && !result.interrupted) unless(provisos_hold, "a proviso is not shown (see the warnings)");
    unless(!linkage.incomplete, "a part of the argument is missing (see the warnings)");
    result.links.push_back({linkage.range, missing.empty(),
                            missing.empty()
                                ? linkage.conclusion
                                : "the client is not shown to be equivalent under the two modules: " + missing});
  }
}

}  // namespace whyrel::driver
