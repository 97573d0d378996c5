// `whyrel loceq`
#include <fmt/core.h>

#include <algorithm>
#include <iterator>

#include "driver/cli/choice.h"
#include "driver/system/files.h"
#include "frontend/loceq/local_equivalence.h"
#include "frontend/lowering/modules.h"
#include "frontend/typed/printer.h"

namespace whyrel::driver {
namespace {

std::string unused_unit_name(const typed::Program& program, std::string name) {
  while (std::ranges::count(program.units, name, &typed::Unit::name) != 0) name += '\'';
  return name;
}

// As linking has it: those that the method's code may depend on, and its own unless it is a linked client.
std::vector<typed::Location> boundaries_left_out(const typed::Program& program, typed::MethodId id) {
  const typed::Method& method = program.methods[id];
  const frontend::lowering::Modules modules(program);
  const auto is_link = [](const typed::Import& import) { return import.related_by.has_value(); };
  const bool is_client = method.name == "main" && std::ranges::any_of(program.units[method.unit].imports, is_link);
  std::vector<typed::Location> all = is_client ? std::vector<typed::Location>{} : modules.boundary(method.unit);
  for (const typed::UnitId interface : modules.foreign_boundaries(method.unit, Side::Left))
    std::ranges::copy(program.units[interface].boundary, std::back_inserter(all));
  return all;
}

// A bimodule relates modules. An interface that has none gets one that only imports it.
std::string text_of(const typed::Program& program, const explain::Subject& member) {
  const typed::Unit& unit = program.units[member.unit];
  const auto id = std::get<typed::MethodId>(member.member);
  const typed::Bimethod spec = frontend::local_equivalence(program, id, boundaries_left_out(program, id));

  std::string text = fmt::format("/* The local equivalence of {}. */\n", member.name);
  std::string module = unit.name;
  if (is_in_interface(program, member)) {
    const auto found = std::ranges::find(program.units, std::optional(member.unit), &typed::Unit::interface);
    module = found != program.units.end() ? found->name : unused_unit_name(program, unit.name + "_client");
    if (found == program.units.end()) text += fmt::format("module {} =\n  import {}\nend\n", module, unit.name);
  }
  const std::string name = unused_unit_name(program, fmt::format("{}_{}_loceq", unit.name, spec.name));
  return text + fmt::format("bimodule {} ({} | {}) =\n{}end\n", name, module, module, to_text(program, spec));
}

}  // namespace

// A name alone means an interface's method rather than its definitions.
ExitStatus print_local_equivalence(const LoceqCommand& command) {
  return with_members(
      command.member, false, [&](const auto& program, const auto&, std::vector<explain::Subject> members) {
        std::erase_if(members, [](const explain::Subject& member) { return member.relational; });
        if (members.empty()) throw UsageError(fmt::format("`{}` is a bimethod, not a method", command.member.name));
        const auto declared = [&](const explain::Subject& member) { return is_in_interface(*program, member); };
        if (std::ranges::any_of(members, declared)) std::erase_if(members, std::not_fn(declared));
        print(stdout, text_of(*program, the_only(members)));
        return ExitStatus::Success;
      });
}

}  // namespace whyrel::driver
