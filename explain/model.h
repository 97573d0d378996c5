// Reads a solver's model of a small query as concrete values.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <vector>

#include "interpreter/interpreter.h"
#include "smt/solvers/answer.h"
#include "vcgen/counterexample/small_heaps.h"

namespace whyrel::explain {

// New values for those of some variables that the query mentions.
struct Update {
  BySide<std::map<interpreter::Reference, ClassId>> objects;
  std::map<interpreter::Reference, interpreter::Reference> pairs;
  std::map<ir::Variable, interpreter::Value> variables;  // Globals and locals.
  std::map<ir::Variable, std::map<interpreter::Reference, interpreter::Value>> fields;

  // Leaves out the locals, and whatever would make the state ill formed.
  void apply_to(interpreter::State& state, const Layout& layout) const;
};

// A havoc, or else an allocation, on the model's path to the goal.
struct Step {
  std::optional<ir::Havoc::Cause> cause;
  Range range;
  Update update;
};

struct Application {
  FunctionId function;
  std::vector<interpreter::Value> arguments;
  interpreter::Value value;
};

struct Model {
  bool faithful = false;  // It is known to satisfy the goal's query, with all its quantifiers.
  bool exact = false;     // And that query leaves nothing out.
  Update entry;
  std::vector<Step> steps;
  std::vector<Application> applications;  // Of uninterpreted functions.
  std::vector<interpreter::Value> hints;  // The values of constants, among them those of the claim's own variables.
  std::set<ir::Variable> mentioned;
};

// All that it takes to make sense of a model.
struct ModelSource {
  const ir::Program& program;
  const ir::Procedure& procedure;
  const vcgen::Trace& trace;
  const vcgen::Goal& goal;
  const vcgen::SmallQuery& query;
  smt::Store& store;
};

std::vector<smt::Term> terms_to_observe(const ModelSource& source);
Model read_model(const ModelSource& source, const std::vector<smt::Term>& observed,
                 const std::vector<smt::Value>& values);

}  // namespace whyrel::explain
