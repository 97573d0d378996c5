// What a query contains, which decides the configurations that are worth trying on it.
#pragma once

#include <vector>

#include "smt/problem.h"

namespace whyrel::smt {

struct Traits {
  bool quantified = false;
  bool nonlinear = false;
};

class TraitTable {
 public:
  explicit TraitTable(const Problem& problem);

  Traits of(const Query& query) const;

 private:
  std::vector<Traits> terms_;
  std::vector<Traits> contexts_;
};

}  // namespace whyrel::smt
