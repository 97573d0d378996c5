#include "frontend/lowering/linking/linking.h"

#include <fmt/core.h>

#include <ranges>
#include <string>

#include "frontend/lowering/linking/boundaries.h"
#include "frontend/lowering/linking/lockstep.h"
#include "frontend/lowering/linking/shape.h"

namespace whyrel::frontend::lowering {
namespace {

// Nothing is claimed of changing one link's module alone, so each sentence names the other links too.
std::string conclusion(const Context& context, const Client& client, const Link& link) {
  const auto name = [&](UnitId unit) { return context.program.units[unit].name; };
  BySide<std::string> modules;
  for (const Side side : kSides) {
    std::string others;
    for (const Link& each : client.links) {
      if (&each != &link) others += fmt::format("{}`{}`", others.empty() ? " (with " : ", ", name(each.modules[side]));
    }
    modules[side] = fmt::format("`{}`{}{}", name(link.modules[side]), others, others.empty() ? "" : ")");
  }
  if (!context.options.all_exists)
    return fmt::format("`{}` is equivalent under {} and {}.", name(client.unit), modules.left, modules.right);
  return fmt::format("Each run of `{}` under {} is matched by a run under {}.", name(client.unit), modules.left,
                     modules.right);
}

}  // namespace

void check_linking(Context& context, const Reliance& reliance, const Client& client) {
  const bool is_covered = check_shape(context, reliance, client);
  check_end(context, client);
  for (const UnitId interface : context.modules.foreign_boundaries(client.unit, Side::Left))
    check_is_self_contained(context, client, interface);
  for (const Link& link : client.links) {
    check_start(context, client, link);
    for (const MethodId method : link.bimethods | std::views::keys) check_call(context, reliance, client, link, method);
    context.out.linkages.push_back({link.range, conclusion(context, client, link), !is_covered});
  }
}

std::map<Member, Epilogue> linking_epilogues(Context& context, const std::vector<Client>& clients) {
  std::map<Member, Epilogue> epilogues;
  for (const Client& client : clients) {
    for (const Link& link : client.links) {
      for (const MethodId id : inner_entrances(context, link))
        epilogues[id] = [unit = context.program.methods[id].unit](Entry& entry) { check_nothing_leaves(entry, unit); };
      for (const auto& [method, id] : link.bimethods) {
        // Several clients may link one bimodule.
        epilogues[id] = [&client, &link, method = method, earlier = epilogues[id]](Entry& entry) {
          if (earlier) earlier(entry);
          check_call_hides_alike(entry, client, link, method);
        };
      }
    }
  }
  return epilogues;
}

}  // namespace whyrel::frontend::lowering
