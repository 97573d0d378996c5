#include "frontend/lowering/linking/shape.h"

#include <fmt/core.h>

#include <ranges>
#include <string>

#include "frontend/lowering/hiding/worlds.h"
#include "frontend/lowering/linking/determinacy.h"

namespace whyrel::frontend::lowering {
namespace {

class Shape {
 public:
  Shape(Context& context, const Reliance& reliance, const Client& client)
      : context_(context), program_(context.program), reliance_(reliance), client_(client) {}

  bool check() {
    for (const Related& cause : indeterminacies(context_, client_))
      deny(cause.range, "the client must be determinate, but " + cause.note);
    check_imports();
    for (const Link& link : client_.links) {
      for (const MethodId method : program_.units[link.interface].methods) {
        if (link.bimethods.contains(method)) continue;
        deny(link.range,
             fmt::format("`{}` has no bimethod for `{}`", name(link.bimodule), program_.methods[method].name),
             {{program_.methods[method].range, "the interface's method"}});
      }
      for (const BimethodId id : link.bimethods | std::views::values) check_choices(link, id);
    }
    return is_covered_;
  }

 private:
  const std::string& name(UnitId unit) const { return program_.units[unit].name; }

  void deny(Range range, const std::string& cause, std::vector<Related> related = {}) {
    context_.diagnostics.warning("linking", range, "equivalence is not shown: " + cause, std::move(related));
    is_covered_ = false;
  }

  // Code that imports one of the modules is verified against that one, and may call what the other lacks.
  void check_imports() {
    for (const UnitId id : program_.units.ids()) {
      if (!context_.modules.owns_or_imports(client_.unit, context_.modules.component(id))) continue;
      for (const typed::Import& import : program_.units[id].imports) {
        const std::optional<UnitId> interface = program_.units[import.unit].interface;
        if (!interface || client_.link_of(*interface) == nullptr) continue;
        deny(import.range,
             fmt::format("the client depends on the module `{}`, and not just on its interface", name(import.unit)));
      }
    }
  }

  // The claim is about the linked modules, and about every module of each other interface.
  void check_choices(const Link& link, BimethodId id) {
    for (const auto& [choice, call] : choices_of(context_, reliance_, id)) {
      const auto [module, side] = choice;
      const UnitId interface = context_.modules.component(module);
      const Link* own = client_.link_of(interface);
      if (own != nullptr ? own->modules[side] == module : context_.modules.modules_of(interface).size() == 1) continue;
      const std::string conflict = own != nullptr
                                       ? fmt::format("`{}` is linked there", name(own->modules[side]))
                                       : fmt::format("`{}` does not import it with `related by`", name(client_.unit));
      deny(link.range,
           fmt::format("`{}` takes the {} side's `{}` to be `{}`, but {}", name(link.bimodule), name_of(side),
                       name(interface), name(module), conflict),
           {{call, "in this call"}});
    }
  }

  Context& context_;
  const typed::Program& program_;
  const Reliance& reliance_;
  const Client& client_;
  bool is_covered_ = true;
};

}  // namespace

bool check_shape(Context& context, const Reliance& reliance, const Client& client) {
  return Shape(context, reliance, client).check();
}

}  // namespace whyrel::frontend::lowering
