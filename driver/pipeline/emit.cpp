#include "driver/pipeline/emit.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "frontend/source/decoding.h"
#include "smt/smtlib/printer.h"

namespace whyrel::driver {
namespace {

// The number keeps apart the ids that differ only in odd characters or in case.
std::string file_name(std::size_t number, std::string id) {
  constexpr std::size_t kLongest = 200;
  std::ranges::replace_if(
      id, [](unsigned char c) { return std::isalnum(c) == 0 && c != '.' && c != '_'; }, '-');
  return fmt::format("{:04}-{}.smt2", number, id.substr(0, kLongest));
}

std::string script(const NamedGoal& named, const frontend::Sources& sources) {
  const ir::Obligation& obligation = named.goal->obligation;
  std::string comment = named.id + "\n";
  if (obligation.range.known()) {
    comment +=
        fmt::format("{}:{}: ", frontend::printable(sources[obligation.range.file].name), obligation.range.begin.line);
  }
  comment += obligation.message;

  const smt::Problem& problem = named.proof->conditions.problem;
  if (!named.goal->task) {
    return smt::to_smtlib(problem, {smt::kEmptyContext, smt::Store::kTrue}, comment + "\nIt simplifies to true.");
  }
  const std::size_t alternative = named.proof->outcomes.at(*named.goal->task).alternative;
  return smt::to_smtlib(problem, problem.tasks.at(*named.goal->task).alternatives.at(alternative), comment);
}

}  // namespace

void emit_smt(const std::vector<NamedGoal>& goals, const frontend::Sources& sources, const QuerySink& sink) {
  for (std::size_t i = 0; i < goals.size(); ++i) {
    if (!sink(file_name(i + 1, goals[i].id), script(goals[i], sources))) return;
  }
}

}  // namespace whyrel::driver
