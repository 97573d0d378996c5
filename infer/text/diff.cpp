// The diff that edits.h declares.
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "infer/text/edits.h"

namespace whyrel::infer {
namespace {

using Texts = std::vector<std::string_view>;

constexpr std::size_t kContext = 3;

Texts lines_of(std::string_view text) {
  Texts lines;
  while (!text.empty()) {
    lines.push_back(text.substr(0, std::min(text.find('\n'), text.size() - 1) + 1));
    text.remove_prefix(lines.back().size());
  }
  return lines;
}

// How many lines of each text to pass before they next have one in common. Edits mostly insert, so few old lines go.
std::pair<std::size_t, std::size_t> next_match(const Texts& before, std::size_t i, const Texts& after, std::size_t j) {
  constexpr std::size_t kRun = 3;
  const auto matches = [&](std::size_t one, std::size_t another) {
    for (std::size_t k = 0; k < kRun && (one + k < before.size() || another + k < after.size()); ++k) {
      if (one + k >= before.size() || another + k >= after.size()) return false;
      if (before[one + k] != after[another + k]) return false;
    }
    return true;
  };
  for (std::size_t sum = 1;; ++sum) {
    for (std::size_t dropped = 0; dropped <= std::min(sum, before.size() - i); ++dropped) {
      if (j + sum - dropped <= after.size() && matches(i + dropped, j + sum - dropped)) return {dropped, sum - dropped};
    }
  }
}

// Each line with its mark: ' ', '-' or '+'.
std::vector<std::pair<char, std::string_view>> script_of(const Texts& before, const Texts& after) {
  std::vector<std::pair<char, std::string_view>> script;
  for (std::size_t i = 0, j = 0; i < before.size() || j < after.size();) {
    if (i < before.size() && j < after.size() && before[i] == after[j]) {
      script.emplace_back(' ', before[i++]);
      ++j;
      continue;
    }
    const auto [dropped, added] = next_match(before, i, after, j);
    // Within the stretch, old lines that come again in order are kept.
    const std::size_t end = j + added;
    for (const std::size_t stop = i + dropped; i < stop; ++i) {
      const auto first = after.begin() + static_cast<std::ptrdiff_t>(j);
      const auto found = std::find(first, first + static_cast<std::ptrdiff_t>(end - j), before[i]) - first;
      const bool is_kept = j + static_cast<std::size_t>(found) < end;
      for (auto count = is_kept ? found : 0; count > 0; --count) script.emplace_back('+', after[j++]);
      script.emplace_back(is_kept ? ' ' : '-', before[i]);
      j += is_kept ? 1 : 0;
    }
    while (j < end) script.emplace_back('+', after[j++]);
  }
  return script;
}

}  // namespace

std::string unified_diff(std::string_view name, std::string_view before, std::string_view after) {
  if (before == after) return "";
  const auto script = script_of(lines_of(before), lines_of(after));
  const auto is_shown = [&](std::size_t at) {
    const auto first = script.begin() + static_cast<std::ptrdiff_t>(at - std::min(at, kContext));
    const auto last = script.begin() + static_cast<std::ptrdiff_t>(std::min(script.size(), at + kContext + 1));
    return std::any_of(first, last, [](const auto& line) { return line.first != ' '; });
  };
  std::string out = fmt::format("--- {0}\n+++ {0}\n", name);
  BySide<std::size_t> passed{0, 0};
  for (std::size_t at = 0; at < script.size();) {
    const BySide<std::size_t> start = passed;
    const bool shown = is_shown(at);
    std::string hunk;
    for (; at < script.size() && is_shown(at) == shown; ++at) {
      const auto& [mark, line] = script[at];
      passed.left += mark != '+' ? 1 : 0;
      passed.right += mark != '-' ? 1 : 0;
      hunk += fmt::format("{}{}{}", mark, line, line.ends_with('\n') ? "" : "\n\\ No newline at end of file\n");
    }
    if (shown)
      out += fmt::format("@@ -{},{} +{},{} @@\n{}", start.left + 1, passed.left - start.left, start.right + 1,
                         passed.right - start.right, hunk);
  }
  return out;
}

}  // namespace whyrel::infer
