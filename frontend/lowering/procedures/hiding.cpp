// A hidden invariant holds at each call of a client if it holds when the client is entered: framing keeps it between
// calls, and the interface's methods restore it. Only a module's other methods can break it.
#include "frontend/lowering/procedures/hiding.h"

#include <fmt/core.h>

#include <algorithm>

#include "frontend/lowering/procedures/methods.h"

namespace whyrel::frontend::lowering {
namespace {

using Usages = std::map<Member, Usage>;

// The usage of a member and of all that it calls. What lies behind an interface is an entry point of its own, so the
// hidden invariants there are not added.
Usage close_usage(const Context& context, const Usages& usages, Member root) {
  Usage all;
  std::set<std::tuple<Member, Side, bool>> seen;
  const std::function<void(Member, Side, bool)> visit = [&](Member member, Side side, bool is_behind) {
    if (!seen.emplace(member, side, is_behind).second) return;
    const auto* method = std::get_if<MethodId>(&member);
    if (method != nullptr && context.modules.is_abstract(*method)) {
      for (const MethodId definition : context.modules.definitions(*method)) visit(definition, side, true);
    }
    const Usage& usage = usages.at(member);
    all.bypassed.insert(usage.bypassed.begin(), usage.bypassed.end());
    all.linked.insert(usage.linked.begin(), usage.linked.end());
    if (!is_behind) all.calls.emplace(member, Side::Left);
    for (const auto& [predicate, own] : usage.hidden) {
      if (!is_behind) all.hidden.emplace(predicate, method != nullptr ? side : own);
    }
    for (const auto& [callee, own] : usage.calls) visit(callee, method != nullptr ? side : own, is_behind);
  };
  visit(root, Side::Left, false);
  return all;
}

bool is_public(const Context& context, Member member) {
  if (const auto* id = std::get_if<BimethodId>(&member)) return has_coupling(context, context.program.bimethods[*id]);
  const typed::Method& method = context.program.methods[std::get<MethodId>(member)];
  return method.implements || method.name == "main";
}

// Linking makes goals of the invariants of a linked interface.
bool is_linked(const Context& context, Member member, const typed::Predicate& hidden) {
  const auto* id = std::get_if<MethodId>(&member);
  if (id == nullptr || context.program.methods[*id].name != "main") return false;
  return std::ranges::any_of(context.program.units[context.program.methods[*id].unit].imports,
                             [&](const typed::Import& import) {
                               return import.related_by && import.unit == context.modules.component(hidden.unit);
                             });
}

void check_entry(Context& context, Member member, const Usage& usage) {
  if (usage.hidden.empty()) return;
  std::optional<Entry> entry;
  std::visit([&](auto id) { entry.emplace(context, id, ir::Procedure::Subject::Other); }, member);
  Emitter& out = entry->out;
  for (const auto& [hidden, side] : usage.hidden) {
    const typed::Predicate& predicate = context.program.predicates[hidden];
    const std::string subject = fmt::format("the hidden {} `{}`", predicate.relational ? "coupling" : "invariant",
                                            context.modules.owner(predicate));
    if (usage.bypassed.contains(predicate.unit)) {
      context.trust("hidden-invariant", out.procedure.range,
                    fmt::format("{} holds throughout `{}`, which reaches methods that need not keep it", subject,
                                out.procedure.owner));
    } else if (!is_linked(context, member, predicate)) {
      ir::Obligation advice = out.obligation(ir::GoalKind::Advisory, "");
      advice.role = ir::Role::Established;
      advice.assumption =
          context.trust("hidden-invariant", out.procedure.range,
                        fmt::format("{} holds on entry to `{}`, whose precondition does not establish it", subject,
                                    out.procedure.owner));
      out.check(use_of(context, hidden, side), std::move(advice));
    }
  }
  out.finish();
}

}  // namespace

void check_one_module_each(Context& context, const Usages& usages) {
  for (const BimethodId id : context.program.bimethods.ids()) {
    std::map<std::pair<UnitId, Side>, std::pair<UnitId, Range>> chosen;
    for (const auto& [use, range] : close_usage(context, usages, id).linked) {
      const auto& [module, side] = use;
      const UnitId interface = context.modules.component(module);
      const auto& [first, place] = chosen.try_emplace({interface, side}, module, range).first->second;
      if (first == module) continue;
      const auto name = [&](UnitId unit) { return context.program.units[unit].name; };
      context.diagnostics.error(
          "type", range,
          fmt::format("this call takes the {} side's `{}` to be `{}`, but a program has one module for an interface",
                      name_of(side), name(interface), name(module)),
          {{place, fmt::format("this call takes it to be `{}`", name(first))}});
    }
  }
}

// The entry points are the public members, those that no other of their kind calls, and any that those do not lead to.
void check_established(Context& context, const Usages& usages) {
  if (std::ranges::all_of(usages, [](const auto& entry) { return entry.second.hidden.empty(); })) return;
  std::set<Member> called;
  for (const auto& [member, usage] : usages) {
    for (const auto& [callee, side] : usage.calls) {
      if (callee != member && callee.index() == member.index()) called.insert(callee);
    }
  }
  std::set<Member> covered;
  for (const bool in_cycles : {false, true}) {
    for (const auto& [member, usage] : usages) {
      if (in_cycles ? covered.contains(member) : called.contains(member) && !is_public(context, member)) continue;
      const Usage all = close_usage(context, usages, member);
      for (const auto& [reached, side] : all.calls) covered.insert(reached);
      check_entry(context, member, all);
    }
  }
}

}  // namespace whyrel::frontend::lowering
