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

// A client's `main` also answers for the private invariants that its links' bimethods need. Their couplings are
// provisos of the link.
std::set<Hidden> needs_of(const Context& context, const Reliance& reliance, Member member, const Client* client) {
  std::set<Hidden> needs = reliance.of(member).needs;
  if (client == nullptr) return needs;
  for (const Member& bimethod : client->bimethods()) {
    for (const Hidden fact : reliance.of(bimethod).needs) {
      if (!is_coupling(context, fact)) needs.insert({fact.unit});
    }
  }
  return needs;
}

void check_entry(Context& context, const Reliance& reliance, Member member, const Client* client) {
  const std::set<Hidden> needs = needs_of(context, reliance, member, client);
  if (needs.empty()) return;
  std::optional<Entry> entry;
  std::visit([&](auto id) { entry.emplace(context, id, ir::Procedure::Subject::Other); }, member);
  Emitter& out = entry->out;
  for (const Hidden fact : needs) {
    // The invariants of a link's two modules are goals. Those of its other modules bear only on the unary spec.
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

// Each member, with the others of its kind that call it. A call through an interface goes to each definition.
std::map<Member, std::set<Member>> callers_of(const Context& context, const Reliance& reliance) {
  std::map<Member, std::set<Member>> callers;
  for (const Member& member : reliance.usages() | std::views::keys) {
    const auto* own = std::get_if<MethodId>(&member);
    if (own != nullptr && context.modules.is_abstract(*own)) continue;
    callers[member];
    for (const Member& callee : reliance.callees(member)) {
      const auto* id = std::get_if<MethodId>(&callee);
      if (id == nullptr) callers[callee].insert(member);
      if (id == nullptr || own == nullptr) continue;
      for (const MethodId definition : context.modules.definitions(*id)) callers[definition].insert(member);
    }
  }
  return callers;
}

// The entry points are each `main`, and then the first member of each group that nothing outside it calls: a single
// member, or a cycle. A link calls its bimethods.
std::vector<Member> entry_points(const Context& context, const Reliance& reliance, const std::vector<Client>& clients) {
  const std::map<Member, std::set<Member>> callers = callers_of(context, reliance);
  std::set<Member> covered;
  const auto cover = [&](Member root) {
    for (const Member& reached : reliance.reached_from({root})) {
      if (reached.index() == root.index()) covered.insert(reached);
    }
  };
  std::vector<Member> entries;
  const auto enter = [&](Member member) {
    entries.push_back(member);
    cover(member);
  };
  for (const Client& client : clients) std::ranges::for_each(client.bimethods(), cover);
  for (const auto& [member, its_callers] : callers) {
    const auto* id = std::get_if<MethodId>(&member);
    const bool is_main = id != nullptr && context.program.methods[*id].name == "main";
    if (is_main || (its_callers.empty() && !covered.contains(member))) enter(member);
  }
  for (const Member& member : callers | std::views::keys) {
    if (covered.contains(member)) continue;
    const std::set<Member> reached = reliance.reached_from({member});
    std::set<Member> above{member};
    for (std::vector pending{member}; !pending.empty();) {
      const std::set<Member>& next = callers.at(pending.back());
      pending.pop_back();
      std::ranges::copy_if(next, std::back_inserter(pending), [&](Member each) { return above.insert(each).second; });
    }
    if (std::ranges::includes(reached, above)) enter(member);
  }
  return entries;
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
  for (const Member& member : entry_points(context, reliance, clients)) {
    const auto client = std::ranges::find(clients, member, [](const Client& each) { return Member(each.main); });
    check_entry(context, reliance, member, client == clients.end() ? nullptr : &*client);
  }
}

}  // namespace whyrel::frontend::lowering
