#include "explain/restarts.h"

#include <algorithm>
#include <cstddef>

namespace whyrel::explain {
namespace {

constexpr std::size_t kMostRestarts = 100;

// Whether the one value could take the other's place, and would change something there.
bool could_replace(const interpreter::Value& value, const interpreter::Value& held) {
  return value.form.index() == held.form.index() && equal(value, held) == interpreter::Truth::False;
}

}  // namespace

std::vector<interpreter::Input> restarts(const Layout& layout, const interpreter::Input& input,
                                         const interpreter::Snapshot& entry, const interpreter::Snapshot& later) {
  const interpreter::Input base{later.state, input.arguments};
  std::vector<interpreter::Input> all{base, base};
  for (const Side side : kSides) {
    for (std::size_t i = 0; i < entry.variables[side].size(); ++i) {
      const auto now =
          std::ranges::find(later.variables[side], entry.variables[side][i].name, &interpreter::Variable::name);
      if (now != later.variables[side].end()) all[1].arguments[side].at(i) = now->value;
    }
  }
  for (const Side side : kSides) {
    const interpreter::Heap& heap = later.state.heaps[side];
    for (const interpreter::Variable& variable : later.variables[side]) {
      for (const auto& [id, held] : heap.globals) {
        if (all.size() < kMostRestarts && could_replace(variable.value, held) &&
            has_type(variable.value, layout.globals[id].type, heap)) {
          all.emplace_back(base).state.heaps[side].globals[id] = variable.value;
        }
      }
      for (std::size_t i = 0; i < base.arguments[side].size(); ++i) {
        if (all.size() < kMostRestarts && could_replace(variable.value, base.arguments[side][i]))
          all.emplace_back(base).arguments[side][i] = variable.value;
      }
    }
  }
  return all;
}

}  // namespace whyrel::explain
