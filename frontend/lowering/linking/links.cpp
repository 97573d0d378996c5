#include "frontend/lowering/linking/links.h"

#include <fmt/core.h>

#include <algorithm>
#include <ranges>

#include "frontend/lowering/specs/contract.h"

namespace whyrel::frontend::lowering {
namespace {

Link resolve(const Context& context, const typed::Import& import) {
  const typed::Unit& bimodule = context.program.units[import.related_by.value()];
  Link link{import.range, import.unit, *import.related_by, bimodule.sides};
  for (const BimethodId id : bimodule.bimethods) {
    const typed::Bimethod& bimethod = context.program.bimethods[id];
    const auto relates = [&](Side side) {
      return is_exported(context, bimethod, side) && counterpart(context, bimethod, side);
    };
    if (std::ranges::all_of(kSides, relates))
      link.bimethods.emplace(context.program.methods[*bimethod.methods.left].implements.value(), id);
  }
  return link;
}

}  // namespace

const Link* Client::link_of(UnitId interface) const {
  const auto found = std::ranges::find(links, interface, &Link::interface);
  return found == links.end() ? nullptr : &*found;
}

std::vector<Member> Client::bimethods() const {
  std::vector<Member> all;
  for (const Link& link : links) {
    for (const BimethodId id : link.bimethods | std::views::values) all.emplace_back(id);
  }
  return all;
}

std::vector<Client> find_clients(Context& context) {
  std::vector<Client> clients;
  for (const UnitId id : context.program.units.ids()) {
    const typed::Unit& unit = context.program.units[id];
    std::vector<Link> links;
    for (const typed::Import& import : unit.imports) {
      if (import.related_by) links.push_back(resolve(context, import));
    }
    if (links.empty()) continue;
    const auto main =
        std::ranges::find_if(unit.methods, [&](MethodId each) { return context.program.methods[each].name == "main"; });
    if (main != unit.methods.end()) {
      clients.push_back({*main, id, std::move(links)});
    } else {
      context.diagnostics.warning("linking", links.front().range,
                                  fmt::format("nothing is linked, as `{}` has no method `main`", unit.name));
    }
  }
  return clients;
}

}  // namespace whyrel::frontend::lowering
