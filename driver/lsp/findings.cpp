#include "driver/lsp/findings.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "driver/lsp/places.h"
#include "driver/lsp/uri.h"
#include "driver/navigation/fixes.h"
#include "driver/pipeline/changes.h"
#include "driver/report/causes.h"
#include "driver/report/members.h"
#include "driver/report/table.h"
#include "driver/report/text.h"
#include "driver/report/words.h"
#include "frontend/source/decoding.h"

namespace whyrel::driver::lsp {
namespace {

enum class Severity { Error = 1, Warning = 2, Hint = 4 };

Json diagnostic_json(Json range, Severity severity, const std::string& code, const std::string& message) {
  return {{"range", std::move(range)},
          {"severity", severity},
          {"code", code},
          {"source", "whyrel"},
          {"message", frontend::to_utf8(message)}};
}

Json whole_line(std::uint32_t index) {
  return {{"start", {{"line", index}, {"character", 0}}}, {"end", {{"line", index + 1}, {"character", 0}}}};
}

// The conjunct if it is written in the claim, or else the use of a predicate there that leads to it.
Range underlined(const GoalResult& goal) {
  const Range claim = goal.obligation.range;
  if (contains(claim, goal.conjunct)) return goal.conjunct;
  const auto use = std::ranges::find_if(
      goal.obligation.related, [&](const Related& it) { return it.range.known() && contains(claim, it.range); });
  return use != goal.obligation.related.end() ? use->range : claim;
}

std::string message_of(const GoalResult& goal, const std::string& fact, const frontend::Sources& sources) {
  std::string message = fmt::format("{}\n{}: {}\n", complaint(goal), status_name(goal), reason(goal));
  if (!fact.empty()) message += fmt::format("it is not known here that {}\n", fact);
  if (goal.counterexample) message += counterexample_text(*goal.counterexample, sources, false);
  if (!goal.attempt.empty()) message += "the closest attempt:\n" + goal.attempt;
  while (message.ends_with('\n')) message.pop_back();
  return message;
}

Json inputs_of(const frontend::Sources& sources, const Documents& documents) {
  Json inputs = Json::array();
  for (const auto& [path, stamp] : sources.stamps()) {
    const std::filesystem::path file = frontend::identity_of(path);
    inputs.push_back({{"file", percent_encoded(file.native(), "/")},
                      {"stamp", documents.find(file) != nullptr ? documents.stamp(file) : stamp}});
  }
  for (FileId id; id.index < sources.size(); ++id.index) {
    if (sources[id].name.starts_with(frontend::kLibraryPrefix))
      inputs.push_back({{"file", percent_encoded(file_named(sources[id].name).native(), "/")}});
  }
  return inputs;
}

class Collector {
 public:
  Collector(const Result& result, const Documents& documents, const std::string& home)
      : result_(result), places_(result.sources, documents), home_(home) {}

  Json collect(bool is_final) {
    for (const frontend::Diagnostic& diagnostic : result_.diagnostics.all()) add(diagnostic);
    for (const Cause& cause : causes_of(result_)) {
      for (const GoalResult* goal : cause.goals) add(*goal, cause.fact);
    }
    for (const ir::Assumption& assumption : result_.assumptions) {
      add(assumption.range, result_.strict ? Severity::Error : Severity::Hint, assumption.kind,
          "taken on trust: " + assumption.text, {}, {});
    }
    for (const LinkResult& link : result_.links) {
      if (link.established && link.range.known())
        out_["remarks"].push_back({{"at", places_.location(link.range)}, {"title", "verified: " + link.text}});
    }
    if (is_final) std::ranges::for_each(result_.inferences, std::bind_front(&Collector::offer_proof, this));
    if (result_.program && !result_.internal_error) out_["members"] = Json::object();
    for (const auto& [owner, tally] : tally_members(result_)) {
      if (!result_.internal_error) out_["members"][owner] = status_text(tally);
    }
    out_["goals"] = result_.goals.size();
    out_["decided"] = result_.goals.size() - result_.count(smt::Status::Skipped);
    if (is_final) out_["summary"] = summary(result_);
    return std::move(out_);
  }

