#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <set>

#include "driver/report/json.h"
#include "driver/report/json_value.h"
#include "driver/report/words.h"
#include "driver/version.h"

namespace whyrel::driver {
namespace {

// A relative path stays relative, so that a code review can find the file in its own checkout.
std::string uri_of(const std::filesystem::path& path) {
  std::string uri = path.is_absolute() ? "file://" : "";
  for (const char c : path.lexically_normal().string()) {
    const auto byte = static_cast<unsigned char>(c);
    const bool plain = std::isalnum(byte) != 0 || std::string_view("/-._~").find(c) != std::string_view::npos;
    uri += plain ? std::string(1, c) : fmt::format("%{:02X}", byte);
  }
  return uri;
}

// SARIF reserves braces for placeholders.
Json message(std::string_view text) {
  std::string escaped;
  for (const char c : text) escaped.append(c == '{' || c == '}' ? 2 : 1, c);
  return {{"text", escaped}};
}

class Findings {
 public:
  explicit Findings(const frontend::Sources& sources) : sources_(sources) {}

  void add(const std::string& rule, const char* level, std::string_view text, Range range,
           const std::vector<Related>& related) {
    if (rule_ids_.insert(rule).second) rules.push_back({{"id", rule}});
    Json finding{{"ruleId", rule}, {"level", level}, {"message", message(text)}};
    if (range.known()) finding["locations"].push_back(location(range));
    for (std::size_t i = 0; i < related.size(); ++i) {
      Json other = location(related[i].range);
      other["id"] = i;
      other["message"] = message(related[i].note);
      finding["relatedLocations"].push_back(std::move(other));
    }
    results.push_back(std::move(finding));
  }

  Json rules = Json::array();
  Json results = Json::array();

 private:
  Json location(Range range) const {
    Json place = Json::object();
    if (!range.known()) return place;
    const Position end = std::max(range.begin, range.end);
    place["physicalLocation"]["artifactLocation"]["uri"] = uri_of(sources_[range.file].name);
    place["physicalLocation"]["region"] = {{"startLine", range.begin.line},
                                           {"startColumn", range.begin.column},
                                           {"endLine", end.line},
                                           {"endColumn", end.column}};
    return place;
  }

  const frontend::Sources& sources_;
  std::set<std::string> rule_ids_;
};

}  // namespace

std::string sarif_report(const Result& result) {
  Findings findings(result.sources);
  for (const frontend::Diagnostic& diagnostic : result.diagnostics.all()) {
    findings.add(diagnostic.kind, diagnostic.severity == frontend::Severity::Error ? "error" : "warning",
                 diagnostic.message, diagnostic.range, diagnostic.related);
  }
  for (const GoalResult& goal : result.goals) {
    if (goal.proved()) continue;
    std::vector<Related> related = goal.obligation.related;
    if (goal.conjunct != goal.obligation.range)
      related.insert(related.begin(), {goal.conjunct, "this part is not shown"});
    findings.add(fmt::format("goal/{}", ir::name_of(goal.obligation.kind)), "error",
                 fmt::format("{}: {}", complaint(goal), reason(goal)), goal.obligation.range, related);
  }
  for (const ir::Assumption& assumption : result.assumptions) {
    findings.add("assumption/" + assumption.kind, "note", "taken on trust: " + assumption.text, assumption.range, {});
  }

  Json run;
  run["tool"]["driver"] = {{"name", "whyrel"}, {"version", version()}, {"rules", std::move(findings.rules)}};
  run["invocations"].push_back({{"executionSuccessful", !result.internal_error && !result.interrupted},
                                {"exitCode", static_cast<int>(result.exit_status())}});
  run["columnKind"] = "unicodeCodePoints";
  run["results"] = std::move(findings.results);
  run["properties"] = {{"verdict", name_of(result.verdict())}, {"partial", result.partial}};
  Json log{{"$schema", "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"},
           {"version", "2.1.0"}};
  log["runs"].push_back(std::move(run));
  return dump(log, 2) + "\n";
}

}  // namespace whyrel::driver
