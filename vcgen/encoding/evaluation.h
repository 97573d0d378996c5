// Works out closed terms of the theories, where unfolding them in a solver would take too many steps.
#pragma once

#include <optional>
#include <unordered_map>

#include "vcgen/logic/background.h"

namespace whyrel::vcgen {

class Functions;

class Evaluation {
 public:
  Evaluation(Background& background, Functions& functions)
      : background_(background), store_(background.store()), functions_(functions) {}

  // The literal, or the constructors around literals, that the term equals by the definitions. Nothing if it depends on
  // anything else, or takes too long.
  std::optional<Term> value(Term term);

 private:
  std::optional<Term> work_out(Term term);

  Background& background_;
  smt::Store& store_;
  Functions& functions_;
  std::unordered_map<Term, std::optional<Term>> values_;
  std::size_t depth_ = 0;
};

}  // namespace whyrel::vcgen
