#include "frontend/theory/typing/coverage.h"

#include <algorithm>
#include <utility>

namespace whyrel::frontend::theory {
namespace {

// Patterns that values must match side by side, the next one last. Null matches anything.
using Row = std::vector<const Pattern*>;

constexpr std::size_t kMostSteps = 100'000;
constexpr std::size_t kDeepest = 1'000;

// Adds the row with a constructor, a truth value or null at its end, once for each alternative there.
void add_expanded(Row row, std::vector<Row>& rows) {
  const Pattern* next = row.back();
  if (next != nullptr && next->kind == Pattern::Kind::Wildcard) next = row.back() = nullptr;
  if (next == nullptr || next->kind == Pattern::Kind::Constructor || next->kind == Pattern::Kind::Truth) {
    rows.push_back(std::move(row));
    return;
  }
  for (const Pattern& part : next->parts) {
    row.back() = &part;
    add_expanded(row, rows);
  }
}

std::size_t case_of(const Pattern& pattern) {
  return pattern.kind == Pattern::Kind::Truth ? static_cast<std::size_t>(pattern.truth) : pattern.constructor->index;
}

// What the rows still ask of values whose next one is in case `index`, which has `arity` fields.
std::vector<Row> specialise(const std::vector<Row>& rows, std::size_t index, std::size_t arity) {
  std::vector<Row> rest;
  for (Row row : rows) {
    const Pattern* next = row.back();
    if (next != nullptr && case_of(*next) != index) continue;
    row.pop_back();
    for (std::size_t i = 0; i < arity; ++i) row.push_back(next == nullptr ? nullptr : &next->parts[i]);
    rest.push_back(std::move(row));
  }
  return rest;
}

bool covers(const std::vector<Row>& written, std::size_t depth, std::size_t& steps) {
  steps += written.size();
  if (written.empty() || steps > kMostSteps || depth > kDeepest) return false;
  if (written.front().empty()) return true;
  std::vector<Row> rows;
  for (const Row& row : written) add_expanded(row, rows);
  const auto testing = std::ranges::find_if(rows, [](const Row& row) { return row.back() != nullptr; });
  if (testing == rows.end()) return covers(specialise(rows, 0, 0), depth + 1, steps);
  if (testing->back()->kind == Pattern::Kind::Truth) {
    return covers(specialise(rows, 0, 0), depth + 1, steps) && covers(specialise(rows, 1, 0), depth + 1, steps);
  }
  return std::ranges::all_of(testing->back()->constructor->member_of->constructors, [&](const Symbol* constructor) {
    return covers(specialise(rows, constructor->index, constructor->parameters.size()), depth + 1, steps);
  });
}

}  // namespace

bool surely_exhaustive(const std::vector<Pattern>& patterns) {
  std::vector<Row> rows;
  rows.reserve(patterns.size());
  for (const Pattern& pattern : patterns) rows.push_back({&pattern});
  std::size_t steps = 0;
  return covers(rows, 0, steps);
}

}  // namespace whyrel::frontend::theory
