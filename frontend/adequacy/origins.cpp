#include "frontend/adequacy/origins.h"

namespace whyrel::frontend::adequacy {

Origins::Origin Origins::add(Node node) {
  nodes_.push_back(node);
  return nodes_.size() - 1;
}

void Origins::declare(Side piece, const typed::Symbol& local) {
  const Type& type = local->type;
  const bool arbitrary = local->extern_default || type.kind == Type::Kind::Array || type.kind == Type::Kind::Named;
  current_[piece][local] = add({.kind = arbitrary ? Node::Kind::Arbitrary : Node::Kind::Default,
                                .moment = {loop_, type.holds_references() ? allocations_ : 0}});
}

void Origins::declare_unknown(Side piece, const typed::Symbol& local) {
  current_[piece][local] = add({Node::Kind::Unknown});
}

void Origins::assign(const BySide<typed::Symbol>& locals) {
  const Origin origin = add({Node::Kind::Assignment, ++points_});
  for (const Side piece : kSides) current_[piece][locals[piece]] = origin;
}

BySide<Origins::Locals> Origins::snapshot(const Assigned& assigned) const {
  BySide<Locals> locals;
  for (const Side piece : kSides) {
    for (const typed::Symbol& local : assigned[piece]) {
      if (tracks(piece, local)) locals[piece][local] = origin(piece, local);
    }
  }
  return locals;
}

void Origins::restore(const BySide<Locals>& snapshot) {
  for (const Side piece : kSides) {
    for (const auto& [local, origin] : snapshot[piece]) current_[piece][local] = origin;
  }
}

void Origins::join(const BySide<Locals>& other_path) {
  ++points_;
  for (const Side piece : kSides) {
    for (const auto& [local, other_origin] : other_path[piece]) {
      Origin& current = current_[piece].at(local);
      current = add({Node::Kind::Join, points_, {other_origin, current}});
    }
  }
}

Origins::Loop Origins::enter_loop(const Assigned& assigned) {
  join(snapshot(assigned));
  return {snapshot(assigned), std::exchange(loop_, points_)};
}

void Origins::leave_loop(const Loop& loop) {
  for (const Side piece : kSides) {
    for (const auto& [local, head] : loop.heads[piece]) nodes_[head].incoming[1] = origin(piece, local);
  }
  restore(loop.heads);
  loop_ = loop.enclosing;
}

// Two declarations allow the same runs if they choose equally often among the same values, and neither also has to
// stand for a third.
bool Origins::same_choice(Pair origins) {
  return nodes_[origins.left].moment == nodes_[origins.right].moment &&
         partners_.try_emplace(origins.left, origins.right).first->second == origins.right &&
         partners_.try_emplace(origins.right, origins.left).first->second == origins.left;
}

// Goes back along all paths, always through the later join: a variable with an earlier origin is not assigned there.
// A pair that comes round again needs no second look, by induction on the length of the run.
bool Origins::same_value(Pair origins) {
  std::vector<Pair> pending{origins};
  while (!pending.empty()) {
    const Pair pair = pending.back();
    pending.pop_back();
    if (pair.left == pair.right || !compared_.emplace(pair.left, pair.right).second) continue;
    const Node& first = nodes_[pair.left];
    const Node& second = nodes_[pair.right];
    const Node& later = first.point < second.point ? second : first;
    if (later.kind == Node::Kind::Join) {
      for (const std::size_t path : {0U, 1U}) {
        pending.push_back({first.point == later.point ? first.incoming.at(path) : pair.left,
                           second.point == later.point ? second.incoming.at(path) : pair.right});
      }
      continue;
    }
    if (first.kind != second.kind) return false;
    if (first.kind == Node::Kind::Default) continue;
    if (first.kind != Node::Kind::Arbitrary || !same_choice(pair)) return false;
  }
  return true;
}

}  // namespace whyrel::frontend::adequacy
