#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "vcgen/ir/basics.h"

namespace whyrel::frontend::checking {

struct Edge {
  std::uint32_t to;
  Range range;
};
using Graph = std::vector<std::vector<Edge>>;

// Lists the nodes, each after those it has an edge to. An edge that closes a cycle is passed to `on_cycle`, with the
// node it leaves, and is then ignored. Paths of any length are fine.
std::vector<std::uint32_t> dependency_order(const Graph& graph,
                                            const std::function<void(std::uint32_t, const Edge&)>& on_cycle);

}  // namespace whyrel::frontend::checking
