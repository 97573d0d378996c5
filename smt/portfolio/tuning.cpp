#include "smt/portfolio/tuning.h"

#include <algorithm>
#include <cmath>

namespace whyrel::smt {
namespace {

// Roughly what the solver uses up in that time.
std::uint64_t resources_for(Backend backend, double seconds) {
  return 1 + static_cast<std::uint64_t>(seconds * (backend == Backend::Z3 ? 2'000'000 : 500'000));
}

}  // namespace

const Configuration& sweep_configuration(Backend backend, Effort effort) {
  // Z3's older arithmetic solver soon gives up on a non-linear goal, where the newer one ignores its limit.
  // `delay_units` spares it a restart for each fact that it learns.
  static const Configuration z3{
      "sweep",
      Backend::Z3,
      {{"auto_config", "false"}, {"mbqi", "false"}, {"arith.solver", "2"}, {"delay_units", "true"}},
      true};
  static const Configuration cvc5{"sweep", Backend::Cvc5, {{"enum-inst", "true"}}, true};
  // Most quick tasks are satisfiable, and enumeration would spend the whole limit on each.
  static const Configuration quick_cvc5{"sweep", Backend::Cvc5, {}, true};
  if (backend == Backend::Z3) return z3;
  return effort == Effort::Full ? cvc5 : quick_cvc5;
}

std::uint64_t sweep_resources(Backend backend, Effort effort) {
  return resources_for(backend, effort == Effort::Full ? 0.2 : 0.05);
}

// A large problem needs time just to assert its hypotheses. Work on non-linear arithmetic is counted poorly.
double sweep_seconds(const Problem& problem, Traits traits, double timeout) {
  const double setup = 100e-6 * static_cast<double>(problem.store.term_count());
  return std::min(timeout / 3, setup + (traits.nonlinear ? 0.4 : 1.5));
}

std::size_t largest_group() { return 8; }

// A solver is made and given the hypotheses once, and each check goes through a part of them.
double sweep_cost(const Problem& problem, std::size_t tasks) {
  const auto terms = static_cast<double>(problem.store.term_count());
  return 1e-3 + (10e-6 * terms) + (static_cast<double>(tasks) * (0.2e-3 + (0.6e-6 * terms)));
}

// A worker spends about 10 ms on copying the pages of its solver's tables, so the first loads are large. The estimates
// are poor, so the last are small, and even out what the others leave.
double sweep_load(double remaining, double total) {
  return std::clamp(remaining / 2.5, 0.04, std::max(0.3, total / 32));
}

const std::vector<Entrant>& entrants() {
  using enum Backend;
  using enum Entrant::Suits;
  static const std::vector<Entrant> table = {
      // The generator's linear theorems often say enough, and a search through the products themselves only hides that.
      {{.name = "linear", .backend = Z3, .options = {{"auto_config", "false"}, {"mbqi", "false"}}, .linear = true},
       Nonlinear},
      {{"enum-inst", Cvc5, {{"enum-inst", "true"}}}},
      {{"default", Z3, {}}},
      {{"simplex", Z3, {{"auto_config", "false"}, {"mbqi", "false"}, {"arith.solver", "2"}}}, Nonlinear},
      {{"e-matching", Z3, {{"auto_config", "false"}, {"mbqi", "false"}}}, Quantified},
      // Z3 puts off instances that lie more than ten steps deep, as at the end of a chain of updates.
      {{"deep", Z3, {{"auto_config", "false"}, {"mbqi", "false"}, {"qi.eager_threshold", "100.0"}}}, Quantified, 1},
      {{.name = "own-patterns", .backend = Cvc5, .options = {{"enum-inst", "true"}}, .patterns = false}, Quantified},
      {{.name = "own-patterns", .backend = Z3, .patterns = false}, Quantified},
      {{"tangent-planes", Cvc5, {{"nl-ext-tplanes", "true"}, {"nl-ext-tplanes-interleave", "true"}}}, Nonlinear, 1},
      {{"finite-model-find", Cvc5, {{"finite-model-find", "true"}}}, Quantified, 1},
      {{.name = "reseeded", .backend = Z3, .options = {{"auto_config", "false"}}, .seed_offset = 1009}, All, 1},
  };
  return table;
}

Limits slice(Backend backend, unsigned round, double timeout) {
  constexpr double kLongest = 1e6;
  const double seconds = std::min(kLongest, std::min(0.15, timeout / 16) * std::pow(4.0, round));
  return {resources_for(backend, seconds), 0.05 + 2 * seconds};
}

}  // namespace whyrel::smt
