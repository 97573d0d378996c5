#pragma once

#include <rapidcheck/Random.h>

#include <cstddef>
#include <functional>
#include <initializer_list>
#include <string>
#include <utility>
#include <vector>

namespace whyrel::test::soundness {

template <typename Result>
struct Option {
  std::size_t weight;
  std::function<Result()> make;
};

// Draws from RapidCheck's generator. So that a seed means the same under every compiler, no two draws may stand where
// C++ leaves their order open, as in the arguments of one call.
class Dice {
 public:
  explicit Dice(const rc::Random& random) : random_(random) {}

  std::size_t below(std::size_t limit) { return random_.next() % limit; }
  bool percent(std::size_t chance) { return below(100) < chance; }
  std::string one_of(std::initializer_list<const char*> texts) { return texts.begin()[below(texts.size())]; }

  template <typename T>
  void shuffle(std::vector<T>& items) {
    for (std::size_t left = items.size(); left > 1; --left) std::swap(items[left - 1], items[below(left)]);
  }

  // Each item has a `weight`, and some weight is not zero.
  template <typename T>
  const T& weighted(const std::vector<T>& items) {
    std::size_t total = 0;
    for (const T& item : items) total += item.weight;
    std::size_t rest = below(total);
    auto item = items.begin();
    for (; rest >= item->weight; ++item) rest -= item->weight;
    return *item;
  }

  template <typename Result>
  Result choose(const std::vector<Option<Result>>& options) {
    return weighted(options).make();
  }

 private:
  rc::Random random_;
};

}  // namespace whyrel::test::soundness
