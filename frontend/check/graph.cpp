#include "frontend/check/graph.h"

namespace whyrel::frontend::checking {

std::vector<std::uint32_t> dependency_order(const Graph& graph,
                                            const std::function<void(std::uint32_t, const Edge&)>& on_cycle) {
  enum class State { New, OnPath, Listed };
  std::vector<State> states(graph.size(), State::New);
  std::vector<std::size_t> edges_followed(graph.size());
  std::vector<std::uint32_t> order;
  for (std::uint32_t root = 0; root < graph.size(); ++root) {
    if (states[root] != State::New) continue;
    std::vector<std::uint32_t> path{root};
    while (!path.empty()) {
      const std::uint32_t node = path.back();
      states[node] = State::OnPath;
      if (edges_followed[node] == graph[node].size()) {
        states[node] = State::Listed;
        order.push_back(node);
        path.pop_back();
        continue;
      }
      const Edge& edge = graph[node][edges_followed[node]++];
      if (states[edge.to] == State::New) path.push_back(edge.to);
      if (states[edge.to] == State::OnPath) on_cycle(node, edge);
    }
  }
  return order;
}

}  // namespace whyrel::frontend::checking
