#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace whyrel::infer {

// SplitMix64's step, which spreads any change over all bits.
inline std::uint64_t mix(std::uint64_t seed, std::uint64_t more) {
  std::uint64_t bits = (seed * 0x9E3779B97F4A7C15U) + more + 0x632BE59BD9B4E019U;
  bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9U;
  bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBU;
  return bits ^ (bits >> 31U);
}

// Random numbers that depend on the seed alone, on every machine.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : seed_(seed) {}

  std::size_t below(std::size_t limit) { return mix(seed_, ++thrown_) % limit; }
  bool one_in(std::size_t odds) { return below(odds) == 0; }
  std::int64_t between(std::int64_t least, std::int64_t most) {
    return least + static_cast<std::int64_t>(below(static_cast<std::size_t>(most - least + 1)));
  }
  template <typename T>
  T pick(const std::vector<T>& all) {
    return all[below(all.size())];
  }

 private:
  std::uint64_t seed_;
  std::uint64_t thrown_ = 0;
};

}  // namespace whyrel::infer
