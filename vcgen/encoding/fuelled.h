#pragma once

#include <functional>
#include <map>

#include "vcgen/encoding/scope.h"

namespace whyrel::vcgen {

// A recursively defined symbol, with a synonym for each amount of fuel. Only a synonym with fuel brings the
// definition, whose recursive uses have less, so unfolding stops.
class Fuelled {
 public:
  // The defining formula at the arguments, with the given fuel for the recursive uses.
  using Definition = std::function<Term(const Terms&, Fuel)>;

  Fuelled(Background& background, smt::Function base, Definition definition)
      : background_(background), base_(base), definition_(std::move(definition)) {}
  Fuelled(const Fuelled&) = delete;
  Fuelled& operator=(const Fuelled&) = delete;

  smt::Function base() const { return base_; }
  Term apply(const Terms& arguments, Fuel fuel);
  // Gives each use with the usual fuel plenty more.
  Term refill();

 private:
  Background& background_;
  smt::Function base_;
  Definition definition_;
  std::map<Fuel, smt::Function> synonyms_;
};

}  // namespace whyrel::vcgen
