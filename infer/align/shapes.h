// The ways to run two loops side by side.
#pragma once

#include <optional>
#include <vector>

#include "infer/terms/specs.h"

namespace whyrel::infer {

struct Shape {
  int cost = 0;
  BySide<int> peeled{0, 0};    // Iterations that run before the loops meet.
  BySide<int> unrolled{1, 1};  // Iterations in one step.
  BySide<Exprs> alone;         // The side steps alone where one of these holds.
  // A further test of one side. When it fails, what is left of that loop comes after the pair.
  BySide<Expr> until;
};

std::vector<Shape> shapes_for(const typed::Program& program, const Spec& spec,
                              const BySide<const typed::While*>& loops);

}  // namespace whyrel::infer
