#include "frontend/source/suggestion.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <vector>

namespace whyrel::frontend {
namespace {

// The fewest insertions, deletions, replacements and swaps that turn `a` into `b`, whatever the letter case.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  const auto same = [&](std::size_t i, std::size_t j) { return std::tolower(a[i - 1]) == std::tolower(b[j - 1]); };
  const std::size_t width = b.size() + 1;
  std::vector<std::size_t> costs((a.size() + 1) * width);
  const auto cost = [&](std::size_t i, std::size_t j) -> std::size_t& { return costs[(i * width) + j]; };
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        cost(i, j) = i + j;
        continue;
      }
      cost(i, j) = std::min({cost(i - 1, j) + 1, cost(i, j - 1) + 1, cost(i - 1, j - 1) + (same(i, j) ? 0 : 1)});
      if (i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j)) cost(i, j) = std::min(cost(i, j), cost(i - 2, j - 2) + 1);
    }
  }
  return costs.back();
}

// A search looks at every name, so only the first errors, and only names of ordinary length, get one.
constexpr std::size_t kMostSuggestions = 20;
constexpr std::size_t kLongestName = 48;

}  // namespace

Suggestion::Suggestion(std::string_view unknown, const Diagnostics& diagnostics)
    : unknown_(unknown),
      wanted_(diagnostics.error_count() < kMostSuggestions && unknown.size() <= kLongestName),
      distance_(std::min<std::size_t>(unknown.size() / 3, 3)) {}

void Suggestion::consider(std::string_view known) {
  if (!wanted_ || known == unknown_) return;
  if (known.size() > unknown_.size() + distance_ || unknown_.size() > known.size() + distance_) return;
  const std::size_t distance = edit_distance(unknown_, known);
  if (distance < distance_ || (distance == distance_ && (best_.empty() || known < best_))) {
    best_ = known;
    distance_ = distance;
  }
}

std::string Suggestion::text() const { return best_.empty() ? "" : fmt::format("; did you mean `{}`?", best_); }

}  // namespace whyrel::frontend
