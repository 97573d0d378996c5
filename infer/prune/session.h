// Asks Z3 about the tasks of one problem, and learns which switches a proof used.
#pragma once

#include <z3.h>

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "smt/portfolio/traits.h"
#include "smt/problem.h"
#include "smt/solvers/z3_terms.h"

namespace whyrel::infer {

// One context for the process. It is made before the fork, so that no worker has to.
Z3_context shared_context();

// Only for a worker, whose end frees its solvers. Each hypothesis is asserted once, under a literal for its context.
class Session {
 public:
  // `switches` has the constant that turns each guess on, where the problem mentions it.
  Session(const smt::Problem& problem, const std::map<std::size_t, smt::Term>& switches, std::size_t number);

  enum class Effort { Glance, Brief, Thorough };
  struct Answer {
    std::optional<std::vector<std::size_t>> used;  // The guesses behind the proof, if there is one.
    bool is_false = false;                         // There is a model.
  };
  Answer ask(const smt::Task& task, const std::vector<bool>& is_on, Effort effort, bool needs_witness);

  // How many checks have reached their limit.
  std::size_t stalls() const { return stalls_; }

 private:
  struct Engine {
    Z3_solver solver = nullptr;
    std::map<smt::Context, Z3_ast> literals;
  };

  // In the solver's repeatable units, over all sessions.
  std::uint64_t resources() const;
  Z3_ast translate(const Engine& engine, smt::Term term);
  Z3_ast without_products(Z3_ast ast);
  Z3_ast enter(Engine& engine, smt::Context context);
  Answer check(Engine& engine, const smt::Query& query, const std::vector<bool>& is_on, unsigned resources);

  const smt::Problem& problem_;
  Z3_context context_;
  smt::Z3Terms terms_;
  smt::TraitTable traits_;
  std::map<std::size_t, Z3_ast> switches_;
  std::vector<bool> is_joint_;  // By context: a task stands there, or two paths part.
  std::size_t stalls_ = 0;
  std::map<Z3_ast, Z3_ast> linear_forms_;
  Engine linear_;     // As the next, but it knows of a product only that it is a function of its factors.
  Engine matching_;   // As the portfolio's sweep.
  Engine modelling_;  // With model-based instantiation and the newer arithmetic.
};

}  // namespace whyrel::infer