 private:
  void add(Range range, Severity severity, const std::string& code, std::string message,
           const std::vector<Related>& related, const std::vector<navigation::Fix>& fixes) {
    if (!seen_.emplace(range, message).second) return;
    Json others = Json::array();
    for (const Related& other : related) {
      if (!other.range.known()) {
        message += "\n" + other.note;
      } else {
        others.push_back({{"location", places_.location(other.range)}, {"message", other.note}});
      }
    }
    const Json at = range.known() ? places_.location(range) : Json{{"uri", home_}, {"range", whole_line(0)}};
    Json diagnostic = diagnostic_json(at["range"], severity, code, message);
    if (!others.empty()) diagnostic["relatedInformation"] = std::move(others);
    for (const navigation::Fix& fix : fixes) {
      const Json action{{"title", fix.title},
                        {"kind", "quickfix"},
                        {"diagnostics", Json::array({diagnostic})},
                        {"edit", places_.edit(fix.edits)}};
      out_["actions"].push_back({{"at", at}, {"action", action}});
    }
    out_["diagnostics"][at["uri"].get<std::string>()].push_back(std::move(diagnostic));
  }

  void add(const frontend::Diagnostic& diagnostic) {
    const bool is_error = diagnostic.severity == frontend::Severity::Error || result_.strict;
    add(diagnostic.range, is_error ? Severity::Error : Severity::Warning, diagnostic.kind, diagnostic.message,
        diagnostic.related, navigation::fixes_for(diagnostic, result_.sources));
  }

  void add(const GoalResult& goal, const std::string& fact) {
    const Range range = underlined(goal);
    std::vector<Related> related = goal.obligation.related;
    std::erase_if(related, [&](const Related& it) { return it.range == range && range != goal.obligation.range; });
    if (range != goal.conjunct && std::ranges::find(related, goal.conjunct, &Related::range) == related.end())
      related.insert(related.begin(), {goal.conjunct, "this is the part that is not shown"});
    add(range, Severity::Error, goal.id, message_of(goal, fact, result_.sources), related,
        navigation::fixes_for(goal, result_));
  }

  void offer_proof(const InferenceResult& inference) {
    if (inference.status != smt::Status::Proved) return;
    std::vector<std::pair<Range, std::string>> edits;
    for (const infer::Edit& edit : result_.edits) {
      const std::string member = member_at(*result_.program, edit.origin.file, edit.origin.begin.line);
      if (member == inference.owner || edit.origin == inference.range ||
          std::ranges::count(inference.methods, member) != 0)
        edits.emplace_back(edit.range, edit.text);
    }
    if (edits.empty()) return;
    const Json action{{"title", fmt::format("Put in the inferred proof of `{}`", inference.owner)},
                      {"kind", "refactor.rewrite"},
                      {"edit", places_.edit(edits)}};
    out_["actions"].push_back({{"at", places_.location(inference.range)}, {"action", action}});
  }

  const Result& result_;
  Places places_;
  const std::string& home_;
  std::set<std::pair<Range, std::string>> seen_;
  Json out_ = Json::object();
};

}  // namespace

Json findings_of(const Result& result, bool is_final, const Documents& documents, const std::string& home) {
  Json findings = Collector(result, documents, home).collect(is_final);
  findings["inputs"] = inputs_of(result.sources, documents);
  return findings;
}

Json findings_of_failure(const std::string& uri, std::uint32_t line, const std::string& kind,
                         const std::string& message) {
  Json findings{{"summary", "not verified: " + message}};
  findings["diagnostics"][uri].push_back(diagnostic_json(whole_line(line - 1), Severity::Error, kind, message));
  return findings;
}

}  // namespace whyrel::driver::lsp
