// Makes lemmas, axioms and contracts available to a procedure's goals.
#pragma once

#include <functional>
#include <map>
#include <vector>

#include "vcgen/encoding/encoder.h"

namespace whyrel::vcgen {

// The facts that the procedure may use and that read no state.
Terms stateless_facts(Encoder& encoder);

class Facts {
 public:
  // A fact that reads no state comes with the symbols that it is about. If there is a `restate`, it gives a
  // consequence of such a fact to stand in its place.
  Facts(Encoder& encoder, bool skip_trusted, const std::function<Term(Term)>& restate = {});

  // Assumes the axioms that read the state, as they hold in this one.
  void assume_axioms(const State& state);
  // Notes a state that hypotheses describe, such as that at a loop's head.
  void add_landmark(const State& state);
  // The lemmas that would bring new symbols into a query, and those that read the state, as they hold in this one, at
  // the start, and at the latest landmarks. They are costly and seldom needed, so a goal is first tried without them.
  Terms lemmas(const State& state);

 private:
  struct OfState {
    ir::Expr formula;
    bool derived;
    std::set<ir::Variable> reads;
    std::map<std::vector<Version>, Term> instances;
  };

  struct Landmark {
    State state;
    Term path;
  };

  void offer(Term formula, bool derived);
  Term instance(OfState& fact, const State& state);

  Encoder& encoder_;
  std::vector<OfState> of_state_;
  std::vector<Landmark> landmarks_;
};

}  // namespace whyrel::vcgen
