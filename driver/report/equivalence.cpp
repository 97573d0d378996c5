#include "driver/report/equivalence.h"

#include <fmt/format.h>

#include <algorithm>

#include "driver/report/json.h"
#include "driver/report/state_json.h"
#include "driver/report/table.h"
#include "driver/report/text.h"
#include "driver/report/words.h"

namespace whyrel::driver {
namespace {

using MethodStatus = equiv::MethodVerdict::Status;

std::size_t count_of(const Equivalence& equivalence, MethodStatus status) {
  return static_cast<std::size_t>(std::ranges::count(equivalence.verdicts, status, &equiv::MethodVerdict::status));
}

std::string_view overall_verdict(const Equivalence& equivalence) {
  if (equivalence.result.verdict() == Verdict::Rejected) return "rejected";
  return name_of(equivalence.holds()                                   ? MethodStatus::Equivalent
                 : count_of(equivalence, MethodStatus::Different) != 0 ? MethodStatus::Different
                                                                       : MethodStatus::Undecided);
}

std::string verdict_text(const equiv::MethodVerdict& verdict, const frontend::Sources& sources,
                         const Palette& palette) {
  const Colour colour = verdict.status == MethodStatus::Equivalent  ? Colour::Green
                        : verdict.status == MethodStatus::Different ? Colour::Red
                                                                    : Colour::Yellow;
  std::string out = fmt::format("{}: {}{}{}\n", verdict.name, palette.paint(colour, name_of(verdict.status)),
                                verdict.reason.empty() ? "" : ": ", verdict.reason);
  const GoalResult* goal = verdict.goal;
  if (goal == nullptr || goal->obligation.kind == ir::GoalKind::Inference) return out;
  // The claim is in the last file, which the user does not have.
  const bool is_in_claim =
      goal->obligation.kind == ir::GoalKind::Postcondition && verdict.status == MethodStatus::Different;
  out += is_in_claim ? fmt::format("      = the old version is on the left, and `{}` is false\n",
                                   excerpt(goal->conjunct, sources))
                     : fmt::format("      = {}: {}\n", place_of(goal->obligation.range, sources), complaint(*goal));
  return goal->counterexample ? out + counterexample_text(*goal->counterexample, sources, true) : out;
}

}  // namespace

bool Equivalence::holds() const {
  return !verdicts.empty() && count_of(*this, MethodStatus::Equivalent) == verdicts.size();
}

std::string equivalence_text(const Equivalence& equivalence, const Palette& palette) {
  const Result& result = equivalence.result;
  std::string out;
  for (const equiv::MethodVerdict& verdict : equivalence.verdicts)
    out += verdict_text(verdict, result.sources, palette);
  for (const Side side : kSides) {
    if (!equivalence.unmatched[side].empty())
      out += fmt::format("only in the {} version: {}\n", side == Side::Left ? "old" : "new",
                         fmt::join(equivalence.unmatched[side], ", "));
  }
  out += (out.empty() ? "" : "\n") + assumptions_text(result, palette);
  if (equivalence.verdicts.empty()) return out + "undecided: no method has a body in both versions\n";
  return out + fmt::format("{} equivalent, {} different, {} undecided, {}, {:.2f} s\n",
                           count_of(equivalence, MethodStatus::Equivalent),
                           count_of(equivalence, MethodStatus::Different),
                           count_of(equivalence, MethodStatus::Undecided),
                           counted(result.assumptions.size(), "assumption"), result.seconds);
}

std::string equivalence_json(const Equivalence& equivalence) {
  const Json whole = Json::parse(json_report(equivalence.result));
  Json report{{"format", 1},
              {"verdict", overall_verdict(equivalence)},
              {"interrupted", whole["interrupted"]},
              {"seconds", whole["seconds"]},
              {"methods", Json::array()}};
  for (const equiv::MethodVerdict& verdict : equivalence.verdicts) {
    Json method{{"name", verdict.name}, {"status", name_of(verdict.status)}, {"reason", verdict.reason}};
    if (verdict.goal != nullptr && verdict.goal->counterexample)
      method["counterexample"] = counterexample_json(*verdict.goal->counterexample, equivalence.result.sources);
    report["methods"].push_back(std::move(method));
  }
  report["only_old"] = equivalence.unmatched.left;
  report["only_new"] = equivalence.unmatched.right;
  for (const char* key : {"assumptions", "diagnostics"}) report[key] = whole[key];
  return dump(report, 2) + "\n";
}

}  // namespace whyrel::driver
