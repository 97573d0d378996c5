// Cache keys for whole procedures.
#pragma once

#include <map>
#include <string>
#include <variant>
#include <vector>

#include "smt/cache/hasher.h"
#include "vcgen/conditions.h"

namespace whyrel::vcgen {

// A key covers all that the generator reads for a procedure and that can reach a query: its body, the facts, predicates
// and functions that it leads to, the classes, globals and sorts, and the options. It leaves out places and messages,
// and does not depend on how the program numbers its facts, predicates and functions.
class ProcedureKeys {
 public:
  // `salt` is whatever else the outcomes depend on.
  ProcedureKeys(const ir::Program& program, const std::string& salt);

  smt::Digest of(const ir::Procedure& procedure, const Options& options);

  using Definition = std::variant<FunctionId, ir::PredicateId, ir::FactId>;
  // A hash that has a blank for each use of a definition, and those definitions in order.
  struct Outline {
    smt::Digest digest;
    std::vector<Definition> uses;
  };

 private:
  const Outline& outline_of(Definition definition);

  const ir::Program& program_;
  smt::Digest shared_;
  std::map<Definition, Outline> outlines_;
};

}  // namespace whyrel::vcgen
