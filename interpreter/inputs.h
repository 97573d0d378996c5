// Small inputs for runs: made up, or cut down.
#pragma once

#include <functional>
#include <random>

#include "interpreter/interpreter.h"

namespace whyrel::interpreter {

// The same seed gives the same values on every machine.
class RandomInputs {
 public:
  RandomInputs(const typed::Program& program, unsigned seed) : program_(program), engine_(seed) {}

  // A well-formed input for the left signature, and the right one if it is not null. The right side is mostly a paired
  // copy of the left, since relational preconditions mostly ask for agreement.
  Input input(const BySide<const typed::Signature*>& signatures);
  // `original` with a few values changed.
  Input variation(Input original, const BySide<const typed::Signature*>& signatures);
  Value value(const Type& type, const Heap& heap, unsigned depth = 2);

 private:
  std::size_t below(std::size_t limit) { return engine_() % limit; }
  Heap heap(const std::vector<Type>& needed);

  const typed::Program& program_;
  std::mt19937 engine_;
};

// Drops objects and pairs, and simplifies values, as long as `keeps` says so.
Input shrink(const Layout& layout, Input input, const std::function<bool(const Input&)>& keeps);

// Makes the length field of each array object fit its slots.
void fit_lengths(const Layout& layout, Heap& heap);

}  // namespace whyrel::interpreter
