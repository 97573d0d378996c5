#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <set>

#include "driver/report/json.h"
#include "driver/report/json_value.h"
#include "driver/report/words.h"
#include "driver/version.h"
#include "frontend/source/decoding.h"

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
  for (const char c : frontend::printable(text)) escaped.append(c == '{' || c == '}' ? 2 : 1, c);
  return {{"text", escaped}};
}

// Whether it got as far as judging the program. Errors in the program are findings like any other.
bool could_run(const Result& result) {
  const auto stopped_it = [](const frontend::Diagnostic& it) {
    return it.kind == "input" || it.kind == "usage" || it.kind == "limit";
  };
  return !result.internal_error && !result.interrupted && std::ranges::none_of(result.diagnostics.all(), stopped_it);
}

class Findings {
 public:
  explicit Findings(const Result& result) : sources_(result.sources), paths_(result.paths) {}

  void add(const std::string& rule, const char* level, std::string_view text, Range range,
           const std::vector<Related>& related) {
    if (rule_ids_.insert(rule).second) rules.push_back({{"id", rule}});
    Json finding{{"ruleId", rule}, {"level", level}, {"message", message(text)}};
    const Json place = range.known() ? location(range) : location(file_behind(text), {1, 1}, {1, 1});
    finding["locations"].push_back(place);
    for (std::size_t i = 0; i < related.size(); ++i) {
      Json other = related[i].range.known() ? location(related[i].range) : place;
      other["id"] = i;
      other["message"] = message(related[i].note);
      finding["relatedLocations"].push_back(std::move(other));
    }
    results.push_back(std::move(finding));
  }

  Json rules = Json::array();
  Json results = Json::array();

 private:
  static Json location(const std::filesystem::path& file, Position begin, Position end) {
    Json place;
    place["physicalLocation"]["artifactLocation"]["uri"] = uri_of(file);
    place["physicalLocation"]["region"] = {
        {"startLine", begin.line}, {"startColumn", begin.column}, {"endLine", end.line}, {"endColumn", end.column}};
    return place;
  }

  Json location(Range range) const {
    return location(sources_[range.file].name, range.begin, std::max(range.begin, range.end));
  }

  // GitHub refuses a result with no location. One that has no place of its own stands at the top of the path that it
  // names, or else of the program's first file.
  std::filesystem::path file_behind(std::string_view text) const {
    for (const std::filesystem::path& path : paths_) {
      if (!path.empty() && text.find("`" + frontend::to_utf8(path.native()) + "`") != std::string_view::npos)
        return path;
    }
    if (sources_.size() != 0) return sources_[FileId{0}].name;
    return paths_.empty() || paths_.front().empty() ? "." : paths_.front();
  }

  const frontend::Sources& sources_;
  const std::vector<std::filesystem::path>& paths_;
  std::set<std::string> rule_ids_;
};

}  // namespace

std::string sarif_report(const Result& result) {
  Findings findings(result);
  for (const frontend::Diagnostic& diagnostic : result.all_diagnostics()) {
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
  run["invocations"].push_back({{"executionSuccessful", could_run(result) && result.unwritten.empty()},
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
