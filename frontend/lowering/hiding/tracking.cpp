// The flag is read by advisory checks alone, so no goal comes to see a hidden fact.
#include "frontend/lowering/hiding/tracking.h"

#include <algorithm>
#include <iterator>
#include <map>
#include <utility>

#include "vcgen/ir/build.h"

namespace whyrel::frontend::lowering {
namespace {

class Tracker {
 public:
  Tracker(Context& context, const Reliance& reliance, const Usage& usage, Hidden fact, const Demand& demand)
      : context_(context),
        reliance_(reliance),
        fact_(fact),
        demand_(demand),
        procedure_(context.out.procedures.at(usage.procedure.value())),
        flag_{ir::Variable::Kind::Local, fact.side, static_cast<std::uint32_t>(procedure_.locals.size())},
        held_(ir::make(ir::Read{flag_}, Type::boolean())) {
    for (const Step& step : usage.steps) steps_.emplace(step.before, &step);
  }

  void run() {
    procedure_.locals.push_back({context_.program.units[fact_.unit].name + ".invariant", Type::boolean(), fact_.side});
    add_to(procedure_.body);
    procedure_.body.insert(procedure_.body.begin(), set(ir::boolean(true)));
  }

 private:
  ir::Statement set(const ir::Expr& value) const { return {ir::Assign{flag_, value}}; }

  void require(ir::Block& out) const {
    std::ranges::move(demand_(held_), std::back_inserter(out));
    out.push_back(set(ir::boolean(true)));
  }

  // These return whether something within needs the fact.
  bool add_to(ir::Block& block) const {
    ir::Block out;
    bool needs = false;
    for (ir::Statement& statement : block) {
      if (const auto* label = std::get_if<ir::Label>(&statement.form)) needs |= add_to(*label, out);
      if (auto* loop = std::get_if<ir::Loop>(&statement.form)) needs |= add_to(*loop, out);
      if (auto* branch = std::get_if<ir::Branch>(&statement.form)) {
        needs |= add_to(branch->then);
        needs |= add_to(branch->otherwise);
      }
      out.push_back(std::move(statement));
    }
    block = std::move(out);
    return needs;
  }

  bool add_to(const ir::Label& label, ir::Block& before) const {
    const auto found = steps_.find(label.id);
    if (found == steps_.end()) return false;
    const Step& step = *found->second;
    const Frame frame = reliance_.of(step);
    if (frame.needs.contains(fact_)) require(before);
    if (frame.restores.contains(fact_)) before.push_back(set(ir::boolean(true)));
    if (frame.loses.contains(fact_)) {
      const ir::Expr framed = avoids(context_, step.written, boundary_of(context_, fact_.unit, fact_.side));
      before.push_back(set(ir::conjunction({held_, framed})));
    }
    return frame.needs.contains(fact_);
  }

  // The flag is an invariant of a loop that needs it.
  bool add_to(ir::Loop& loop, ir::Block& before) const {
    const bool head = add_to(loop.head);
    if (!add_to(loop.body) && !head) return false;
    require(before);
    loop.head.insert(loop.head.begin(), set(ir::boolean(true)));
    require(loop.body);
    return true;
  }

  Context& context_;
  const Reliance& reliance_;
  Hidden fact_;
  const Demand& demand_;
  ir::Procedure& procedure_;
  ir::Variable flag_;
  ir::Expr held_;
  std::map<ir::LabelId, const Step*> steps_;
};

}  // namespace

void track(Context& context, const Reliance& reliance, const Usage& usage, Hidden fact, const Demand& demand) {
  Tracker(context, reliance, usage, fact, demand).run();
}

}  // namespace whyrel::frontend::lowering
