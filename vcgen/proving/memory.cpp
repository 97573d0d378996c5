#include "vcgen/proving/memory.h"

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "smt/cache/build_id.h"

namespace whyrel::vcgen {
namespace {

using smt::Backend;
using smt::Status;

// What became of a goal. The cache holds its position in kFates.
struct Fate {
  Status status;
  std::optional<Backend> solver;
  bool has_task = true;
  bool operator==(const Fate&) const = default;
};

constexpr auto kFates = std::to_array<Fate>({{Status::Unknown},
                                             {Status::Refuted, std::nullopt, false},
                                             {Status::Refuted, Backend::Z3},
                                             {Status::Refuted, Backend::Cvc5},
                                             {Status::Proved, std::nullopt, false},
                                             {Status::Proved, Backend::Z3},
                                             {Status::Proved, Backend::Cvc5}});

Fate fate_of(const Proof& proof, const Goal& goal) {
  if (!goal.task) return {goal.is_false ? Status::Refuted : Status::Proved, std::nullopt, false};
  const smt::Outcome& outcome = proof.outcomes.at(*goal.task);
  return {outcome.lasting ? outcome.status : Status::Skipped, outcome.solver};
}

}  // namespace

Memory::Memory(const ir::Program& program, const smt::Options& solving, smt::Cache& cache) : cache_(cache) {
  if (smt::build_id().empty()) return;
  keys_.emplace(program, smt::salt_for(solving, smt::Effort::Quick).append(smt::build_id()));
}

void Memory::recall(Proof& proof) {
  std::vector<Goal>& goals = proof.conditions.goals;
  if (!keys_) return;
  const auto fates = cache_.find_list(keys_->of(*proof.procedure, proof.options), goals.size());
  if (!fates || std::ranges::any_of(*fates, [](std::uint8_t fate) { return fate >= kFates.size(); })) return;
  proof.outcomes.clear();
  for (std::size_t i = 0; i < goals.size(); ++i) {
    const Fate& fate = kFates.at((*fates)[i]);
    goals[i].task = fate.has_task ? std::optional(proof.outcomes.size()) : std::nullopt;
    goals[i].is_false = !fate.has_task && fate.status != Status::Proved;
    if (fate.has_task) proof.outcomes.push_back({.status = fate.status, .solver = fate.solver, .cached = true});
  }
  proof.wanted.assign(proof.outcomes.size(), true);
  proof.stage = Proof::Stage::Recalled;
}

void Memory::keep(const Proof& proof) {
  if (!keys_ || proof.stage != Proof::Stage::Generated) return;
  std::vector<std::uint8_t> fates;
  for (const Goal& goal : proof.conditions.goals) {
    const auto* const fate = std::ranges::find(kFates, fate_of(proof, goal));
    if (fate == kFates.end()) return;
    fates.push_back(static_cast<std::uint8_t>(fate - kFates.begin()));
  }
  cache_.insert_list(keys_->of(*proof.procedure, proof.options), fates);
}

}  // namespace whyrel::vcgen
