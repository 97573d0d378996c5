// Makes lemmas, axioms and contracts available to a procedure's goals.
#pragma once

#include <map>
#include <vector>

#include "vcgen/encoding/encoder.h"

namespace whyrel::vcgen {

class Facts {
 public:
  // A fact that reads no state comes with the symbols that it is about.
  explicit Facts(Encoder& encoder);

  // The facts that read the state, as they hold in this one.
  Terms in(const State& state);

 private:
  struct OfState {
    ir::Expr formula;
    std::set<ir::Variable> reads;
    std::map<std::vector<Version>, Term> instances;
  };

  void offer(Term formula);

  Encoder& encoder_;
  std::vector<OfState> of_state_;
};

}  // namespace whyrel::vcgen
