// Makes up values, in a style that differs from one sample to the next.
#pragma once

#include "infer/samples/dice.h"
#include "infer/samples/judge.h"

namespace whyrel::infer {

class Values {
 public:
  // Counts and lengths are up to about `size`. Integers are sometimes close to one of `constants`.
  Values(const typed::Program& program, const std::vector<std::int64_t>& constants, std::uint64_t seed,
         std::int64_t size);

  Dice& dice() { return dice_; }
  // For a parameter or a global.
  Value any(const Type& type, const interpreter::Heap& heap);
  // For a field or an element, where equal values should be common.
  Value item(const Type& type, const interpreter::Heap& heap);
  // Arrays, and lists or trees with no cycle, with objects for `needed` references that are not null.
  interpreter::Heap heap(const std::vector<Type>& needed);

 private:
  std::int64_t integer();
  void link(interpreter::Heap& heap, FieldId id, bool branches);

  const typed::Program& program_;
  const std::vector<std::int64_t>& constants_;
  Dice dice_;
  std::int64_t size_;
  std::int64_t least_item_;
  std::int64_t most_item_;
  std::int64_t length_;
};

// The objects of the type, in order.
std::vector<Reference> objects_of(const interpreter::Heap& heap, const Type& type);

}  // namespace whyrel::infer
