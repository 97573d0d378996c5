// The decisions that lead to one alignment.
#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "infer/terms/build.h"

namespace whyrel::infer {

// The option taken at each decision that does not take its cheapest. A key names the place of its decision, so it keeps
// its meaning when other decisions change.
using Picks = std::map<std::string, std::size_t>;

struct Decision {
  std::string key;
  std::vector<int> costs;
  std::size_t taken;
  Range range;  // Of what it made, and of the marker before that.
};

class Tape {
 public:
  explicit Tape(Picks picks = {}) : picks_(std::move(picks)) {}

  const Decision& decide(std::string key, std::vector<int> costs, Range range) {
    while (std::ranges::count(decisions_, key, &Decision::key) != 0) key += '\'';
    const auto pick = picks_.find(key);
    const auto cheapest = static_cast<std::size_t>(std::ranges::min_element(costs) - costs.begin());
    const std::size_t taken = pick != picks_.end() && pick->second < costs.size() ? pick->second : cheapest;
    if (taken != cheapest) used_[key] = taken;
    cost_ += costs[taken] - costs[cheapest];
    return decisions_.emplace_back(Decision{std::move(key), std::move(costs), taken, range});
  }

  const std::vector<Decision>& decisions() const { return decisions_; }
  const Picks& used() const { return used_; }
  int cost() const { return cost_; }

 private:
  Picks picks_;
  Picks used_;
  std::vector<Decision> decisions_;
  int cost_ = 0;
};

}  // namespace whyrel::infer
