// What a member needs is an implicit precondition. Its callers answer for it, and an entry point's written
// precondition must imply it. Within a member, it holds until a step loses it. docs/hiding.md has the argument.
#include "frontend/lowering/hiding/hiding.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <ranges>

#include "frontend/lowering/hiding/tracking.h"
#include "frontend/lowering/procedures/methods.h"
#include "vcgen/ir/build.h"

namespace whyrel::frontend::lowering {
namespace {

// Lists `claim` as an assumption unless `formula` is proved. A link is not concluded from such an assumption.
ir::Block assume_unless(Context& context, const ir::Expr& formula, Range range, const std::string& claim,
                        bool is_linked) {
  ir::Obligation advice{.kind = ir::GoalKind::Advisory, .range = range, .role = ir::Role::Established};
  advice.assumption = context.trust("hidden-invariant", range, claim);
  ir::Block checks{{ir::Assert{formula, advice}, range}};
  if (is_linked) {
    const ir::Obligation proviso{.kind = ir::GoalKind::Advisory,
                                 .range = range,
                                 .message = "equivalence is not shown: it is only assumed that " + claim,
                                 .role = ir::Role::Proviso};
    checks.push_back({ir::Assert{formula, proviso}, range});
  }
  return checks;
}

void check_entry(Context& context, const Reliance& reliance, Member member, const Client* client) {
  if (reliance.of(member).needs.empty()) return;
  std::optional<Entry> entry;
  std::visit([&](auto id) { entry.emplace(context, id, ir::Procedure::Subject::Other); }, member);
  Emitter& out = entry->out;
  for (const Hidden fact : reliance.of(member).needs) {
    // The invariants of a link's two modules are goals of the link, and its other modules take no part in it.
    const Link* link = client != nullptr ? client->link_of(context.modules.component(fact.unit)) : nullptr;
    if (link != nullptr && (link->modules.left == fact.unit || link->modules.right == fact.unit)) continue;
    for (const HiddenPart& part : parts_of(context, fact)) {
      const std::string claim = fmt::format("{} holds on entry to `{}`, whose precondition does not establish it",
                                            describe(context, part), out.procedure.owner);
      out.emit(assume_unless(context, use_of(context, part.predicate, part.side), out.procedure.range, claim,
                             client != nullptr && link == nullptr));
    }
  }
  out.finish();
}

// The entry points are each `main`, the members that no other of their kind calls, and any that those do not lead to.
// A link calls its bimethods.
void check_entries(Context& context, const Reliance& reliance, const std::vector<Client>& clients) {
  std::vector<Member> candidates;
  std::ranges::copy_if(reliance.usages() | std::views::keys, std::back_inserter(candidates), [&](const Member& member) {
    const auto* id = std::get_if<MethodId>(&member);
    return id == nullptr || !context.modules.is_abstract(*id);
  });
  std::set<Member> called;
  for (const Member& member : candidates) {
    for (const Member& callee : reliance.callees(member)) {
      if (callee == member || callee.index() != member.index()) continue;
      called.insert(callee);
      const auto* id = std::get_if<MethodId>(&callee);
      if (id == nullptr) continue;
      for (const MethodId definition : context.modules.definitions(*id)) called.insert(definition);
    }
  }
  std::vector<Member> entries;
  for (const Client& client : clients) std::ranges::copy(client.bimethods(), std::back_inserter(entries));
  called.insert(entries.begin(), entries.end());
  const auto enter = [&](Member member) {
    const auto client = std::ranges::find(clients, member, [](const Client& each) { return Member(each.main); });
    check_entry(context, reliance, member, client == clients.end() ? nullptr : &*client);
  };
  for (const Member& member : candidates) {
    const auto* id = std::get_if<MethodId>(&member);
    if (called.contains(member) && (id == nullptr || context.program.methods[*id].name != "main")) continue;
    enter(member);
    entries.push_back(member);
  }
  std::set<Member> covered = reliance.reached_from(entries);
  for (const Member& member : candidates) {
    if (covered.contains(member)) continue;
    enter(member);
    covered.merge(reliance.reached_from({member}));
  }
}

void check_losses(Context& context, const Reliance& reliance, Member member, bool is_linked) {
  const Usage& usage = reliance.usages().at(member);
  for (const Hidden fact : reliance.of(member).needs) {
    const auto loss =
        std::ranges::find_if(usage.steps, [&](const Step& step) { return reliance.of(step).loses.contains(fact); });
    if (loss == usage.steps.end()) continue;
    const ir::Procedure& procedure = context.out.procedures.at(usage.procedure.value());
    track(context, reliance, usage, fact, [&](const ir::Expr& held) {
      ir::Block checks;
      for (const HiddenPart& part : parts_of(context, fact)) {
        const std::string claim = fmt::format(
            "{} holds wherever `{}` needs it, though the {} in line {} need not keep it", describe(context, part),
            procedure.owner, loss->call ? "call" : "write", loss->range.begin.line);
        const ir::Expr holds = ir::disjunction({held, use_of(context, part.predicate, part.side)});
        std::ranges::move(assume_unless(context, holds, procedure.range, claim, is_linked), std::back_inserter(checks));
      }
      return checks;
    });
  }
}

}  // namespace

void check_hidden_facts(Context& context, const Reliance& reliance, const std::vector<Client>& clients) {
  const auto members = reliance.usages() | std::views::keys;
  if (std::ranges::all_of(members, [&](const Member& member) { return reliance.of(member).needs.empty(); })) return;
  std::set<Member> linked;
  for (const Client& client : clients) {
    linked.merge(reliance.reached_from({client.main}));
    linked.merge(reliance.reached_from(client.bimethods()));
  }
  for (const Member& member : members) check_losses(context, reliance, member, linked.contains(member));
  check_entries(context, reliance, clients);
}

}  // namespace whyrel::frontend::lowering
