#include "infer/search/helpers.h"

#include <algorithm>
#include <utility>

#include "frontend/typed/walk.h"
#include "infer/align/sides.h"
#include "infer/search/bimethods.h"
#include "infer/terms/code.h"
#include "infer/terms/rewrite.h"

namespace whyrel::infer {
namespace {

// A new bimethod would change the meaning of `|_ m() _|` where the user wrote that.
bool is_name_taken(const typed::Program& program, const typed::Method& helper, typed::UnitId unit) {
  bool taken = false;
  for (const typed::Bimethod& bimethod : program.bimethods) {
    taken = taken || (bimethod.unit == unit && bimethod.name == helper.name);
    if (!bimethod.body || bimethod.is_auto()) continue;
    typed::for_each_bicommand(*bimethod.body, [&](const typed::Bicommand& command) {
      const auto* both = as<typed::Sync>(command);
      if (both == nullptr) return;
      for (const typed::MethodCall& call : calls_in(both->commands.left))
        taken = taken || program.methods[*call.method].name == helper.name;
    });
  }
  return taken;
}

std::vector<BySide<typed::MethodId>> unrelated_pairs(const typed::Program& program, typed::BimethodId id) {
  const Sides sides = sides_of(program, id);
  std::vector<BySide<typed::MethodId>> pairs;
  typed::for_each_command(sides.code.left, [&](const typed::Command& left) {
    typed::for_each_command(sides.code.right, [&](const typed::Command& right) {
      if (!spelt_alike(program, {left, right})) return;
      const BySide<std::vector<typed::MethodCall>> calls{calls_in(left), calls_in(right)};
      for (std::size_t i = 0; i < std::min(calls.left.size(), calls.right.size()); ++i) {
        const BySide<typed::MethodId> pair{*calls.left[i].method, *calls.right[i].method};
        const typed::Method& one = program.methods[pair.left];
        const typed::Method& another = program.methods[pair.right];
        const auto is_it = [&](const BySide<typed::MethodId>& it) { return it.left == pair.left; };
        if (one.body && another.body && have_one_signature(one, another) && std::ranges::none_of(pairs, is_it))
          pairs.push_back(pair);
      }
    });
  });
  return pairs;
}

}  // namespace

std::vector<typed::BimethodId> relate_helpers(Workshop& workshop, typed::BimethodId id) {
  constexpr double kShareOfTime = 0.15;
  const typed::UnitId unit = workshop.program.bimethods[id].unit;
  std::vector<typed::BimethodId> added;
  for (const BySide<typed::MethodId>& pair : unrelated_pairs(workshop.program, id)) {
    if (bimethod_for(workshop.program, unit, pair) ||
        is_name_taken(workshop.program, workshop.program.methods[pair.left], unit))
      continue;
    const typed::Program before = workshop.program;
    const std::size_t annotations = workshop.annotations.size();
    typed::Bimethod bimethod = equivalence_of(before, pair);
    bimethod.unit = unit;
    bimethod.range = made_up(before.bimethods.size() + 1, 2);
    bimethod.opening.requests = {bimethod.range};
    const typed::BimethodId helper = workshop.program.bimethods.add(std::move(bimethod));
    workshop.program.units[unit].bimethods.push_back(helper);

    const double deadline = workshop.deadline;
    workshop.deadline = std::min(deadline, workshop.seconds() + (kShareOfTime * workshop.options.seconds));
    const BodySearch search = find_body(workshop, helper, [] {});
    workshop.deadline = deadline;
    if (!search.is_found) {
      workshop.program = before;
      workshop.annotations.erase(workshop.annotations.begin() + static_cast<std::ptrdiff_t>(annotations),
                                 workshop.annotations.end());
      continue;
    }
    added.insert(added.end(), search.helpers.begin(), search.helpers.end());
    added.push_back(helper);
  }
  return added;
}

}  // namespace whyrel::infer
