// A step loses every private invariant whose boundary it may write, unless a goal shows that it stays outside, or it
// calls a member that does not lose it. A coupling is never lost, as a step that could lose it fails a goal in Access.
#include "frontend/lowering/hiding/reliance.h"

#include <algorithm>
#include <ranges>
#include <utility>

namespace whyrel::frontend::lowering {
namespace {

std::set<Hidden> on_side(const std::set<Hidden>& facts, Side side) {
  std::set<Hidden> moved;
  for (const Hidden fact : facts) moved.insert({fact.unit, side});
  return moved;
}

}  // namespace

Reliance::Reliance(Context& context, Usages usages) : context_(context), usages_(std::move(usages)) {
  for (const UnitId unit : context.program.units.ids()) {
    if (is_coupling(context, {unit}) || parts_of(context, {unit}).empty()) continue;
    for (const Side side : kSides) invariants_.emplace(Hidden{unit, side}, boundary_of(context, unit, side));
  }
  std::map<Member, std::set<Member>> callers;
  std::set<Member> pending;
  for (const Member& member : usages_ | std::views::keys) {
    for (const Member& callee : callees(member)) callers[callee].insert(member);
    frames_[member];
    pending.insert(member);
  }
  // The least frames that cover each other, by induction on the depth of calls.
  while (!pending.empty()) {
    const Member member = pending.extract(pending.begin()).value();
    Frame frame = derive(member);
    if (frame == frames_.at(member)) continue;
    frames_.at(member) = std::move(frame);
    pending.insert(callers[member].begin(), callers[member].end());
  }
}

// A call that names an interface's method needs the invariants of the module that stands behind it. Those of the
// interface's other modules are not lost, as they matter only in worlds where the call runs their own code.
void Reliance::pass_interface(Frame& frame, UnitId module, Side side) const {
  if (invariants_.contains({module, side})) frame.needs.insert({module, side});
  std::erase_if(frame.loses, [&](Hidden fact) {
    return fact.side == side && context_.modules.component(fact.unit) == context_.modules.component(module);
  });
}

Frame Reliance::derive(Member member) const {
  const auto* id = std::get_if<MethodId>(&member);
  const Usage& usage = usages_.at(member);
  Frame frame;
  const auto include = [&](const Frame& part) {
    frame.needs.insert(part.needs.begin(), part.needs.end());
    frame.loses.insert(part.loses.begin(), part.loses.end());
  };
  const auto restore_if_exported = [&](MethodId method, Side side) {
    const typed::Method& own = context_.program.methods[method];
    if (!own.implements) return;
    frame.restores.insert({own.unit, side});
    frame.loses.erase({own.unit, side});
  };
  if (id != nullptr && context_.modules.definitions(*id) != std::vector{*id}) {
    for (const MethodId definition : context_.modules.definitions(*id)) {
      include(frames_.at(definition));
      pass_interface(frame, context_.program.methods[definition].unit, Side::Left);
    }
    return frame;
  }
  for (const Step& step : usage.steps) include(of(step));
  for (const Hidden fact : invariants_ | std::views::keys) {
    if (!usage.procedure && (id == nullptr || fact.side == Side::Left)) frame.loses.insert(fact);
  }
  if (id != nullptr) {
    restore_if_exported(*id, Side::Left);
    return frame;
  }
  for (const Side side : kSides) {
    if (const auto method = context_.program.bimethods[std::get<BimethodId>(member)].methods[side])
      restore_if_exported(*method, side);
  }
  return frame;
}

Frame Reliance::of(const Call& call) const {
  Frame frame = frames_.at(call.callee);
  if (std::holds_alternative<MethodId>(call.callee))
    return {on_side(frame.needs, call.side), on_side(frame.restores, call.side), on_side(frame.loses, call.side)};
  const typed::Bimethod& bimethod = context_.program.bimethods[std::get<BimethodId>(call.callee)];
  if (call.hides_coupling && !parts_of(context_, {bimethod.unit}).empty()) frame.needs.insert({bimethod.unit});
  for (const Side side : kSides) {
    if (call.through_interface[side])
      pass_interface(frame, context_.program.methods[bimethod.methods[side].value()].unit, side);
  }
  return frame;
}

Frame Reliance::of(const Step& step) const {
  Frame frame = step.call ? of(*step.call) : Frame{};
  for (const auto& [fact, boundary] : invariants_) {
    const bool stays_outside = step.avoided.contains({context_.modules.component(fact.unit), fact.side}) ||
                               !may_overlap(step.written, boundary);
    if (stays_outside) {
      frame.loses.erase(fact);
    } else if (!step.call) {
      frame.loses.insert(fact);
    }
  }
  return frame;
}

std::vector<Member> Reliance::callees(Member member) const {
  std::vector<Member> found;
  if (const auto* id = std::get_if<MethodId>(&member)) {
    for (const MethodId definition : context_.modules.definitions(*id)) {
      if (definition != *id) found.emplace_back(definition);
    }
  }
  for (const Step& step : usages_.at(member).steps) {
    if (step.call) found.push_back(step.call->callee);
  }
  return found;
}

std::set<Member> Reliance::reached_from(std::vector<Member> members) const {
  std::set<Member> reached(members.begin(), members.end());
  while (!members.empty()) {
    const Member member = members.back();
    members.pop_back();
    for (const Member& callee : callees(member)) {
      if (reached.insert(callee).second) members.push_back(callee);
    }
  }
  return reached;
}

}  // namespace whyrel::frontend::lowering
