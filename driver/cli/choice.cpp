#include "driver/cli/choice.h"

#include <fmt/core.h>

#include <utility>

#include "driver/report/json.h"
#include "driver/report/text.h"
#include "driver/system/files.h"
#include "smt/workers/stack.h"

namespace whyrel::driver {

ExitStatus with_members(const MemberChoice& choice, bool json, const MemberAction& action) {
  ExitStatus status = ExitStatus::Rejected;
  smt::on_big_stack([&] {
    Result result{.stage = Stage::Check};
    const std::vector<FileId> files = result.sources.load_program(choice.paths, result.diagnostics);
    std::optional<typed::Program> checked;
    if (!result.diagnostics.has_errors()) {
      checked = frontend::check(result.sources, files, choice.language, result.diagnostics);
    }
    if (!checked) {
      print(json ? stdout : stderr, json ? json_report(result) : text_report(result, {Palette::of(stderr)}));
      return;
    }
    const auto program = std::make_shared<const typed::Program>(*std::move(checked));
    std::vector<explain::Subject> members = explain::subjects_named(*program, choice.name);
    std::erase_if(members, [](const explain::Subject& member) { return member.is_lemma(); });
    if (members.empty()) throw UsageError(fmt::format("the program has no method `{}`", choice.name));
    status = action(program, result.sources, std::move(members));
  });
  return status;
}

const explain::Subject& the_only(const std::vector<explain::Subject>& members) {
  if (members.size() == 1) return members.front();
  std::string names;
  for (const explain::Subject& member : members) names += fmt::format("{}`{}`", names.empty() ? "" : ", ", member.name);
  throw UsageError("several methods have that name; say which of " + names);
}

bool is_in_interface(const typed::Program& program, const explain::Subject& member) {
  return program.units[member.unit].kind == typed::Unit::Kind::Interface;
}

}  // namespace whyrel::driver
