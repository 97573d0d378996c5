#include "vcgen/execution/loop_changes.h"

#include <algorithm>
#include <map>
#include <set>

#include "vcgen/ir/build.h"

namespace whyrel::vcgen {
namespace {

constexpr std::size_t kMostRegions = 16;

struct Writes {
  // For a field, the region of each write, with null for "anywhere".
  std::map<ir::Variable, std::vector<ir::Expr>> regions;
  std::set<ir::LabelId> labels;

  void add(ir::Variable variable, const ir::Expr& region = nullptr) { regions[variable].push_back(region); }

  void collect(const ir::Block& block) {
    for (const ir::Statement& statement : block) {
      std::visit(Overloaded{
                     [&](const ir::Assign& form) { add(form.target); },
                     [&](const ir::Store& form) { add(form.field, ir::operation(Op::RegionOf, {form.object})); },
                     [&](const ir::Allocate& form) {
                       add(form.target);
                       add(ir::Variable::alloc(form.target.side));
                     },
                     [&](const ir::Connect&) { add(ir::Variable::refperm()); },
                     [&](const ir::Havoc& form) {
                       for (const ir::Change& change : form.changes) add(change.variable, change.region);
                     },
                     [&](const ir::Label& form) { labels.insert(form.id); },
                     [&](const ir::Branch& form) {
                       collect(form.then);
                       collect(form.otherwise);
                     },
                     [&](const ir::Loop& form) {
                       collect(form.head);
                       collect(form.body);
                     },
                     [](const ir::Assume&) {},
                     [](const ir::Assert&) {},
                 },
                 statement.form);
    }
  }

  bool uses_own_label(const ir::Expr& expr) const {
    const auto* at = std::get_if<ir::At>(&expr->form);
    bool found = at != nullptr && labels.contains(at->label);
    ir::for_each_child(expr, [&](const ir::Expr& child) { found = found || uses_own_label(child); });
    return found;
  }
};

// Whether each field read in the region is of a well-formed object or null, so that allocation cannot change it.
bool reads_only_existing_objects(const ir::Expr& region) {
  const auto* operation = std::get_if<ir::Operation>(&region->form);
  const bool may_invent = std::holds_alternative<ir::Apply>(region->form) ||
                          (operation != nullptr && operation->op == Op::Get) ||
                          (std::holds_alternative<ir::FieldRead>(region->form) &&
                           !std::holds_alternative<ir::Read>(std::get<ir::FieldRead>(region->form).object->form));
  bool safe = !may_invent;
  ir::for_each_child(region, [&](const ir::Expr& child) { safe = safe && reads_only_existing_objects(child); });
  return safe;
}

}  // namespace

std::vector<ir::Change> changes_of(const ir::Loop& loop, ir::Reads& reads) {
  Writes writes;
  writes.collect(loop.head);
  writes.collect(loop.body);
  const auto is_written = [&](ir::Variable variable) { return writes.regions.contains(variable); };
  const auto is_steady = [&](const ir::Expr& region) {
    return region && !writes.uses_own_label(region) && reads_only_existing_objects(region) &&
           std::ranges::none_of(reads.of(region), is_written);
  };
  std::vector<ir::Change> changes;
  for (const auto& [variable, regions] : writes.regions) {
    const bool is_bounded = variable.kind == ir::Variable::Kind::Field && regions.size() <= kMostRegions &&
                            std::ranges::all_of(regions, is_steady);
    changes.push_back({variable, is_bounded ? ir::union_of(regions) : nullptr});
  }
  return changes;
}

}  // namespace whyrel::vcgen
