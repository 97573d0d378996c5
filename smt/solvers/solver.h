// The interface behind which each solver, or a fake one, stands.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "smt/solvers/answer.h"
#include "smt/terms/store.h"

namespace whyrel::smt {

struct Configuration {
  std::string name;
  Backend backend;
  std::vector<std::pair<std::string, std::string>> options;  // In the solver's own words.
  bool incremental = false;  // Otherwise there is one check and no scope, which allows more preprocessing.
  bool patterns = true;      // Otherwise the solver picks its own.
  unsigned seed_offset = 0;
  bool linear = false;  // For Z3: a non-linear operator is an unknown function, so no model counts.

  bool operator==(const Configuration&) const = default;
};

struct Setup {
  const Configuration& configuration;
  unsigned seed = 0;
  std::uint64_t resource_limit = 0;  // For each check, in the solver's units; 0 for none.
  // If set, it replaces that limit for quick tasks. Only Z3 can change its limit.
  std::optional<std::uint64_t> quick_limit;
};

// A claim with hypotheses of its own.
struct Case {
  std::vector<Term> given;
  Term claim;
};

struct Reply {
  Answer answer = Answer::Unknown;
  std::string reason;
};

// All terms are closed. After an exception, or a check that reached a limit, a solver is not used again.
class Solver {
 public:
  virtual ~Solver() = default;

  virtual void push() = 0;
  virtual void pop() = 0;
  virtual void assume(Term term) = 0;
  // Assumes that at least one of the cases fails.
  virtual void deny(std::span<const Case> cases) = 0;
  virtual void set_limit(std::uint64_t /*resources*/) {}
  virtual Reply check() = 0;
  // After Sat, from the model. After Unknown, from the solver's last candidate. Empty if there is none.
  virtual std::vector<Value> values(std::span<const Term> terms) = 0;
  // A running count, of which only differences mean anything.
  virtual std::uint64_t resources() = 0;
};

class SolverFactory {
 public:
  virtual ~SolverFactory() = default;

  // Called in the parent before each fork, for set-up that all workers can inherit.
  virtual void prepare(Backend /*backend*/) {}
  // The solver must not outlive the factory or the store.
  virtual std::unique_ptr<Solver> make(const Store& store, const Setup& setup) = 0;
};

// The real solvers. Nothing is set up before it is needed.
std::unique_ptr<SolverFactory> native_solvers();

}  // namespace whyrel::smt
