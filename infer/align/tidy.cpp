#include "infer/align/tidy.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "infer/terms/rewrite.h"

namespace whyrel::infer {
namespace {

bool is_plain(const typed::Biblock& block) {
  return std::ranges::all_of(block, [](const typed::Bicommand& command) {
    return as<typed::Split>(command) != nullptr || as<typed::Bideclare>(command) != nullptr;
  });
}

std::optional<typed::Split> as_own_loop(const typed::Biwhile& form, Range range) {
  const Side side = form.guards.left ? Side::Left : Side::Right;
  if (form.guards[other(side)] || !is_plain(form.body)) return std::nullopt;
  typed::While loop{.guard = form.guards[side], .body = project(form.body, side)};
  for (const typed::Clause& clause : form.invariants)
    loop.invariants.push_back({within_side(clause.formula, side), clause.range});
  if (form.variant) loop.variant = {within_side(form.variant->formula, side), form.variant->range};
  const auto is_lost = [](const typed::Clause& clause) { return !clause.formula; };
  if (std::ranges::any_of(loop.invariants, is_lost) || (loop.variant && !loop.variant->formula)) return std::nullopt;
  typed::Split split;
  split.blocks[side] = {{std::move(loop), range}};
  return split;
}

bool has_loops(const typed::Biblock& block) {
  typed::Block code = project(block, Side::Left) + project(block, Side::Right);
  bool found = false;
  for_each_block(code, [&](typed::Block& inner) {
    found =
        found || std::ranges::any_of(inner, [](const typed::Command& it) { return as<typed::While>(it) != nullptr; });
  });
  return found;
}

// A loop's invariants may hold only under the other side's test, so a branch around one stays unless it has one side.
std::optional<typed::Split> as_split(const typed::Bicommand& command, bool loops) {
  std::vector<const typed::Biblock*> arms;
  bool is_one_sided = false;
  if (const auto* form = as<typed::Biwhile>(command)) return loops ? as_own_loop(*form, command.range) : std::nullopt;
  if (const auto* form = as<typed::Biif4>(command))
    arms = {&form->then_then, &form->then_else, &form->else_then, &form->else_else};
  if (const auto* form = as<typed::Biif>(command)) {
    arms = {&form->then, &form->otherwise};
    is_one_sided = std::ranges::any_of(
        kSides, [&](Side side) { return !form->guards[side] && project(form->then, side).empty(); });
  }
  const auto merges = [&](const typed::Biblock* arm) { return is_plain(*arm) && (is_one_sided || !has_loops(*arm)); };
  if (arms.empty() || !std::ranges::all_of(arms, merges)) return std::nullopt;
  typed::Split split{{project({command}, Side::Left), project({command}, Side::Right)}};
  return split;
}

// A declaration moves up past the split before it.
void append(typed::Biblock& block, typed::Bicommand command) {
  auto* last = block.empty() ? nullptr : std::get_if<typed::Split>(&block.back().form);
  if (const auto* split = as<typed::Split>(command); split != nullptr && last != nullptr) {
    for (const Side side : kSides) last->blocks[side] = std::move(last->blocks[side]) + split->blocks[side];
  } else {
    block.insert(as<typed::Bideclare>(command) != nullptr && last != nullptr ? block.end() - 1 : block.end(),
                 std::move(command));
  }
}

bool has_left_code(const typed::Bicommand& command) {
  const auto* split = as<typed::Split>(command);
  return split != nullptr && !split->blocks.left.empty();
}

}  // namespace

typed::Biblock tidied(typed::Biblock body, bool loops) {
  for_each_block(body, [&](typed::Biblock& block) {
    // No two locals of a side share a name, so all declarations can come first.
    const auto declares = [](const typed::Bicommand& command) { return as<typed::Bideclare>(command) != nullptr; };
    if (loops) std::ranges::stable_partition(block, declares);
    typed::Biblock out;
    for (typed::Bicommand& command : block) {
      if (as<typed::Biassert>(command) != nullptr) continue;
      if (std::optional<typed::Split> split = as_split(command, loops)) command.form = *std::move(split);
      // A split runs its left half first, and a right loop's invariants may rest on what the left side has done so far.
      const bool keeps_order = has_left_code(command) && !out.empty() && as<typed::Split>(out.back()) != nullptr &&
                               has_loops({{typed::Split{{{}, as<typed::Split>(out.back())->blocks.right}}}});
      keeps_order ? out.push_back(std::move(command)) : append(out, std::move(command));
    }
    block = std::move(out);
  });
  return body;
}

}  // namespace whyrel::infer
