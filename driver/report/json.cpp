#include "driver/report/json.h"

#include "driver/report/json_value.h"
#include "driver/report/state_json.h"
#include "driver/report/words.h"
#include "frontend/source/decoding.h"

namespace whyrel::driver {
namespace {

constexpr int kFormat = 1;

class Writer {
 public:
  explicit Writer(const frontend::Sources& sources) : sources_(sources) {}

  template <typename Item>
  Json list(const std::vector<Item>& items) const {
    Json array = Json::array();
    for (const Item& item : items) array.push_back(write(item));
    return array;
  }

 private:
  // The members of `before`, then the place, then those of `after`.
  Json placed(Json before, Range range, const Json& after) const {
    before["file"] = file_of(range, sources_);
    before["line"] = range.begin.line;
    before["column"] = range.begin.column;
    before["end_line"] = range.end.line;
    before["end_column"] = range.end.column;
    before.update(after);
    return before;
  }

  Json write(const Related& related) const {
    return placed(Json::object(), related.range, {{"message", related.note}});
  }

  static Json write(const smt::Attempt& attempt) {
    return {{"solver", smt::name_of(attempt.solver)},
            {"configuration", attempt.configuration},
            {"alternative", attempt.alternative},
            {"answer", smt::name_of(attempt.answer)},
            {"seconds", rounded(attempt.seconds)},
            {"resources", attempt.resources},
            {"reason", attempt.reason}};
  }

  Json write(const GoalResult& goal) const {
    const ir::Obligation& obligation = goal.obligation;
    Json object =
        placed({{"id", goal.id}, {"owner", goal.owner}, {"kind", ir::name_of(obligation.kind)}}, obligation.range,
               {{"text", goal.conjunct.known() ? excerpt(goal.conjunct, sources_) : obligation.message},
                {"message", obligation.message},
                {"conjunct", placed(Json::object(), goal.conjunct, Json::object())},
                {"status", status_name(goal)},
                {"solver", goal.solver()},
                {"cached", goal.outcome.cached},
                {"seconds", rounded(goal.outcome.seconds)},
                {"attempts", list(goal.outcome.attempts)},
                {"related", list(obligation.related)}});
    if (obligation.side) object["side"] = name_of(*obligation.side);
    if (goal.cut_short) object["cut_short"] = true;
    if (!goal.attempt.empty()) object["closest_attempt"] = goal.attempt;
    if (goal.counterexample) object["counterexample"] = counterexample_json(*goal.counterexample, sources_);
    return object;
  }

  Json write(const ir::Assumption& assumption) const {
    return placed({{"kind", assumption.kind}}, assumption.range, {{"text", assumption.text}});
  }

  Json write(const frontend::Diagnostic& diagnostic) const {
    const char* severity = diagnostic.severity == frontend::Severity::Error ? "error" : "warning";
    return placed({{"severity", severity}, {"kind", diagnostic.kind}}, diagnostic.range,
                  {{"message", frontend::to_utf8(diagnostic.message)}, {"related", list(diagnostic.related)}});
  }

  Json write(const LinkResult& link) const {
    return placed({{"established", link.established}}, link.range, {{"text", link.text}});
  }

  Json write(const InferenceResult& inference) const {
    return placed({{"owner", inference.owner}}, inference.range,
                  {{"status", smt::name_of(inference.status)},
                   {"cached", inference.cached},
                   {"seconds", rounded(inference.seconds)}});
  }

  const frontend::Sources& sources_;
};

}  // namespace

std::string json_report(const Result& result) {
  const Writer writer(result.sources);
  Json report{{"format", kFormat},         {"verdict", name_of(result.verdict())},
              {"partial", result.partial}, {"interrupted", result.interrupted},
              {"strict", result.strict},   {"seconds", rounded(result.seconds)}};
  report["goals"] = writer.list(result.goals);
  report["assumptions"] = writer.list(result.assumptions);
  report["diagnostics"] = writer.list(result.all_diagnostics());
  report["linking"] = writer.list(result.links);
  report["inferred"] = writer.list(result.inferences);
  return dump(report, 2) + "\n";
}

}  // namespace whyrel::driver
