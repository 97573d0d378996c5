// What the portfolio is asked: tasks over a shared tree of hypotheses.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "smt/terms/store.h"

namespace whyrel::smt {

// A list of hypotheses, named by its last one. Contexts share their beginnings, so a problem's size is linear.
using Context = Handle<struct ContextTag>;
inline constexpr Context kEmptyContext{0};

struct Hypothesis {
  Context parent;  // Always has a lower index.
  Term term;
};

// Does `claim` follow from `context`?
struct Query {
  Context context;
  Term claim;
  // False where something was left out or approximated: a model of such a query refutes nothing.
  bool exact = true;
};

enum class Effort {
  Full,   // All solvers, until the deadline.
  Quick,  // Only the incremental sweep, under a small and repeatable resource limit.
};

struct Task {
  // Any one of these proves the task. Only a model of the first can refute it. The others are fallbacks.
  std::vector<Query> alternatives;
  Effort effort = Effort::Full;
  // Neighbouring tasks of one group are likely to be easy, and are first tried as one conjunction.
  std::optional<std::uint32_t> group;
  // Terms whose values are wanted from a model of the first alternative.
  std::vector<Term> observed;
};

// Tasks come in program order, so that one incremental solver can walk through them.
struct Problem {
  Store store;
  std::vector<Hypothesis> hypotheses = {{kEmptyContext, Store::kTrue}};  // Indexed by Context.
  std::vector<Task> tasks;

  Context extend(Context parent, Term term) {
    hypotheses.push_back({parent, term});
    return {static_cast<std::uint32_t>(hypotheses.size() - 1)};
  }
};

}  // namespace whyrel::smt
