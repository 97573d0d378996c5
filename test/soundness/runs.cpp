#include "test/soundness/runs.h"

#include <fmt/core.h>

#include <utility>

#include "frontend/frontend.h"
#include "frontend/interpreter/inputs.h"
#include "test/soundness/inputs.h"

namespace whyrel::test::soundness {

using namespace interpreter;

std::vector<driver::Subject> subjects_of(const typed::Program& program) {
  std::vector<driver::Subject> all;
  const auto add = [&](const auto& members) {
    for (const auto& member : members) {
      all.push_back(driver::subjects_named(program, program.units[member.unit].name + "." + member.name).at(0));
    }
  };
  add(program.methods);
  add(program.bimethods);
  return all;
}

typed::Program checked(const std::string& text) {
  frontend::Sources sources;
  frontend::Diagnostics diagnostics;
  const FileId file = sources.add("program.rl", text, diagnostics).value();
  if (auto program = frontend::check(sources, {file}, {}, diagnostics)) return *std::move(program);
  std::string errors;
  for (const frontend::Diagnostic& error : diagnostics.all()) {
    errors += fmt::format("line {}: {}\n", error.range.begin.line, error.message);
  }
  throw IllTyped(errors + text);
}

bool run_on_small_inputs(const typed::Program& program, const driver::Subject& subject, std::size_t limit,
                         const std::function<void(const Outcome&)>& visit) {
  constexpr std::uint64_t kSteps = 2'000;
  RandomInputs havoc(program, 0);
  Options options{.steps = kSteps};
  options.oracle.choose = [&](const Choice& choice, const State& state) -> std::optional<Value> {
    if (choice.kind == Choice::Kind::Allocation) return std::nullopt;
    return havoc.value(choice.type, state.heaps[choice.side]);
  };
  return for_small_inputs(program.layout, subject.signatures, subject.relational ? 3 * limit : limit,
                          [&](const Input& input) {
                            const Outcome outcome = subject.run(program, input, options);
                            if (outcome.ending != Outcome::Ending::Excluded) visit(outcome);
                          });
}

}  // namespace whyrel::test::soundness
