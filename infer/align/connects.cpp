#include "infer/align/connects.h"

#include <set>
#include <utility>

#include "infer/samples/pairing.h"

namespace whyrel::infer {
namespace {

// The latest locals first, since they mostly hold the latest objects.
Exprs references_at(const typed::Program& program, const Site& slot, Side side) {
  Exprs all;
  for (const Symbol& symbol : slot.scope[side]) all.insert(all.begin(), variable(symbol));
  for (const GlobalId id : program.layout.globals.ids())
    all.push_back(typed::make(typed::GlobalRead{id}, program.layout.globals[id].type));
  std::erase_if(all, [](const Expr& each) { return each->type.kind != Type::Kind::Object; });
  return all;
}

}  // namespace

std::map<Range, std::vector<typed::Connect>> find_connects(const typed::Program& program, const Exprs& goals,
                                                           const std::vector<Site>& slots, const Point& exit,
                                                           const std::vector<Run>& runs) {
  using Pairs = std::map<Reference, Reference>;
  std::map<const Run*, Pairs> wanted;
  for (const Run& run : runs) {
    if (run.finished()) wanted[&run] = pair_objects(program, goals, run.rows.at(exit).back()).row.state().refperm;
  }
  Judge judge(program);
  // Takes the pairs from `open` that this `Connect` makes. False if some visit makes another pair, or there is no
  // visit.
  const auto makes_pairs = [&](const Site& slot, const typed::Connect& connect, std::map<const Run*, Pairs>& open) {
    bool is_visited = false;
    for (auto& [run, pairs] : open) {
      const auto rows = run->rows.find(slot.point);
      if (rows == run->rows.end()) continue;
      for (const Row& row : rows->second) {
        const Value left = judge.value(connect.references.left, row.scope(Side::Left));
        const Value right = judge.value(connect.references.right, row.scope(Side::Right));
        const auto pair = left.known() && right.known() ? pairs.find(*left.as<Reference>()) : pairs.end();
        if (pair == pairs.end() || pair->second != *right.as<Reference>() || row.state().refperm.contains(pair->first))
          return false;
        pairs.erase(pair);
        is_visited = true;
      }
    }
    return is_visited;
  };

  std::map<Range, std::vector<typed::Connect>> found;
  for (const Site& slot : slots) {
    for (const Expr& left : references_at(program, slot, Side::Left)) {
      for (const Expr& right : references_at(program, slot, Side::Right)) {
        if (left->type != right->type) continue;
        std::map<const Run*, Pairs> open = wanted;
        if (!makes_pairs(slot, {{left, right}}, open)) continue;
        wanted = std::move(open);
        found[slot.point.range].push_back({{left, right}});
      }
    }
  }
  return found;
}

}  // namespace whyrel::infer
